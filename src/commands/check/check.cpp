#include "commands/check/check.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/files/mapped_scratch.hpp"
#include "commands/check/layers.hpp"
#include "hazards/framework/basis.hpp"
#include "job/tables/folder.hpp"
#include "layers/layers.hpp"
#include "model/site/ledger.hpp"
#include "results/formats/formats.hpp"

#include <filesystem>

namespace sitehazard {
namespace {

/// What a reader said, with its gravity. Most notices already end in their remedy.
CheckRemark concern_of(const Notice& notice) {
    static const std::map<std::string, std::pair<Gravity, std::string>> known_notices{
        {"datum_shift",
         {Gravity::warning,
          "Install PROJ's grid for that datum (projsync), give the CRS's EPSG code as crs, or convert "
          "the data to NZGD2000 or GDA2020."}},
        {"crs_replaced", {Gravity::warning, "Remove crs, unless the file's own is wrong."}},
        {"heights_missing", {Gravity::warning, "Better, give height, storeys or surface."}},
        {"footprints_unusable", {Gravity::warning, "Use a layer of polygons, or leave the others out with where."}},
        {"heights_doubtful", {Gravity::warning, ""}},
        {"heights_stand_in", {Gravity::warning, ""}},
        {"surface_misfit", {Gravity::warning, ""}},
        {"footprints_reconciled", {Gravity::note, "None is needed."}},
        {"footprints_repaired", {Gravity::note, "None is needed."}},
        {"buildings_elsewhere", {Gravity::warning, ""}},
        {"unknown_land_cover", {Gravity::warning, ""}},
        {"join_unmatched",
         {Gravity::warning, "Check the join's key and on, or try loose = true; for polygons, their extent."}},
        {"ts_grid", {Gravity::note, ""}},
        {"job_refused", {Gravity::job_refused, ""}},
        {"unreadable", {Gravity::unreadable, ""}},
        {"join_damaged", {Gravity::warning, ""}},
        {"row_left_out", {Gravity::warning, ""}},
        {"sea_floor", {Gravity::warning, ""}},
        {"elevation_zeros", {Gravity::warning, ""}},
        {"elevation_improbable", {Gravity::warning, ""}},
        {"elevation_in_bytes", {Gravity::warning, ""}},
        {"tables_edited", {Gravity::warning, ""}},
        {"tables_unread", {Gravity::warning, ""}},
        {"determination_columns", {Gravity::warning, ""}},
        {"determination_pending", {Gravity::warning, ""}},
        {"unknown_words", {Gravity::warning, ""}},
        {"unknown_soil", {Gravity::warning, ""}}};
    const auto found = known_notices.find(notice.code);
    if (found == known_notices.end()) {
        return {Gravity::note, notice.code, notice.text};
    }
    CheckRemark concern{found->second.first, notice.code, notice.text, found->second.second};
    if (const std::size_t last = notice.text.rfind(". "); concern.remedy.empty() && last != std::string::npos) {
        concern.text = notice.text.substr(0, last + 1);
        concern.remedy = notice.text.substr(last + 2);
    }
    return concern;
}

void check_output(const Job& job, LayerCheck& check) {
    if (std::error_code ignored;
        format_of(job.output) != Format::postgis && std::filesystem::exists(job.output, ignored)) {
        check.concerns.push_back({Gravity::note, "output_exists", job.output + " already exists.",
                                  "Run with --overwrite or --refresh, or choose another with --output."});
    }
}

class JobChecker {
public:
    explicit JobChecker(const Job& job) : job_(job), buildings_(job.layers.find<BuildingsJob>()) {
        checkup_.job = job.path;
    }

    Checkup check() {
        guarded(job_.sites.source, [this](LayerCheck& check, const LayerContext& context) {
            sites_ = check_sites(job_, context, checkup_, check, notices_["job"]);
        });
        // These have checks of their own, and come first. Any other is checked by its declaration alone.
        const std::vector<std::pair<std::string_view, void (JobChecker::*)(const GivenLayer&)>> own_checks{
            {"elevation", &JobChecker::examine_elevation},
            {"land_cover", &JobChecker::examine_cover},
            {"buildings", &JobChecker::examine_buildings},
            {"soil", &JobChecker::examine_soil}};
        std::vector<const LayerKind*> others;
        for (const LayerKind& kind : layer_kinds()) {
            const auto own = std::find_if(own_checks.begin(), own_checks.end(),
                                          [&kind](const auto& one) { return one.first == kind.spec.name; });
            if (own == own_checks.end()) {
                others.push_back(&kind);
            } else if (const GivenLayer* layer = find_or_note(kind.spec)) {
                (this->*own->second)(*layer);
            }
        }
        check_other_layers(others);
        add_concerns(notices_["job"], check_of("job"));
        if (job_.tables) {
            LayerCheck& tables = check_of("standards.tables");
            tables.files = job_.tables->files().size();
            tables.facts.push_back(job_.tables->checks.sentence());
            std::ranges::transform(job_.tables->notices, std::back_inserter(tables.concerns), concern_of);
        }
        guarded({.key = "output"}, [this](LayerCheck& check, const LayerContext&) { check_output(job_, check); });
        std::erase_if(checkup_.layers,
                      [](const LayerCheck& check) { return check.files == 0 && check.concerns.empty(); });
        return std::move(checkup_);
    }

private:
    LayerCheck& check_of(const std::string& key) {
        const auto found = std::find_if(checkup_.layers.begin(), checkup_.layers.end(),
                                        [&key](const LayerCheck& layer) { return layer.key == key; });
        return found != checkup_.layers.end() ? *found : checkup_.layers.emplace_back(LayerCheck{key});
    }

    /// Leaves out any that the check has already.
    void add_concerns(const Notices& notices, LayerCheck& check) const {
        for (const Notice& notice : notices.list()) {
            const CheckRemark concern = concern_of(notice);
            const bool measured = notice.code == "heights_missing" && buildings_ != nullptr && buildings_->surface;
            if (!measured && std::none_of(check.concerns.begin(), check.concerns.end(),
                                          [&concern](const CheckRemark& own) { return own.text == concern.text; })) {
                check.concerns.push_back(concern);
            }
        }
    }

    /// Does some work on a layer. What it raises or notices becomes that layer's concerns. False if it failed.
    bool guarded(const LayerSource& source, const std::function<void(LayerCheck&, const LayerContext&)>& work) {
        LayerCheck& check = check_of(source.key);
        check.files = source.all_files().size();
        Notices& notices = notices_[source.key];
        const std::size_t before = errors_;
        try {
            work(check, {sites_.area, temporary_folder_on_disk(), &notices});
        } catch (const Error& error) {
            stop_if_interrupted();
            ++errors_;
            const bool refused = dynamic_cast<const JobError*>(&error) != nullptr;
            check.concerns.push_back(concern_of({refused ? "job_refused" : "unreadable", error.what()}));
        }
        add_concerns(notices, check);
        return errors_ == before;
    }

    /// Describes a layer, and then probes it if there are sites to probe it at.
    void examine(const LayerSource& source, const std::function<void(LayerCheck&, const LayerContext&)>& probe) {
        guarded(source, [&](LayerCheck& check, const LayerContext& context) {
            check.parts = describe_source(source, *context.notices);
            if (!sites_.positions.empty()) {
                probe(check, context);
            }
        });
    }

    /// Null if the job lacks it. It then says what that costs, unless the job gives the input instead.
    const GivenLayer* find_or_note(const LayerSpec& spec) {
        const GivenLayer* layer = job_.layers.find(spec.name);
        const LayerSpec::Absence& absence = spec.absence;
        const InputValues none;
        const bool given = std::any_of(absence.instead.begin(), absence.instead.end(), [&](const Input* input) {
            return Ledger(job_.inputs, none).given(*input).is_given() ||
                   std::any_of(job_.sites.columns.begin(), job_.sites.columns.end(),
                               [input](const auto& column) { return column.first == input; });
        });
        if (layer == nullptr && !given && !absence.cost.empty()) {
            const std::string other = absence.instead.empty() ? "" : ", or give " + absence.instead.front()->name;
            check_of("layers." + spec.name)
                .concerns.push_back({absence.flag == nullptr ? Gravity::note : Gravity::warning,
                                     fmt::format("no_{}_layer", spec.name), "There is none, so " + absence.cost,
                                     fmt::format("Add [layers.{}]{}.", spec.name, other)});
        }
        return layer;
    }

    void examine_elevation(const GivenLayer& layer) {
        guarded(layer.source, [&](LayerCheck& check, const LayerContext& context) {
            auto ground = std::make_unique<ProbedRasters>(layer.source, input::elevation.range, *context.notices);
            check.parts = ground->parts();
            if (!sites_.positions.empty()) {
                check_elevation(*ground, sites_, check);
            }
            ground_ = std::move(ground);
        });
    }

    /// The footprints as a run has them, but for any surface model, which is too slow to read at every site.
    const BuildingLayer& footprints(LayerContext context) {
        if (!footprints_) {
            if (ground_) {
                context.notices = &said_already_;
                elevation_ = std::make_unique<ElevationLayer>(job_.layers.find("elevation")->source, context);
            }
            BuildingsJob without_surface = *buildings_;
            without_surface.surface.reset();
            context.notices = &notices_[buildings_->source.key];
            footprints_ = std::make_unique<BuildingLayer>(without_surface, elevation_.get(), nullptr, context);
        }
        return *footprints_;
    }

    /// Null without them, or if they cannot be read: their own check says why.
    const BuildingLayer* sound_footprints(const LayerContext& context) {
        try {
            return buildings_ != nullptr ? &footprints(context) : nullptr;
        } catch (const Error&) {
            stop_if_interrupted();
            return nullptr;
        }
    }

    void examine_cover(const GivenLayer& layer) {
        examine(layer.source, [&](LayerCheck& check, const LayerContext& context) {
            check_cover(std::any_cast<const CoverJob&>(layer.settings), ground_.get(), sound_footprints(context),
                        sites_, context, check);
        });
    }

    void examine_buildings(const GivenLayer& layer) {
        examine(layer.source, [this](LayerCheck& check, const LayerContext& context) {
            check_buildings(footprints(context), sites_, check);
        });
        if (buildings_->surface) {
            examine(*buildings_->surface, [this](LayerCheck& check, const LayerContext& context) {
                const ProbedRasters surface(*buildings_->surface, input::elevation.range, *context.notices);
                add_site_coverage(
                    check,
                    coverage_of(0, surface.at(sites_.some(surface.affordable_sites())),
                                [](const ProbedRasters::Reading& reading) { return known(reading.value); }),
                    {Gravity::warning, "heights_missing", "It gives the buildings there no height.",
                     "Add a wider surface model, or give default_height."});
                if (footprints_ && elevation_) {
                    try_surface(*buildings_, *footprints_, *elevation_, sites_, *context.notices);
                }
            });
        }
    }

    void probe_sites(LayerCheck& check, const Layer& layer, CheckRemark if_short) const {
        const auto is_covered = [&layer](Point position) {
            Readings unused;
            return layer.read(position, {}, unused);
        };
        constexpr std::size_t most_sites = 2000;
        add_site_coverage(check, coverage_of(0, sites_.some(most_sites), is_covered), std::move(if_short));
    }

    void examine_soil(const GivenLayer& layer) {
        examine(layer.source, [&](LayerCheck& check, const LayerContext& context) {
            const std::unique_ptr<Layer> soil = layer.kind->open(layer, job_.layers, context);
            probe_sites(check, *soil,
                        {Gravity::warning, "soil_assumed", "Their class comes from the slope, or is taken as D.",
                         "Add a wider layer to the end of path, or give defaults.soil_class."});
            soil->report(*context.notices);
        });
    }

    /// The remaining layers are light, and are opened together as a run opens them.
    void check_other_layers(const std::vector<const LayerKind*>& kinds) {
        const std::size_t before = errors_;
        std::vector<const GivenLayer*> rest;
        for (const LayerKind* kind : kinds) {
            if (const GivenLayer* layer = find_or_note(kind->spec)) {
                examine(layer->source, [](LayerCheck&, const LayerContext&) {});
                rest.push_back(layer);
            }
        }
        for (const JoinJob& join : job_.sites.joins) {
            if (join.key.empty() && !sites_.positions.empty()) {
                examine(join.source, [](LayerCheck&, const LayerContext&) {});
            }
        }
        if (errors_ == before && !sites_.positions.empty()) {
            probe_other_layers(rest);
        }
    }

    void probe_other_layers(const std::vector<const GivenLayer*>& rest) {
        std::vector<std::unique_ptr<Layer>> open(rest.size());
        const bool opened = guarded({.key = "job"}, [&](LayerCheck&, const LayerContext& context) {
            if (const auto* development = job_.layers.find<DevelopmentJob>()) {
                const DevelopmentLayer areas(*development, context);
            }
            for (std::size_t i = 0; i < rest.size(); ++i) {
                open[i] = rest[i]->kind->open ? rest[i]->kind->open(*rest[i], job_.layers, context) : nullptr;
            }
        });
        for (std::size_t i = 0; opened && i < rest.size(); ++i) {
            if (const std::string& cost = rest[i]->kind->spec.gap_cost; open[i] && !cost.empty()) {
                guarded(rest[i]->source, [&](LayerCheck& check, const LayerContext&) {
                    probe_sites(
                        check, *open[i],
                        {Gravity::warning, "layer_gap", cost, "If that will not do, use a layer that reaches them."});
                });
            }
        }
    }

    const Job& job_;
    const BuildingsJob* buildings_;
    Checkup checkup_;
    SiteSample sites_;
    std::map<std::string, Notices> notices_;
    std::unique_ptr<ProbedRasters> ground_;
    Notices said_already_;
    std::unique_ptr<ElevationLayer> elevation_;
    std::unique_ptr<BuildingLayer> footprints_;
    std::size_t errors_ = 0;
};

} // namespace

Checkup check_job(const Job& job) {
    return JobChecker(job).check();
}

} // namespace sitehazard
