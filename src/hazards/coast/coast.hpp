#pragma once

#include "hazards/framework/site_criteria.hpp"
#include "standards/coast/coast.hpp"

namespace sitehazard {

namespace input {
extern const Input &coast_distance, &shore;
} // namespace input

namespace flag {
extern const Flag &coast_unseen, &coast_borderline;
} // namespace flag

/// What the layers show of the sea, among a site's Readings. Distances are in metres.
struct MappedCoast {
    double distance = infinity; ///< from the position to the nearest sea that they show
    double nearest = infinity;  ///< the least that it may be from any part of the parcel, given their accuracy
    double channel = infinity;  ///< to tidal water that is too narrow to count as sea
    double unseen = infinity;   ///< to where they end, or the search does
    double searched = infinity; ///< how far the search goes
    bool is_island = false;
    bool is_drawn = false; ///< by a layer of the coast, and not found in the elevation and land cover
};

struct CoastResult {
    double distance = no_value;
    double least = no_value; ///< if the layers end sooner than that
    bool is_drawn = false;
};

/// A zone or category, as its place from the mildest, on each side of the doubts about the coast.
struct CoastRanks {
    std::size_t shown = 0;    ///< at the position, by the sea that the layers show
    std::size_t nearest = 0;  ///< at the nearest that the parcel may be to it
    std::size_t searched = 0; ///< if there is more sea just beyond the search
    std::size_t safe = 0;     ///< if there is more where the layers end
    bool has_layers = false;

    /// `rank_at` gives the zone or category at a distance from a kind of shore.
    static CoastRanks of(const SiteCriteria& site, coast::Shore shore, std::size_t (*rank_at)(coast::Shore, double));

    /// Flags a site that takes the safe rank. `names` are those of the ranks.
    void weigh(Flags& flags, const Doubted& doubted, std::span<const std::string_view> names) const;
};

/// It comes before the other two.
const Hazard& declare_coast();
const Hazard& declare_exposure();
const Hazard& declare_corrosivity();

/// The lines that both of their chapters start with.
std::vector<Clause> coast_clauses();
/// "320 m from the sea"
std::string coast_words(const SiteResult& result);
/// Names the coast as the cause of a change, if it is.
void blame_coast(Change& change);

} // namespace sitehazard
