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

/// Which crests, from `i` on, could reach the site, as far as their toes and tops show.
HWY_INLINE hn::Mask<Floats> may_give_multiplier(const Crests& crests, int i, const HillBounds& most, float site_p,
                                                const Allowances& allow) {
    const FloatLanes crest_s = crests.lanes(crests.crest_s, i);
    const FloatLanes crest_p = crests.lanes(crests.crest_p, i);
    const FloatLanes top_s = hn::Add(crest_s, most.span);
    const FloatLanes height = times(allow.taller, most.height);
    const FloatLanes step = hn::Max(lanes_of(shortest_step), times(step_growth, hn::Max(hn::Neg(crest_s), top_s)));
    const FloatLanes blur = times(allow.blurs, hn::Add(lanes_of(blurred_cells * allow.cell), step));
    const FloatLanes longest = hn::Add(most.half_length, blur);
    const FloatLanes l1 = hn::Max(times(0.36F * rounding, longest), times(0.4F, height));

    const auto stays_up =
        hn::Le(hn::Sub(crest_p, lanes_of(site_p)), hn::Min(times(0.5F, l1), times(allow.deepest_fall, height)));
    const FloatLanes behind = hn::Mul(hn::IfThenElse(stays_up, lanes_of(10), lanes_of(4)), l1);
    const FloatLanes ahead = hn::Max(times(1.6F, height), hn::Sub(times(1.44F * rounding, longest), most.span));
    return hn::And(hn::Ge(height, lanes_of(allow.least_height)),
                   hn::And(hn::Le(hn::Sub(crest_s, blur), ahead), hn::Le(hn::Neg(hn::Add(top_s, blur)), behind)));
}

/// Whether a measured hill could reach the site.
HWY_INLINE bool could_reach(const Stations& p, const Outline& outline, const Allowances& allow) {
    const float top_s = s[outline.top];
    const float blur = allow.blurs * blur_at(top_s, allow.cell);
    const float tallest = allow.taller * outline.height;
    const float l1 = std::max(0.36F * rounding * (outline.half_length + blur), 0.4F * tallest);
    // An escarpment that reaches the site has it within D = 10 L1, and so at most 0.05 D below the crest.
    const bool stays_up = p[outline.top] - p[profile_side] <= std::min(0.5F * l1, allow.deepest_fall * tallest);
    const float behind = (4 + 6 * static_cast<float>(stays_up)) * l1;
    return std::min({4 * l1 + blur - top_s, behind + blur + top_s, tallest - allow.least_height}) >= 0;
}

/// Makes a hill the best, if it gives more.
HWY_INLINE void weigh(ProfileSearch& profile, const Outline& outline, Hill hill) {
    const Stations& p = *profile.heights;
    const HillSearch& search = profile.search;
    ProfileHill& best = profile.found;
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

/// A crest that may matter to M_h, to the table or to both, and what has been measured of it so far.
struct Candidate {
    ProfileSearch* profile;
    const Stations* p;
    Allowances allow;
    bool for_multiplier;
    bool for_table;
    Rise rise;
    Outline outline;
    Face face;
};

HWY_INLINE void add_candidates(ProfileSearch& profile, std::vector<Candidate>& candidates) {
    const Stations& p = *profile.heights;
    const Allowances allow = allowances_for(profile.search, profile.cell);
    const TableMethod table = profile.search.table;
    Crests crests;
    find_crests({&p, allow.tilt}, crests);
    for (int first = 0; first < crests.count; first += static_cast<int>(hn::Lanes(Floats()))) {
        const HillBounds most = bounds_of(crests, first, allow.tilt);
        const std::uint32_t for_multiplier =
            crests.bits_of(may_give_multiplier(crests, first, most, p[profile_side], allow), first);
        const std::uint32_t for_table =
            table == TableMethod::none
                ? 0
                : crests.bits_of(may_reach_site(crests, first, most, p[profile_side], table), first);
        for (std::uint32_t bits = for_multiplier | for_table; bits != 0; bits &= bits - 1) {
            const int lane = std::countr_zero(bits);
            const int i = first + lane;
            candidates.push_back({&profile, &p, allow, (for_multiplier >> lane & 1U) != 0,
                                  (for_table >> lane & 1U) != 0, Rise{crests.toe[i], crests.crest[i]}});
        }
    }
}

/// Lists those that pass a test, without a branch on it.
template <typename Test>
HWY_INLINE void choose(std::vector<Candidate>& from, std::vector<Candidate*>& chosen, Test test) {
    chosen.resize(from.size());
    std::size_t count = 0;
    for (Candidate& candidate : from) {
        chosen[count] = &candidate;
        count += static_cast<std::size_t>(test(candidate));
    }
    chosen.resize(count);
}

} // namespace

// Each step of measuring a hill waits on the one before. So each is taken for all the candidates before the next, and
// the processor works on several at once.
void find_hills(std::span<ProfileSearch> profiles) {
    thread_local std::vector<Candidate> candidates;
    thread_local std::vector<Candidate*> chosen;
    candidates.clear();
    for (ProfileSearch& profile : profiles) {
        profile.found = {};
        profile.for_table = {};
        add_candidates(profile, candidates);
    }
    for (Candidate& one : candidates) {
        measure_face(*one.p, one.rise);
    }
    for (Candidate& one : candidates) {
        one.rise.highest = highest_behind(*one.p, one.rise);
    }
    for (Candidate& one : candidates) {
        one.outline.foot = foot_of(*one.p, one.rise);
    }
    for (Candidate& one : candidates) {
        one.outline.top = top_of(*one.p, one.rise);
    }
    for (Candidate& one : candidates) {
        one.outline.step_share = step_share_of({one.p, one.allow.tilt}, one.rise);
    }
    for (Candidate& one : candidates) {
        measure_face(*one.p, one.outline);
    }

    choose(candidates, chosen, [](const Candidate& one) { return one.for_table; });
    for (const Candidate* one : chosen) {
        const TableHill hill = table_hill(*one->p, one->rise, one->outline, one->profile->search.table);
        if (outranks(hill, one->profile->for_table)) {
            one->profile->for_table = hill;
        }
    }

    choose(candidates, chosen, [](const Candidate& one) HWY_ATTR {
        return one.for_multiplier & (one.outline.step_share > 0) & could_reach(*one.p, one.outline, one.allow);
    });
    for (Candidate* one : chosen) {
        one->face = one->allow.blurs > 0 ? face_of(*one->p, one->outline) : Face{};
    }
    for (const Candidate* one : chosen) {
        // Either crest may be the true one, so the one that gives more is taken.
        weigh(*one->profile, one->outline, one->outline.hill());
        if (const std::optional<Hill> sharp = with_sharp_crest(*one->p, one->outline, one->face, one->allow.cell)) {
            weigh(*one->profile, one->outline, *sharp);
        }
    }
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sitehazard {

HWY_EXPORT(find_hills);

void find_hills(std::span<ProfileSearch> profiles) {
    HWY_DYNAMIC_DISPATCH(find_hills)(profiles);
}

} // namespace sitehazard
#endif
