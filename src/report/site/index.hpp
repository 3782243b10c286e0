#pragma once

#include "model/run/run_record.hpp"
#include "model/site/result.hpp"
#include "report/html/view.hpp"

namespace sitehazard {

struct SiteReport;

/// A site's page in a folder, with a way back to its place in the index, counting from 0.
std::string listed_site_html(const SiteReport& report, std::size_t place);

/// The list of a folder of site pages.
class SiteIndex {
public:
    /// `label` may be empty.
    void add(const std::string& file, const SiteResult& result, const std::string& label,
             const std::vector<std::pair<std::string, Cell>>& kept);

    [[nodiscard]] std::string html(const std::string& filter, const RunFacts& run) const;

private:
    std::size_t count_ = 0;
    View rows_;
};

} // namespace sitehazard
