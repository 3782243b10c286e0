#pragma once

#include "report/statement/canvas.hpp"
#include "report/statement/statement.hpp"

#include <optional>

// What a statement says, in an applicant's words. page.cpp sets it out.
namespace sitehazard {

/// One zone, class or value.
struct StatedCriterion {
    std::string name;
    std::string standard;
    std::string value;
    std::string meaning;
    std::optional<Colour> colour; ///< as on the district's maps
};

struct StatedItem {
    Paragraph text;
    bool is_marked = false; ///< it calls for the reader's attention
};

std::vector<StatedCriterion> stated_criteria(const SiteWorking& working);
std::vector<StatedItem> stated_hazard_maps(const SiteReport& report);
std::vector<StatedItem> stated_determinations(const SiteResult& result);
/// Each of the site's flags, and the notices that bear on its answer, the gravest first.
std::vector<StatedItem> stated_cautions(const SiteReport& report);
std::vector<StatedItem> stated_basis(const SiteReport& report, const StatementSetting& setting);
/// The layers' credits, each once.
std::string stated_credits(const RunFacts& run);

} // namespace sitehazard
