#include "survey/hills/hills.hpp"

#include "standards/wind/multipliers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "survey/hills/hills.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include "survey/hills/crests-inl.hpp"
#include "survey/hills/outline-inl.hpp"
#include "survey/hills/table_hill-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {
namespace {

// Most crests are too small or too far to matter. They are dismissed by bounds, which change no result: first all at
// once, then each on a closer look. The bounds take the most that sharpening the crest could add.

constexpr const Stations& s = station_distances;
constexpr float rounding = 1.001F;

/// What the bounds need to know of a reading.
struct Allowances {
    float tilt;
    float least_height; ///< m
    float taller;       ///< what sharpening can multiply H by
    float blurs;        ///< 1 if it can move the crest, or 0
    float cell;
    float deepest_fall; ///< behind an escarpment, as a share of H
};

HWY_INLINE Allowances allowances_for(const HillSearch& search, float cell) {
    constexpr HillReading supported = HillReading::supported;
    const auto least = static_cast<float>(search.min_hill_height * (1 - sampling_doubt(search.reading).share));
    if (search.reading == supported) {
        return {tilt_for(supported), least / rounding, rounding + most_cut_off, 1, cell, 0.8F};
    }
    return {tilt_for(HillReading::every_section), least / rounding, rounding, 0, cell, 1000};
}

/// The crests that could reach the site, as far as their toes and tops show, and the lowest that each foot can be.
struct Candidates {
    int count = 0;
    Crests::List<int> index;
    Crests::List<float> lowest_foot; ///< by the crest's index
};

HWY_INLINE void find_candidates(const Crests& crests, float site_p, const Allowances& allow, Candidates& found) {
    const Floats df;
    const auto could_reach = [&](int i) HWY_ATTR {
        const auto load = [&](const Crests::List<float>& list) HWY_ATTR { return crests.lanes(list, i); };
        const FloatLanes crest_s = load(crests.crest_s);
        const FloatLanes toe_s = load(crests.toe_s);
        const FloatLanes crest_p = load(crests.crest_p);
        const FloatLanes toe_p = load(crests.toe_p);
        const FloatLanes span = hn::Sub(crest_s, toe_s); // L_u is less than this

        // The toe moves up to L_u / 2 upwind. Only behind a higher crest can it find ground much lower than its own.
        const auto overtopped = hn::Lt(hn::Sub(toe_s, load(crests.overtopped_s)), times(0.5F, span));
        const FloatLanes foot_p =
            hn::Sub(hn::IfThenElse(overtopped, hn::Add(load(crests.lowest_q), times(allow.tilt, toe_s)), toe_p),
                    hn::Add(times(allow.tilt / 2, span), lanes_of(0.01F)));
        hn::Store(foot_p, df, &found.lowest_foot[i]);

        // The crest moves up to L_u downwind, and climbs less than H / 4 in q, or the feature is dropped.
        const FloatLanes top_s = hn::Add(crest_s, span);
        const FloatLanes top_p =
            hn::Add(hn::Add(crest_p, times(0.25F, hn::Sub(crest_p, toe_p))), times(allow.tilt, span));
        const FloatLanes height = times(allow.taller, hn::Sub(top_p, foot_p));
        const FloatLanes step = hn::Max(lanes_of(shortest_step), times(step_growth, hn::Max(hn::Neg(crest_s), top_s)));
        const FloatLanes blur = times(allow.blurs, hn::Add(lanes_of(blurred_cells * allow.cell), step));
        const FloatLanes longest =
            hn::Add(hn::Mul(hn::IfThenElse(overtopped, lanes_of(2.5F), lanes_of(2)), span), blur);
        const FloatLanes l1 = hn::Max(times(0.36F * rounding, longest), times(0.4F, height));

        const auto stays_up =
            hn::Le(hn::Sub(crest_p, lanes_of(site_p)), hn::Min(times(0.5F, l1), times(allow.deepest_fall, height)));
        const FloatLanes behind = hn::Mul(hn::IfThenElse(stays_up, lanes_of(10), lanes_of(4)), l1);
        const FloatLanes ahead = hn::Max(times(1.6F, height), hn::Sub(times(1.44F * rounding, longest), span));
        return hn::And(hn::Ge(height, lanes_of(allow.least_height)),
                       hn::And(hn::Le(hn::Sub(crest_s, blur), ahead), hn::Le(hn::Neg(hn::Add(top_s, blur)), behind)));
    };
    found.count = crests.choose(could_reach, found.index);
}

/// Whether a hill could reach the site. Its top is at one of the stations from `first` to `last`, it is at most
/// `height` high, and it is at half height no further upwind than `half_s`.
HWY_INLINE bool could_reach(const Stations& p, int first, int last, float height, float half_s,
                            const Allowances& allow) {
    const float blur = allow.blurs * blur_at(std::max(-s[first], s[last]), allow.cell);
    const float tallest = allow.taller * height;
    const float l1 = std::max(0.36F * rounding * (s[last] - half_s + blur), 0.4F * tallest);
    // An escarpment that reaches the site has it within D = 10 L1, and so at most 0.05 D below the crest.
    const bool stays_up = p[first] - p[profile_side] <= std::min(0.5F * l1, allow.deepest_fall * tallest);
    const float behind = (4 + 6 * static_cast<float>(stays_up)) * l1;
    return std::min({4 * l1 + blur - s[first], behind + blur + s[last], tallest - allow.least_height}) >= 0;
}

/// Makes a hill the best, if it gives more.
HWY_INLINE void weigh(const Stations& p, const Outline& outline, Hill hill, const HillSearch& search,
                      ProfileHill& best) {
    const HillDoubt doubt = sampling_doubt(search.reading);
    if (hill.height < search.min_hill_height * (1 - doubt.share)) {
        return;
    }
    hill.escarpment = escarpment_of(p, outline.top, hill, search.reading);
    const double mh = 1 + outline.step_share * (hill_multiplier(hill, search.z, doubt) - 1);
    if (mh > best.mh) {
        best = {.mh = mh,
                .hill = hill,
                .crest_height = p[outline.top] + (static_cast<float>(hill.height) - outline.height),
                .step_share = outline.step_share,
                .toe = static_cast<std::int16_t>(outline.foot),
                .crest = static_cast<std::int16_t>(outline.top)};
    }
}

} // namespace

ProfileHill governing_hill(const Stations& heights, const HillSearch& search, float cell, TableHill* for_table) {
    const Stations& p = heights;
    const Allowances allow = allowances_for(search, cell);
    Stations q;
    Crests crests;
    find_crests(p, allow.tilt, q, crests);
    if (for_table != nullptr) {
        *for_table = table_hill(p, q, crests, search.table);
    }
    Candidates candidates;
    find_candidates(crests, p[profile_side], allow, candidates);

    ProfileHill best;
    for (const int i : std::span(candidates.index.data(), candidates.count)) {
        const Rise rise = rise_of(p, crests.toe[i], crests.crest[i]);
        const float foot_p = candidates.lowest_foot[i];
        const float half_s = s[std::max(0, last_at_most(p, rise.crest - 1, (p[rise.crest] + foot_p) / 2))];
        if (!could_reach(p, rise.crest, rise.highest, p[rise.highest] - foot_p, half_s, allow)) {
            continue;
        }
        const Outline outline = outline_of(p, q, rise);
        if (!(outline.step_share > 0) ||
            !could_reach(p, outline.top, outline.top, outline.height, s[outline.top] - outline.half_length, allow)) {
            continue;
        }
        // Either crest may be the true one, so the one that gives more is taken.
        weigh(p, outline, outline.hill(), search, best);
        if (search.reading == HillReading::supported) {
            if (const std::optional<Hill> sharp = with_sharp_crest(p, outline, cell)) {
                weigh(p, outline, *sharp, search, best);
            }
        }
    }
    return best;
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sitehazard {

HWY_EXPORT(governing_hill);

ProfileHill governing_hill(const Stations& heights, const HillSearch& search, float cell, TableHill* for_table) {
    return HWY_DYNAMIC_DISPATCH(governing_hill)(heights, search, cell, for_table);
}

} // namespace sitehazard
#endif
