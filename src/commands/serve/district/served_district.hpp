#pragma once

#include "commands/serve/district/redaction.hpp"
#include "commands/serve/district/served_sites.hpp"
#include "commands/serve/district/watched_inputs.hpp"
#include "commands/site/site_reporter.hpp"
#include "commands/site/statements.hpp"

#include <set>

namespace sitehazard {

/// What a server is asked to serve.
struct DistrictSource {
    std::string job;
    std::string result;                   ///< empty for the job's own output, which need not exist yet
    std::vector<std::string> assignments; ///< of --set. With none, those that the result was made with
    std::string tiles;                    ///< an address of background tiles for the map
    std::string tile_credit;
};

/// A job, its layers and its result as they were at one moment. It never changes, so that all of an answer comes from
/// the same data. Any thread may use it.
class ServedDistrict {
public:
    /// @throws JobError or RunError
    explicit ServedDistrict(const DistrictSource& source);
    ServedDistrict(const ServedDistrict&) = delete;
    ServedDistrict& operator=(const ServedDistrict&) = delete;

    [[nodiscard]] const Job& job() const { return job_; }
    [[nodiscard]] const WatchedInputs& inputs() const { return inputs_; }
    [[nodiscard]] const Redaction& redaction() const { return redaction_; }
    [[nodiscard]] const ServedSites& sites() const { return sites_; }
    [[nodiscard]] const Engine& engine() const { return engine_; }
    [[nodiscard]] const SiteReporter& reporter() const { return reporter_; }
    [[nodiscard]] const Statements& statements() const { return statements_; }
    [[nodiscard]] const std::shared_ptr<const std::string>& page() const { return page_; }

    /// Tells it from the districts that come before and after.
    [[nodiscard]] const std::string& id() const { return run_.id; }
    /// When it was opened, UTC.
    [[nodiscard]] const std::string& opened() const { return run_.started; }
    /// The run that made the result. Empty if there is no result, or it has no record.
    [[nodiscard]] std::string result_run() const { return result_.record ? result_.record->run_id : ""; }
    /// Whether the job or its data is no longer what the page's map was made from.
    [[nodiscard]] bool is_result_outdated() const;
    /// What the operator should hear of how it was opened.
    [[nodiscard]] std::string description() const;

    /// With no path in it.
    [[nodiscard]] SiteReport report(const Site& site, const Request& request) const;

private:
    struct Result {
        std::string path;
        bool exists = false;
        std::string record_text;
        std::optional<RunRecord> record;
        std::vector<std::string> assignments; ///< that the job is read with

        explicit Result(const DistrictSource& source);
    };

    [[nodiscard]] std::string make_page(const DistrictSource& source) const;
    void warm_up();
    [[nodiscard]] std::vector<Notice> present_notices() const;

    Result result_;
    Job job_;
    WatchedInputs inputs_;
    Redaction redaction_;
    Notices notices_;
    ServedSites sites_;
    Engine engine_;
    SiteReporter reporter_;
    Statements statements_;
    std::shared_ptr<const std::string> page_;
    std::set<TileKey> warm_; ///< the squares whose layers were read before the notices were taken
    RunFacts run_;
};

} // namespace sitehazard
