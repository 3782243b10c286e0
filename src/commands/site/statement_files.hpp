#pragma once

#include "commands/site/site.hpp"
#include "model/run/title_block.hpp"

namespace sitehazard {

struct StatementOptions {
    std::string path;   ///< of the file, or for a filter the folder
    std::string result; ///< the district's; empty for the job's own output
    bool overwrite = false;
    int threads = 0;
    TitleBlock title_block;
};

/// Publishes one site's statement, or for a filter a folder of them.
SiteAnswer publish_statements(const Job& job, const SiteChoice& choice, const StatementOptions& options);

} // namespace sitehazard
