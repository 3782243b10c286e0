#include "commands/report/job_background.hpp"

#include "base/error.hpp"
#include "base/files/mapped_scratch.hpp"
#include "base/text.hpp"
#include "job/job.hpp"
#include "layers/layers.hpp"
#include "results/state/state_folder.hpp"

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

/// Those of a job's layers that a background shows. Each is opened by itself, so that the loss of one, or of the job's
/// other files, costs nothing else.
class BackgroundFiles {
public:
    /// @throws JobError if the job cannot be read at all.
    BackgroundFiles(const std::string& job_path, const Box& area, Notices& notices)
        : given_{read_toml(job_path).table("layers"), std::filesystem::absolute(job_path).parent_path()},
          context_{area, temporary_folder_on_disk(), &unheard_, cache_of(job_path)}, notices_(&notices) {
        open("elevation", "hills", [this](const GivenLayer& layer) {
            elevation_ = std::make_unique<ElevationLayer>(layer.source, context_);
        });
        open("land_cover", "water", [this](const GivenLayer& layer) {
            cover_job_ = std::any_cast<CoverJob>(layer.settings);
            cover_ = std::make_unique<CoverClasses>(cover_job_, context_);
        });
        open("buildings", "buildings", [this](const GivenLayer& layer) {
            buildings_job_ = std::any_cast<BuildingsJob>(layer.settings);
            buildings_job_.surface.reset(); // outlines need no heights
            buildings_ = std::make_unique<BuildingLayer>(buildings_job_, nullptr, nullptr, context_);
        });
    }

    [[nodiscard]] BackgroundLayers layers() const { return {elevation_.get(), cover_.get(), buildings_.get()}; }
    /// What cannot be shown, in words.
    [[nodiscard]] const std::vector<std::string>& lost() const { return lost_; }

private:
    /// Where a run has kept its averaged LiDAR, if it has.
    static std::string cache_of(const std::string& job_path) {
        try {
            const std::string folder = cache_folder_beside(read_job(job_path, {}, SitesAre::optional).output);
            std::error_code ignored;
            return std::filesystem::exists(folder, ignored) ? folder : "";
        } catch (const JobError&) {
            return {};
        }
    }

    template <typename Open>
    void open(const std::string& name, const char* shows, Open open_layer) {
        const Section section = given_.table.table(name);
        if (!section.present()) {
            return;
        }
        const auto kind = std::ranges::find(layer_kinds(), name, [](const LayerKind& one) { return one.spec.name; });
        try {
            const GivenLayer layer = kind->read(section, given_);
            const auto is_remote = [](const std::string& file) {
                return file.find("http://") != std::string::npos || file.find("https://") != std::string::npos;
            };
            if (std::ranges::any_of(layer.source.all_files(), is_remote)) {
                throw JobError("layers.{} is on the web, and a report fetches nothing.", name);
            }
            open_layer(layer);
        } catch (const Error& error) {
            lost_.emplace_back(shows);
            notices_->add("no_background", fmt::format("the map shows no {}: {}", shows, error.what()));
        }
    }

    GivenLayers given_;
    Notices unheard_; // the run has said them
    LayerContext context_;
    Notices* notices_;
    CoverJob cover_job_;
    BuildingsJob buildings_job_;
    std::unique_ptr<ElevationLayer> elevation_;
    std::unique_ptr<CoverClasses> cover_;
    std::unique_ptr<BuildingLayer> buildings_;
    std::vector<std::string> lost_;
};

} // namespace

Background job_background(const ResultTable& table, const std::string& job_path, const Layers* open, Notices& notices) {
    const Box area = background_area(table);
    try {
        if (open != nullptr) {
            const CoverClasses* classes = open->cover ? open->cover->classes() : nullptr;
            return draw_background(table, {open->elevation.get(), classes, open->buildings.get()});
        }
        if (area.empty()) {
            return draw_background(table, {});
        }
        if (job_path.empty()) {
            throw JobError("the result has no record of its job.");
        }
        const BackgroundFiles files(job_path, area, notices);
        Background background = draw_background(table, files.layers());
        if (!files.lost().empty()) {
            append_item(background.note,
                        fmt::format("The map shows no {}, since the layer for that was not to hand.",
                                    join(files.lost(), " or ")),
                        " ");
        }
        return background;
    } catch (const Error& error) {
        notices.add(
            "no_background",
            fmt::format("the map has no background: {} If the job has moved, name it with --job.", error.what()));
        return {.note = "The map has no background, since the layers behind this result were not to hand."};
    }
}

} // namespace sitehazard
