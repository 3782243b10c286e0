#include "commands/serve/district/watched_inputs.hpp"

#include "base/date.hpp"
#include "base/text.hpp"
#include "commands/site/site_inquiry.hpp"
#include "gis/fingerprint.hpp"
#include "job/tables/folder.hpp"
#include "results/publishing/output.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

bool is_on_this_machine(const std::string& path) {
    return !is_postgis(path) && path.find("://") == std::string::npos;
}

bool reads_database(const LayerSource& source) {
    const std::vector<std::string> files = source.all_files();
    return std::any_of(files.begin(), files.end(), [](const std::string& file) { return is_postgis(file); });
}

/// Merely reading a GeoPackage can leave an empty journal.
std::string telling_stamp(const std::string& file) {
    const std::string stamp = file_stamp(file);
    return file.ends_with("-wal") && stamp.starts_with("0 ") ? "" : stamp;
}

/// A pattern may come to match other files, so they are listed too.
std::string outline_of(const Job& job, const std::string& record) {
    return fmt::format("{}\n{}\n{}\n{}\n{}\n", today(), job.settings, join(job.input_files(), "\n"),
                       job.tables ? job.tables->checks.fingerprint : "", digest_of(record));
}

} // namespace

WatchedInputs::WatchedInputs(const Job& job, std::vector<std::string> assignments, std::string result,
                             const std::string& record)
    : job_path_(job.path), assignments_(std::move(assignments)), result_(std::move(result)),
      uses_database_(is_postgis(result_)) {
    watch(result_);
    watch(job.report.logo);
    const std::vector<const LayerSource*> sources = job.sources();
    for (const LayerSource* source : sources) {
        for (const std::string& file : source->all_files()) {
            watch(file);
        }
    }
    std::string state = outline_of(job, record);
    layers_ = layer_facts(job);
    for (std::size_t i = 0; i < sources.size(); ++i) {
        for (const std::string& file : layers_[i].files) { // with side files, and the tiles of a virtual mosaic
            watch(file);
        }
        if (reads_database(*sources[i])) {
            uses_database_ = true;
            state += layers_[i].fingerprint;
        }
    }
    for (const auto& entry : stamps_) {
        state += entry.second + "\n";
    }
    first_state_ = digest_of(state);
}

void WatchedInputs::watch(const std::string& file) {
    if (!file.empty() && is_on_this_machine(file)) {
        stamps_.try_emplace(file, telling_stamp(file));
        if (ending_of(file) == ".gpkg") { // an editor's changes go here first
            stamps_.try_emplace(file + "-wal", telling_stamp(file + "-wal"));
        }
    }
}

std::string WatchedInputs::state() const {
    std::string state;
    try {
        const Job job = look_at_job(job_path_, assignments_);
        state = outline_of(job, record_of(result_));
        for (const LayerSource* source : job.sources()) {
            if (reads_database(*source)) {
                state += fingerprint_of(*source).digest;
            }
            for (const std::string& file : source->all_files()) { // a new one may still be arriving
                state += is_on_this_machine(file) && !stamps_.contains(file) ? telling_stamp(file) : "";
            }
        }
    } catch (const std::exception& error) {
        state = error.what();
    }
    for (const auto& entry : stamps_) {
        state += telling_stamp(entry.first) + "\n";
    }
    return digest_of(state);
}

bool WatchedInputs::has_touched_files() const {
    return std::any_of(stamps_.begin(), stamps_.end(),
                       [](const auto& entry) { return telling_stamp(entry.first) != entry.second; });
}

void WatchedInputs::check_raster(const std::string& name) const {
    const auto is_touched = [this](const std::string& file) {
        const auto found = stamps_.find(file);
        return found != stamps_.end() && telling_stamp(file) != found->second;
    };
    // A GeoTIFF's cells are its own. Any other name may draw on any file of its layer.
    const auto draws_on_touched = [&](const LayerFacts& layer) {
        const auto is_named = [&name](const std::string& file) { return name.find(file) != std::string::npos; };
        return std::any_of(layer.files.begin(), layer.files.end(), is_named) &&
               std::any_of(layer.files.begin(), layer.files.end(), is_touched);
    };
    const bool is_whole = stamps_.contains(name) && ending_of(name).starts_with(".tif");
    if (is_whole ? is_touched(name) || is_touched(name + ".aux.xml") || is_touched(name + ".msk")
                 : std::any_of(layers_.begin(), layers_.end(), draws_on_touched)) {
        throw RunError("{} has been replaced.", name);
    }
}

} // namespace sitehazard
