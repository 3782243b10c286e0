#include "layers/site_changes.hpp"

#include "survey/footprints/shielding.hpp"

#include <algorithm>

namespace sitehazard {

bool SiteChanges::removes(const Footprint& footprint) const {
    return std::any_of(removed.begin(), removed.end(), [&](Point position) { return stands_on(footprint, position); });
}

void SiteChanges::take_away(std::vector<const Footprint*>& footprints) const {
    std::erase_if(footprints, [this](const Footprint* footprint) { return removes(*footprint); });
}

std::vector<Box> SiteChanges::extents() const {
    std::vector<Box> boxes;
    boxes.reserve(removed.size() + cleared.size() + planted.size());
    for (const Point position : removed) {
        boxes.push_back({position, position});
    }
    for (const std::vector<Rings>* areas : {&cleared, &planted}) {
        for (const Rings& area : *areas) {
            boxes.push_back(bounds(area));
        }
    }
    return boxes;
}

CoverCell SiteChanges::cover_at(Point position, CoverCell mapped) const {
    const auto holds = [position](const Rings& area) { return contains(area, position); };
    const std::uint16_t open = CoverCell::encode(cleared_category);
    if (std::any_of(cleared.begin(), cleared.end(), holds)) {
        return {std::min(mapped.category, open), std::min(mapped.cyclonic, open)};
    }
    if (std::any_of(planted.begin(), planted.end(), holds)) {
        return {std::max(mapped.category, CoverCell::encode(planted_category)), std::max(mapped.cyclonic, open)};
    }
    return mapped;
}

} // namespace sitehazard
