#pragma once

#include "model/run/run_record.hpp"
#include "model/site/result.hpp"
#include "report/html/view.hpp"

#include <set>

namespace sitehazard {

struct SiteReport;

/// A site's page in a folder, with a way back to its place in the index, counting from 0.
std::string listed_site_html(const SiteReport& report, std::size_t place);

/// The list of a folder of site pages, and their file names.
class SiteIndex {
public:
    /// `label` may be empty.
    void add(const SiteResult& result, const std::string& label, const std::vector<std::pair<std::string, Cell>>& kept);

    /// "site-1234.html", by the order of adding. It is safe on any system, and unique whatever the case of its letters.
    [[nodiscard]] const std::string& file_name(std::size_t index) const { return names_[index]; }

    [[nodiscard]] std::string html(const std::string& filter, const RunFacts& run) const;

private:
    std::vector<std::string> names_;
    std::set<std::string> taken_;
    View rows_;
};

} // namespace sitehazard
