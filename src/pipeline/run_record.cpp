#include "pipeline/run_record.hpp"

#include "gis/library.hpp"
#include "model/text.hpp"
#include "model/version.hpp"
#include "survey/profile_kernels.hpp"

#include <nlohmann/json.hpp>

#include <ctime>
#include <random>

namespace sitehazard {
namespace {

using Json = nlohmann::ordered_json;

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

Json inputs_of(const Job& job, const std::vector<Fingerprint>& fingerprints) {
    Json inputs = Json::object();
    const std::vector<const LayerSource*> sources = job.sources();
    for (std::size_t i = 0; i < sources.size(); ++i) {
        const Fingerprint& print = fingerprints[i];
        const std::string& key = sources[i]->key;
        inputs[key.substr(key.find('.') + 1)] = {{"files", print.files.empty() ? sources[i]->all_files() : print.files},
                                                 {"bytes", print.bytes},
                                                 {"modified", text_or_null(print.modified)},
                                                 {"fingerprint", text_or_null(print.digest)},
                                                 {"credit", text_or_null(sources[i]->credit)}};
    }
    return inputs;
}

Json flags_of(const Tally& tally) {
    Json flags = Json::object();
    for (std::size_t i = 0; i < flag_count; ++i) {
        if (tally.by_flag[i] > 0) {
            flags[std::string(spec_of(static_cast<Flag>(i)).code)] = tally.by_flag[i];
        }
    }
    return flags;
}

void hide_secrets(Json& record) {
    for (std::vector<Json*> pending{&record}; !pending.empty();) {
        Json& value = *pending.back();
        pending.pop_back();
        if (value.is_string()) {
            value = without_secrets(value.get<std::string>());
        } else if (value.is_structured()) {
            for (Json& item : value) {
                pending.push_back(&item);
            }
        }
    }
}

} // namespace

RunIdentity RunIdentity::now() {
    const std::string started = utc_text(std::time(nullptr));
    std::string stamp = started;
    std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
    return {fmt::format("{}-{:08x}", stamp, std::random_device()()), started};
}

std::string run_record(const RunIdentity& run, const Job& job, const std::vector<Fingerprint>& fingerprints,
                       const RunSummary& summary) {
    const Tally& tally = summary.tally;
    Json notices = Json::array();
    for (const Notice& notice : summary.notices) {
        notices.push_back({{"code", notice.code}, {"text", notice.text}});
    }
    Json record{{"format_version", format_version},
                {"run_id", run.id},
                {"version", program_version()},
                {"libraries", library_versions()},
                {"instruction_set", instruction_set()},
                {"started", run.started},
                {"seconds", std::round(summary.seconds * 100) / 100},
                {"peak_megabytes", std::lround(summary.peak_megabytes)},
                {"job", job.path},
                {"output", summary.output},
                {"sites", tally.sites},
                {"ok", tally.count(Status::ok)},
                {"partial", tally.count(Status::partial)},
                {"failed", tally.count(Status::failed)},
                {"computed", tally.sites},
                {"reused", 0},
                {"flags", flags_of(tally)},
                {"wind_zones", tally.by_zone},
                {"wind_classes", tally.by_class},
                {"notices", notices},
                {"settings", Json::parse(job.settings)},
                {"inputs", inputs_of(job, fingerprints)}};
    hide_secrets(record);
    return record.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace sitehazard
