#pragma once

#include "job/job.hpp"
#include "model/style/bitmap.hpp"
#include "report/site/report.hpp"

namespace sitehazard {

/// What a statement says beyond its site's report.
struct StatementSetting {
    const Job* job = nullptr;
    const Bitmap* logo = nullptr; ///< null for none
    std::string cited_run;        ///< the id of the district's result, if it has the same job and data
    std::string cited_date;
    bool is_what_if = false;
};

/// One A4 page for an applicant, as the bytes of a PDF. What had to give way to keep it to one page is said on the page
/// and in `notices`. Any thread may call this.
std::string statement_pdf(const SiteReport& report, const StatementSetting& setting, Notices& notices);

} // namespace sitehazard
