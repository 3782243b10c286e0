#pragma once

#include "commands/diff/diff.hpp"
#include "model/run/summary.hpp"
#include "results/layout/result_layout.hpp"
#include "results/publishing/output.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/publishing/unreported_changes.hpp"
#include "results/state/state_folder.hpp"

namespace sitehazard {

/// Where a result goes, and what happens to one that is there.
struct DeliveryOptions {
    std::string output;
    bool overwrite = false;
    bool refresh = false;             ///< replace it only if something has changed, and list the changes
    bool force = false;               ///< even if the new data looks half delivered
    bool history = false;             ///< keep a dated copy of it
    Tolerances tolerances;            ///< of that list
    std::vector<std::string> columns; ///< in place of the job's output.columns
    bool is_passing = false;          ///< the output is temporary, and no run will go on from its state
};

struct RunOutcome {
    RunSummary summary;
    std::string run_id;
    bool replaced = true; ///< false if a refresh found nothing to do
    std::optional<ChangeSummary> changes;
    std::string copy_path;         ///< of the previous result
    std::shared_ptr<void> receipt; ///< until it goes, the changes count as not yet reported
};

/// What a record says of a staged result, as a JSON object: its files and its columns, of which some are `kept`.
std::string written_json(const Output& output, const std::vector<std::string>& kept);

/// One run's hold on an output, from taking its lock to putting the result in place.
class Delivery {
public:
    /// `home` is where the local files of a table go. `shard` is "0/4" for a part, else empty.
    Delivery(DeliveryOptions options, const std::vector<std::string>& inputs, const std::string& home,
             std::string shard, Observer& observer);

    [[nodiscard]] const RunIdentity& identity() const { return identity_; }
    [[nodiscard]] const Output& output() const { return output_; }
    [[nodiscard]] const StateFolder& state() const { return state_; }

    /// The job as the record is to have it: with the columns that the options choose.
    /// @throws JobError if this is a refresh of something that cannot be compared.
    [[nodiscard]] RecordedJob as_delivered(RecordedJob job) const;

    /// Whether this is a refresh, and the result that is there is the one that the job would give.
    [[nodiscard]] bool is_current(const RecordedJob& job) const;
    /// Says so in its record.
    RunOutcome confirm();

    /// Comes before a result is worked out, and says which of its fields are written. The last `kept_count` are the
    /// user's own. @throws JobError if the choice is wrong, or a refresh would lose a user's work.
    ResultLayout expect(const RecordedJob& job, const Schema& whole, std::size_t kept_count, Notices& notices);

    /// Puts the staged result in place. @throws RunError if a refresh finds fault with what has arrived.
    RunOutcome publish(RecordedJob job, const Tally& tally, std::vector<Notice> notices, std::size_t reused);

private:
    /// Whether the files of the result that is there are still those that its record describes.
    [[nodiscard]] bool is_as_recorded() const;
    [[nodiscard]] std::optional<ChangeSummary> compare(const std::string& record) const;
    /// Gives what must be said if the refresh goes ahead.
    [[nodiscard]] std::vector<Notice> guard(const std::string& record,
                                            const std::optional<ChangeSummary>& changes) const;

    RunIdentity identity_ = RunIdentity::now();
    DeliveryOptions options_;
    std::string shard_;
    Observer* observer_;
    Output output_;
    StateFolder state_;
    UnreportedChanges unreported_{state_.path()};
    std::vector<std::string> kept_names_;
    std::optional<RunRecord> past_; ///< of the result that is there, if it has a sound one
};

} // namespace sitehazard
