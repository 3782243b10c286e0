// A profile's hills as the table methods read them, for a source that Highway compiles once for each instruction set.
#if defined(SITEHAZARD_TABLE_HILL) == defined(HWY_TARGET_TOGGLE)
#ifdef SITEHAZARD_TABLE_HILL
#undef SITEHAZARD_TABLE_HILL
#else
#define SITEHAZARD_TABLE_HILL
#endif

#include "standards/wind/table_methods.hpp"
#include "survey/hills/crests-inl.hpp"
#include "survey/hills/outline-inl.hpp"
#include "survey/hills/table_ground.hpp"

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {

HWY_INLINE bool is_table_escarpment(const Stations& p, const Outline& outline) {
    return escarpment_of(p, outline.top, outline.hill(), HillReading::supported) > 0.5;
}

/// Sampling may take a little off a hill that the method counts.
HWY_INLINE double least_height_read(TableMethod method) {
    return least_table_hill(method) * (1 - sampling_doubt(HillReading::supported).share);
}

HWY_INLINE TableHill unclassed(const Outline& outline) {
    return {.height = outline.height,
            .distance = -station_distances[outline.top],
            .foot = outline.foot,
            .top = outline.top};
}

/// NZS 3604's smoothed gradient. The crest may lie a station upwind of the top, so the steeper of the two is taken.
HWY_INLINE float smoothed_gradient(const Stations& p, const Outline& outline) {
    const Stations& s = station_distances;
    const auto run = static_cast<float>(gradient_length(outline.height));
    const int below = std::max(0, last_at_most(s, outline.top, s[outline.top] - run));
    const auto fall_from = [&](int i) HWY_ATTR {
        return p[i] - height_near(p, below, std::max(station_distances[0], station_distances[i] - run));
    };
    return std::max(fall_from(outline.top), fall_from(outline.top - 1)) / run;
}

/// Whether ground near a crest stands further above it than the crest does above its own foot.
HWY_INLINE bool is_shoulder(const Stations& p, const Outline& outline) {
    const Stations& s = station_distances;
    const auto reach = static_cast<float>(shoulder_reach);
    const int first = last_at_most(s, outline.top, s[outline.top] - reach) + 1;
    return greatest_until(p, first, s[outline.top] + reach) > p[outline.top] + outline.height;
}

HWY_INLINE TableHill nzs3604_hill(const Stations& p, const Outline& outline) {
    TableHill hill = unclassed(outline);
    const double heights = (std::abs(hill.distance) - shortest_step / 2) / hill.height; // a crest lies between stations
    if (heights > outer_zone_heights * (hill.distance > 0 ? escarpment_stretch : 1)) {
        return {};
    }
    hill.escarpment = is_table_escarpment(p, outline);
    const double stretch = hill.escarpment && hill.distance > 0 ? escarpment_stretch : 1;
    if (heights > outer_zone_heights * stretch) {
        return {};
    }
    const bool by_crest = heights <= crest_zone_heights * stretch;
    hill.shoulder = by_crest && is_shoulder(p, outline);
    hill.part = by_crest && !hill.shoulder ? HillPart::crest : HillPart::outer;
    hill.gradient = smoothed_gradient(p, outline);
    // Sampling blunts a crest, which must not take a hill that is just over a limit into the class below.
    hill.topography = nzs3604_topography(hill.gradient / (1 - sampling_doubt(HillReading::supported).share), hill.part);
    return hill;
}

/// The site's place on a hill, by the lowest ground between it and the crest: across a valley it is on another hill.
HWY_INLINE HillPart as4055_part(const Stations& p, const Outline& outline, bool escarpment) {
    const Stations& s = station_distances;
    const float past = -s[outline.top];
    const float third = outline.height / 3;
    if (escarpment && past > 0) {
        // The top third runs as far past the crest as it starts before it.
        const float beyond_top = past - length_to(p, outline.foot, outline.top, p[outline.top] - third);
        if (beyond_top <= 0) {
            return HillPart::top;
        }
        return beyond_top <= over_top_heights * outline.height ? HillPart::over_top : HillPart::beyond;
    }
    if (profile_side < outline.foot || past > escarpment_reach(outline.hill())) {
        return HillPart::beyond;
    }
    const float below = p[outline.top] - least_until(p, std::min(outline.top, profile_side), std::max(0.0F, -past));
    if (below <= third) {
        return HillPart::top;
    }
    return below <= 2 * third ? HillPart::middle : HillPart::lower;
}

HWY_INLINE TableHill as4055_hill(const Stations& p, const Outline& outline) {
    TableHill hill = unclassed(outline);
    hill.escarpment = is_table_escarpment(p, outline);
    hill.part = as4055_part(p, outline, hill.escarpment);
    if (hill.part == HillPart::beyond) {
        return {};
    }
    // Of the upper half, and of that half's lower part, which a crest cut off by sampling does not flatten.
    const float quarter = outline.height / 4;
    const float lower_run = outline.half_length - length_to(p, outline.foot, outline.top, p[outline.top] - quarter);
    hill.gradient = std::max(2 * quarter / outline.half_length, quarter / lower_run);
    hill.topography = as4055_topography(hill.gradient, hill.height, hill.part);
    return hill;
}

/// Which crests, from `i` on, could be high and near enough, and so are worth measuring.
HWY_INLINE hn::Mask<Floats> may_reach_site(const Crests& crests, int i, const HillBounds& most, float site_height,
                                           TableMethod method) {
    const auto& [span, height, half_length] = most;
    const FloatLanes ahead = crests.lanes(crests.crest_s, i);
    const FloatLanes below = hn::Sub(crests.lanes(crests.crest_p, i), lanes_of(site_height));
    const FloatLanes past = hn::Sub(hn::Neg(ahead), span);
    const auto high = hn::Ge(height, lanes_of(static_cast<float>(least_height_read(method))));
    if (method == TableMethod::as4055) {
        // Past an escarpment's crest, the site's own level does not count.
        const auto high_up = hn::Or(hn::Lt(below, times(0.67F, height)), hn::Lt(ahead, lanes_of(0)));
        return hn::And(hn::And(high, high_up),
                       hn::And(hn::Lt(ahead, times(1.5F, span)),
                               hn::Lt(past, hn::Add(times(3.6F, half_length), times(4, height)))));
    }
    const FloatLanes zone = hn::Add(times(float{outer_zone_heights}, height), lanes_of(shortest_step));
    return hn::And(hn::And(high, hn::Lt(ahead, zone)), hn::Lt(past, times(float{escarpment_stretch}, zone)));
}

/// A crest's hill by a table. Unlike M_h, the tables also count a step on a larger slope, from its own toe to its own
/// crest.
HWY_INLINE TableHill table_hill(const Stations& p, const Rise& rise, const Outline& whole, TableMethod method) {
    const Outline outline =
        whole.step_share > 0 ? whole : Outline{rise.toe, rise.crest, rise.height, rise.half_length, 0};
    if (!(outline.height >= least_height_read(method))) {
        return {};
    }
    return method == TableMethod::nzs3604 ? nzs3604_hill(p, outline) : as4055_hill(p, outline);
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
