#pragma once

#include "engine/engine.hpp"
#include "model/style/bitmap.hpp"
#include "report/site/report.hpp"

namespace sitehazard {

/// Makes the one-page statements of a job's sites. Any thread may use it.
class Statements {
public:
    /// `district` is the record of the job's result, if it has one. The job must outlive this.
    /// @throws JobError if its logo cannot be read.
    Statements(const Job& job, const std::optional<RunRecord>& district);

    /// The id of that result's run. Empty unless it came of the same program, settings and data.
    [[nodiscard]] const std::string& cited_run() const { return cited_run_; }

    /// The bytes of a PDF. If the report's request supposed anything, the page says so and cites no run.
    [[nodiscard]] std::string pdf(const SiteReport& report, const Request& request = {}) const;

    /// What has had to give way so far, to keep each to one page.
    [[nodiscard]] std::vector<Notice> notices() const { return notices_.list(); }

private:
    const Job* job_;
    Bitmap logo_;
    std::string cited_run_;
    std::string cited_date_;
    mutable Notices notices_;
};

} // namespace sitehazard
