#include "results/state/job_fingerprint.hpp"

#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/gdal/library.hpp"
#include "job/tables/folder.hpp"
#include "job/tables/recorded_bands.hpp"
#include "layers/determinations/layer.hpp"
#include "model/run/record_json.hpp"

#include <tbb/parallel_for.h>

#include <random>

namespace sitehazard {
namespace {

std::string never_alike() {
    std::random_device random;
    return fmt::format("{:08x}{:08x}", random(), random());
}

/// Without what cannot change a result: where it goes, when it may be replaced, and passwords, which a fingerprint
/// must not help to guess.
std::string telling_settings(const std::string& text) {
    RecordJson settings = RecordJson::parse(text);
    settings.erase("refresh");
    if (settings.contains("output")) {
        settings["output"].erase("path");
        settings["output"].erase("history");
        if (settings["output"].empty()) {
            settings.erase("output");
        }
    }
    change_texts(settings, [](const std::string& value) {
        return is_postgis(value) || value.find("://") != std::string::npos ? without_secrets(value) : value;
    });
    return json_text(settings);
}

std::string determinations_listed(const GivenLayers& layers) {
    const GivenLayer* given = layers.find("determinations");
    if (given == nullptr) {
        return {};
    }
    Notices unheard;
    const DeterminationLayer layer(*given, layers.standards, unheard);
    RecordJson all = RecordJson::array();
    for (const DeterminationLayer::Entry& entry : layer.entries()) {
        const Determination& record = *entry.record;
        all.push_back({{"reference", record.reference},
                       {"author", record.author},
                       {"date", record.date},
                       {"expires", record.expires.empty() ? RecordJson() : RecordJson(record.expires)},
                       {"note", record.note.empty() ? RecordJson() : RecordJson(record.note)},
                       {"gives", record.gives},
                       {"standing", entry.standing == Standing::applies ? "in_force" : standing_name(entry.standing)}});
    }
    return json_text(all);
}

} // namespace

const std::string& build_fingerprint() {
    static const std::string fingerprint = [] {
        const std::string program = digest_of_file("/proc/self/exe");
        return digest_of(
            fmt::format("{} {} {}", program_version(), program.empty() ? never_alike() : program, library_versions()));
    }();
    return fingerprint;
}

JobFingerprint::JobFingerprint(const Job& job, const std::vector<const LayerSource*>& more)
    : job_(&job), settings_(telling_settings(job.settings)), sources_(job.sources()) {
    sources_.insert(sources_.end(), more.begin(), more.end());
    fingerprints_.resize(sources_.size());
    tbb::parallel_for(std::size_t{0}, sources_.size(),
                      [this](std::size_t i) { fingerprints_[i] = fingerprint_of(*sources_[i]); });
    determinations_ = determinations_listed(job.layers);
}

std::vector<std::string> JobFingerprint::unknown_inputs() const {
    std::vector<std::string> keys;
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        if (fingerprints_[i].digest.empty() && !sources_[i]->all_files().empty()) {
            keys.push_back(sources_[i]->key);
        }
    }
    return keys;
}

std::string JobFingerprint::key(std::string_view extra) const {
    std::string all = fmt::format("{}\n{}\n{}\n", build_fingerprint(), settings_, extra);
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        all += fmt::format("{} {}\n", sources_[i]->key, fingerprints_[i].digest);
    }
    return digest_of(all + determinations_ + (job_->tables ? job_->tables->checks.fingerprint : ""));
}

std::string JobFingerprint::state_key(std::string_view extra) const {
    return unknown_inputs().empty() ? key(extra) : key(std::string(extra) + never_alike());
}

std::string JobFingerprint::inputs_json() const {
    const auto text_or_null = [](const std::string& text) { return text.empty() ? RecordJson() : RecordJson(text); };
    RecordJson inputs = RecordJson::object();
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        const Fingerprint& fingerprint = fingerprints_[i];
        const LayerSource& source = *sources_[i];
        if (source.all_files().empty()) {
            continue;
        }
        inputs[source.name()] = {{"files", listed_files(source, fingerprint)},
                                 {"bytes", fingerprint.bytes},
                                 {"modified", text_or_null(fingerprint.modified)},
                                 {"fingerprint", text_or_null(fingerprint.digest)},
                                 {"credit", text_or_null(source.credit)}};
    }
    if (!determinations_.empty()) {
        inputs["determinations"]["entries"] = RecordJson::parse(determinations_);
    }
    if (const TableFolder* tables = job_->tables.get()) {
        inputs["standards.tables"] = {{"files", RecordJson::array({tables->path})},
                                      {"fingerprint", tables->checks.fingerprint},
                                      {"basis", tables->checks.sentence()},
                                      {"bands", changed_bands(tables->changed)},
                                      {"checks", checks_json(tables->checks)}};
    }
    change_texts(inputs, without_secrets);
    return json_text(inputs);
}

RecordedJob JobFingerprint::recorded() const {
    RecordJson settings = RecordJson::parse(job_->settings);
    change_texts(settings, without_secrets);
    return {job_->path, json_text(settings), inputs_json(), unknown_inputs().empty() ? key() : ""};
}

const LayerSource* JobFingerprint::first_changed(Inputs inputs) const {
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        const Inputs kind = fingerprints_[i].files.empty() ? Inputs::tables : Inputs::files;
        if (kind == inputs && has_changed(*sources_[i], fingerprints_[i])) {
            return sources_[i];
        }
    }
    return nullptr;
}

} // namespace sitehazard
