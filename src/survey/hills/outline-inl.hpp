// The measurements of one hill on a profile, for a source that Highway compiles once for each instruction set.
#if defined(SITEHAZARD_OUTLINE) == defined(HWY_TARGET_TOGGLE)
#ifdef SITEHAZARD_OUTLINE
#undef SITEHAZARD_OUTLINE
#else
#define SITEHAZARD_OUTLINE
#endif

#include "standards/wind/multipliers.hpp"
#include "survey/hills/station_search-inl.hpp"

#include <optional>

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {

/// A hill as the stations show it.
struct Outline {
    int foot;
    int top;
    float height;      ///< H, m
    float half_length; ///< L_u, m
    float step_share;  ///< of M_h - 1 that is kept. At 0 or less there is no hill

    [[nodiscard]] Hill hill() const { return {height, half_length, -station_distances[top]}; }
};

/// The distance from station `top` upwind to where the ground comes down to a level, no further than station `foot`.
HWY_INLINE float length_to(const Stations& p, int foot, int top, float level) {
    const Stations& s = station_distances;
    const int i = std::max(foot, last_at_most(p, top - 1, level));
    return s[top] - s[i] - (s[i + 1] - s[i]) * (level - p[i]) / (p[i + 1] - p[i]);
}

/// The slope from a trough to a crest of q, the tilted ground.
struct Rise {
    int toe;
    int crest;
    float height;
    float half_length;
    int highest; ///< the highest station within that length behind the crest
};

/// Sets a rise's height and half length.
HWY_INLINE void measure_face(const Stations& p, Rise& rise) {
    rise.height = p[rise.crest] - p[rise.toe];
    rise.half_length = length_to(p, rise.toe, rise.crest, (p[rise.crest] + p[rise.toe]) / 2);
}

HWY_INLINE int highest_behind(const Stations& p, const Rise& rise) {
    const float until = station_distances[rise.crest] + rise.half_length;
    return first_at_least(p, rise.crest, greatest_until(p, rise.crest, until));
}

// A rounded hill reaches below its toe and above its crest.

HWY_INLINE int foot_of(const Stations& p, const Rise& rise) {
    return last_at_most(p, rise.toe, least_since(p, rise.toe, station_distances[rise.toe] - rise.half_length / 2));
}

HWY_INLINE int top_of(const Stations& p, const Rise& rise) {
    const auto [toe, crest, height, length, highest] = rise;
    const bool falls =
        any_below_until(p, highest + 1, station_distances[highest] + 2 * length, p[highest] - height / 4);
    return crest + (highest - crest) * static_cast<int>(falls);
}

/// A step on a larger slope fades out as the ground behind it climbs on.
HWY_INLINE float step_share_of(const Tilted& q, const Rise& rise) {
    const float climb = greatest_until(q, rise.crest, station_distances[rise.crest] + rise.half_length) - q[rise.crest];
    return 1 - climb / (rise.height / 4);
}

/// Sets an outline's height and half length.
HWY_INLINE void measure_face(const Stations& p, Outline& outline) {
    outline.height = p[outline.top] - p[outline.foot];
    outline.half_length = length_to(p, outline.foot, outline.top, (p[outline.top] + p[outline.foot]) / 2);
}

/// e of a hill whose crest is at or beside station `top`.
HWY_INLINE double escarpment_of(const Stations& p, int top, const Hill& hill, HillReading reading) {
    const auto reach = static_cast<float>(escarpment_reach(hill));
    const float lowest = least_until(p, top, reach - static_cast<float>(hill.distance));
    if (lowest < p[top] - static_cast<float>(gentlest_hill_slope) * reach) {
        return 0;
    }
    return reading == HillReading::supported ? escarpment_share(hill.height, p[top] - lowest) : 1;
}

/// A grid and the steps of a profile blur a sharp crest over this many cells, and one step, to either side.
inline constexpr float blurred_cells = 1.5F;

/// They take no more than this share of H off it.
inline constexpr float most_cut_off = 0.25F;

/// Heights in whole metres can move a steep face this far, m.
inline constexpr float face_slack = 2;

HWY_INLINE float step_at(float distance) {
    return std::max(float{shortest_step}, float{step_growth} * std::abs(distance));
}

/// How far the true crest can lie from station `top`, m.
HWY_INLINE float blur_at(float distance, float cell) {
    return blurred_cells * cell + step_at(distance);
}

/// The height of the ground at a distance that is near station `i`.
HWY_INLINE float height_near(const Stations& p, int i, float distance) {
    const Stations& s = station_distances;
    while (i > 0 && s[i] > distance) {
        --i;
    }
    while (i < profile_size - 2 && s[i + 1] < distance) {
        ++i;
    }
    return p[i] + (p[i + 1] - p[i]) * (distance - s[i]) / (s[i + 1] - s[i]);
}

/// The middle half of a hill's face.
struct Face {
    float shoulder;     ///< m from the top down to three-quarter height
    float straightness; ///< 1 or more if it is straight, and fading to 0 as it bends
};

HWY_INLINE Face face_of(const Stations& p, const Outline& outline) {
    constexpr float slight_bend = 0.025F; // the two middle quarters of the face differ in slope by 5 %
    const int top = outline.top;
    const float quarter = outline.height / 4;
    const float shoulder = length_to(p, outline.foot, top, p[top] - quarter);
    const float upper_run = outline.half_length - shoulder;
    const float lower_run = length_to(p, outline.foot, top, p[top] - 3 * quarter) - outline.half_length;
    return {shoulder, 2 - std::abs(upper_run - lower_run) / (slight_bend * (upper_run + lower_run) + face_slack)};
}

/// The hill with the sharp crest that sampling may have cut off: where its straight face, continued, meets the ground
/// behind. Nothing if the face is bent, or the crest is rounder than sampling would make it. Both tests fade in.
HWY_INLINE std::optional<Hill> with_sharp_crest(const Stations& p, const Outline& outline, Face middle, float cell) {
    const auto [shoulder, straightness] = middle;
    if (!(straightness > 0)) {
        return std::nullopt;
    }
    const Stations& s = station_distances;
    const int top = outline.top;
    const float quarter = outline.height / 4;
    const float upper_run = outline.half_length - shoulder;

    // The ground behind is the line of its steepest fall, as far as the first step that is clear of the blur.
    int from = top;
    float back = std::numeric_limits<float>::max();
    for (int i = top; i < profile_size - 1 && s[i - 1] < s[top] + 2 * cell; ++i) {
        const float slope = (p[i + 1] - p[i]) / (s[i + 1] - s[i]);
        from = slope < back ? i : from;
        back = std::min(slope, back);
    }

    const float face = quarter / upper_run;
    const float turn = face - back;
    const float face_over_top = face * shoulder - quarter;
    const float along = (p[from] - p[top] - back * (s[from] - s[top]) - face_over_top) / turn;
    const float up = face_over_top + face * along;
    const float longer = along - up / (2 * face);
    const float blur = blur_at(s[top], cell);
    if (!(turn > 0 && std::abs(along) < blur && std::abs(longer) < blur &&
          std::abs(up) < most_cut_off * outline.height)) {
        return std::nullopt;
    }

    // Interpolating across a corner cuts off up to a quarter of the spacing times the turn. Here it is done twice.
    const float step = step_at(s[top]);
    const float hidden = turn / 4 * std::sqrt(cell * cell + step * step) + face * face_slack;
    const float depth = std::abs(p[top] + up - height_near(p, top, s[top] + along));
    const float share = std::min({1.0F, straightness, 1 + 4 * (1 - depth / hidden)});
    if (!(share > 0)) {
        return std::nullopt;
    }
    return Hill{outline.height + share * up, outline.half_length + share * longer, -s[top] - share * along};
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
