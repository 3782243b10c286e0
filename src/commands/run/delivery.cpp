#include "commands/run/delivery.hpp"

#include "base/cancellation.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/run/layer_facts.hpp"
#include "commands/run/refusal.hpp"
#include "model/run/record_json.hpp"

#include <algorithm>
#include <cctype>

namespace sitehazard {
namespace {

/// The old run's id, which starts with its date and is what a consent cites. A record is only a file that anyone can
/// edit, so an id that would not do in a file's name gives way to that of the present run.
std::string copy_label(const std::optional<RunRecord>& past, const RunIdentity& now) {
    const bool usable = past && past->run_id.size() == now.id.size() &&
                        std::all_of(past->run_id.begin(), past->run_id.end(),
                                    [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; });
    return usable ? past->run_id : "before-" + now.id;
}

/// Nothing if it is absent or damaged. @throws JobError if its format is a later one.
std::optional<RunRecord> past_record(const Output& output) {
    std::optional<RunRecord> record = RunRecord::parse(output.previous_record());
    if (record && record->format_version > format_version) {
        throw JobError("{}{} is in format version {}, from a later sitehazard. Use that program, or start afresh "
                       "with --overwrite in place of --refresh.",
                       output.stem(), record_suffix, record->format_version);
    }
    return record && record->counts ? record : std::nullopt;
}

RecordJson refresh_settings(const RecordJson& settings) {
    return settings.contains("refresh") ? settings.at("refresh") : RecordJson();
}

} // namespace

std::string written_json(const Output& output, const std::vector<std::string>& kept) {
    RecordJson json{{"output_files", RecordJson::object()}};
    json["output_columns"] = output.columns();
    json["kept_columns"] = kept;
    const std::filesystem::path staging = std::filesystem::path(output.staged()).parent_path();
    for (const std::string& name : output.staged_files()) {
        json["output_files"][name] = digest_of_file(staging / name);
    }
    return json_text(json);
}

Delivery::Delivery(DeliveryOptions options, const std::vector<std::string>& inputs, const std::string& home,
                   std::string shard, Observer& observer)
    : options_(std::move(options)), shard_(std::move(shard)), observer_(&observer),
      output_(options_.output, options_.overwrite || options_.refresh, inputs, home), state_(output_.stem()) {
    if ((options_.refresh || options_.history) && output_.exists()) {
        past_ = past_record(output_);
    }
}

RecordedJob Delivery::as_delivered(RecordedJob job) const {
    job.settings = with_column_names(job.settings, options_.columns);
    const bool is_model = is_site_model(column_names_of(planned_record(identity_, job)));
    if (options_.refresh && shard_.empty() && (is_model || is_tiles(output_.format()))) {
        throw JobError("{} cannot be refreshed, since sites cannot be compared in {}. Refresh a GeoPackage and make "
                       "this from it with `sitehazard export`, or use --overwrite.",
                       output_.path(), is_model ? "a site model" : "vector tiles");
    }
    return job;
}

ResultLayout Delivery::expect(const RecordedJob& job, const Schema& whole, std::size_t kept_count, Notices& notices) {
    ResultLayout layout(output_.format(), whole, kept_count, planned_record(identity_, job));
    check_tolerances(options_.tolerances, layout.head().schema.fields);
    output_.plan_replacement(layout.head().schema, options_.refresh, notices);
    kept_names_ = layout.kept_names();
    return layout;
}

bool Delivery::is_as_recorded() const {
    return past_ && std::all_of(past_->output_files.begin(), past_->output_files.end(), [this](const auto& file) {
               return digest_of_file(output_.working_folder() + "/" + file.first) == file.second;
           });
}

bool Delivery::is_current(const RecordedJob& job) const {
    if (!options_.refresh || !past_ || job.fingerprint.empty() || past_->fingerprint != job.fingerprint ||
        past_->shard != shard_ || column_names_of(*past_) != column_names_of(planned_record(identity_, job))) {
        return false;
    }
    // A part carries the limit to the merge.
    if (!shard_.empty() && refresh_settings(RecordJson::parse(past_->text).value("settings", RecordJson())) !=
                               refresh_settings(RecordJson::parse(job.settings))) {
        return false;
    }
    // A table's record is written in the table's own transaction. A file's may have been copied from beside another.
    const std::string name = std::filesystem::path(output_.stem()).filename();
    const auto own = past_->output_files.lower_bound(name);
    return output_.format() == Format::postgis ||
           (own != past_->output_files.end() && own->first.starts_with(name) && is_as_recorded());
}

RunOutcome Delivery::confirm() {
    const RunRecord past = past_.value_or(RunRecord());
    RunOutcome outcome{.summary = identity_.summary(output_.path(), recorded_tally(past), {}),
                       .run_id = past.run_id,
                       .replaced = false};
    outcome.summary.reused = outcome.summary.tally.sites;
    outcome.changes = unreported_.of(past.run_id);
    if (outcome.changes) {
        observer_->step("An earlier refresh was stopped after it had replaced the result. These are its changes.");
        outcome.replaced = true;
        output_.rewrite_companion(record_suffix, past.text);
        if (const std::string list = unreported_.list_of(past.run_id); std::filesystem::exists(list)) {
            output_.rewrite_companion(changes_suffix, read_file(list));
        }
    } else {
        output_.rewrite_record(confirmed_record(past.text, identity_, outcome.summary));
    }
    outcome.receipt = unreported_.receipt();
    std::error_code absent;
    std::filesystem::remove(state_.checkpoint_file(), absent);
    return outcome;
}

std::optional<ChangeSummary> Delivery::compare(const std::string& record) const {
    try {
        return stage_changes(output_, record, options_.tolerances);
    } catch (const Error& error) {
        stop_if_interrupted();
        if (is_as_recorded()) {
            throw; // the old result is sound, so the fault lies elsewhere
        }
        observer_->step(
            fmt::format("No changes are listed, since the previous result cannot be read: {}", error.what()));
        return std::nullopt;
    }
}

std::vector<Notice> Delivery::guard(const std::string& record, const std::optional<ChangeSummary>& changes) const {
    Verdict verdict = judge_refresh(past_, RunRecord::parse(record).value_or(RunRecord()), changes);
    if (verdict.faults.empty()) {
        return verdict.notices;
    }
    const std::string faults = join(verdict.faults, "; and ");
    if (!options_.force) {
        throw RunError("{} was not replaced, because {}. Is an input only half delivered? If the change is real, run "
                       "again with --force.",
                       output_.path(), faults);
    }
    verdict.notices.push_back({"refresh_forced", fmt::format("The refresh was forced, though {}.", faults)});
    return verdict.notices;
}

RunOutcome Delivery::publish(RecordedJob job, const Tally& tally, std::vector<Notice> notices, std::size_t reused) {
    job.inputs = with_counted_facts(job.inputs, tally);
    RunOutcome outcome{identity_.summary(output_.path(), tally, notices), identity_.id};
    RecordJson more{{"checked", identity_.started}, {"replaced", true}};
    output_.carry_over();
    more.update(RecordJson::parse(written_json(output_, kept_names_)));
    if (!shard_.empty()) {
        more["shard"] = shard_; // its borders move with the sites, so comparing is left to the merge
    } else if (options_.refresh && output_.exists()) {
        const std::string record = record_text(identity_, job, outcome.summary);
        outcome.changes = compare(record);
        const std::vector<Notice> warnings = guard(record, outcome.changes);
        notices.insert(notices.begin(), warnings.begin(), warnings.end());
        if (outcome.changes) { // what the guard could not see belongs in the record
            std::vector<Notice>& own = outcome.changes->notices;
            const auto is_blind_spot = [](const Notice& notice) { return notice.code == "columns_left_out"; };
            std::ranges::copy_if(own, std::back_inserter(notices), is_blind_spot);
            std::erase_if(own, is_blind_spot);
        }
    }
    if (const std::optional<ChangeSummary>& changes = outcome.changes) {
        more["changes"] = {{"since", past_ ? RecordJson(past_->run_id) : RecordJson()},
                           {"added", changes->added},
                           {"removed", changes->removed},
                           {"changed", changes->changed},
                           {"lowered", changes->lowered},
                           {"raised", changes->raised},
                           {"overrides_lost", changes->losses.overrides_lost}};
    }
    stop_if_interrupted();
    if (options_.history && shard_.empty() && output_.exists()) {
        outcome.copy_path = output_.keep_copy(copy_label(past_, identity_));
        more["previous_copy"] = outcome.copy_path;
    }
    outcome.summary = identity_.summary(output_.path(), tally, std::move(notices));
    outcome.summary.reused = reused;
    if (outcome.changes) {
        if (const std::optional<ChangeSummary> earlier = past_ ? unreported_.of(past_->run_id) : std::nullopt) {
            add_unreported(*earlier, *outcome.changes);
        }
        // A table's commit and the moves of its local files are separate steps.
        unreported_.note(identity_.id, *outcome.changes,
                         output_.format() == Format::postgis ? output_.companion(changes_suffix) : "");
    }
    output_.publish(record_text(identity_, job, outcome.summary, json_text(more)));
    outcome.receipt = unreported_.receipt();
    return outcome;
}

} // namespace sitehazard
