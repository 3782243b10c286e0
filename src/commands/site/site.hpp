#pragma once

#include "commands/site/site_inquiry.hpp"
#include "report/site/report.hpp"

namespace sitehazard {

struct SiteAnswer {
    std::string text; ///< for standard output
    std::string log;  ///< what was written
    bool any_failed = false;
};

/// One site's report, as `render` words it.
SiteAnswer describe_site(const Job& job, const SiteChoice& choice, std::string (*render)(const SiteReport&),
                         const TitleBlock& title_block = {});

/// Publishes one site's page, or for a filter a folder of them with an index.
SiteAnswer publish_site_pages(const Job& job, const SiteChoice& choice, const std::string& path, bool overwrite,
                              int threads, const TitleBlock& title_block = {});

/// The two numbers of --at, in degrees or in NZTM, as a longitude and latitude. @throws JobError
Point position_asked(const std::vector<double>& at);

} // namespace sitehazard
