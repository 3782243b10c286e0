#include "survey/hills/profile.hpp"

#include "survey/hills/profile_kernels.hpp"

#include <algorithm>
#include <functional>

namespace sitehazard {
namespace {

/// Calls `fill` with the first station of each run that has no heights, and the station after its last.
template <typename Fill>
void for_each_gap(const Stations& heights, Fill fill) {
    for (int start = 0; start < profile_size;) {
        const int end = end_of_run(heights, start);
        if (std::isnan(heights[start])) {
            fill(start, end);
        }
        start = end;
    }
}

/// Fills the gaps of `fine` from a coarser surface, shifted to meet the nearest fine station. The shift fades at a
/// slope well under that of a hill.
void fill_from(const Surface& surface, Point downwind, Stations& fine) {
    constexpr float fade = 0.02F;
    Stations coarse;
    Stations shift{};
    for_each_gap(fine, [&](int start, int end) {
        sample_line(surface, downwind, {std::max(0, start - 1), std::min(profile_size, end + 1)}, coarse);
        for (const auto& [seam, step] : {std::pair(start - 1, 1), std::pair(end, -1)}) {
            const float mismatch = seam >= 0 && seam < profile_size ? fine[seam] - coarse[seam] : no_cell;
            for (int i = seam + step; i >= start && i < end && !std::isnan(mismatch); i += step) {
                const float size = std::abs(mismatch) - fade * std::abs(station_distances[i] - station_distances[seam]);
                if (size <= 0) {
                    break;
                }
                // Across a hole both rims pull. Those that agree must not add up.
                const float left = std::copysign(size, mismatch);
                shift[i] =
                    left * shift[i] > 0 ? std::copysign(std::max(size, std::abs(shift[i])), left) : left + shift[i];
            }
        }
        std::transform(&coarse[start], &coarse[end], &shift[start], &fine[start], std::plus<>());
    });
}

void bridge_gaps(Profile& profile) {
    Stations& p = profile.height;
    profile.gap.fill(false);
    for_each_gap(p, [&](int start, int end) {
        std::fill(profile.gap.begin() + start, profile.gap.begin() + end, true);
        for (const auto& [rim, inside] : {std::pair(start - 1, start), std::pair(end, end - 1)}) {
            if (rim >= 0 && rim < profile_size && p[rim] > shore_height) {
                profile.data_reach = std::min(
                    {profile.data_reach, std::abs(station_distances[rim]), std::abs(station_distances[inside])});
            }
        }
        if (start == 0 || end == profile_size) {
            std::fill(&p[start], &p[end], float{p[start > 0 ? start - 1 : end]});
            return;
        }
        const int before = start - 1;
        for (int i = start; i < end; ++i) {
            p[i] = p[before] + (p[end] - p[before]) * (station_distances[i] - station_distances[before]) /
                                   (station_distances[end] - station_distances[before]);
        }
    });
}

bool any_missing(const Stations& heights) {
    return std::isnan(heights[0]) || end_of_run(heights, 0) < profile_size;
}

/// The stations that lie within a surface's window.
StationRun stations_over(const Surface& surface, Point downwind) {
    const Window& window = surface.heights->window;
    const Point site = surface.to_cell.origin;
    const Point step = surface.to_cell.offset(downwind);
    Range over{-infinity, infinity};
    const auto narrow = [&over](double from, double by, int first, int count) {
        if (from - std::abs(by) * profile_reach < first || from + std::abs(by) * profile_reach > first + count) {
            const double one = (first - from) / by;
            const double other = (first + count - from) / by;
            over = {std::fmax(over.min, std::fmin(one, other)), std::fmin(over.max, std::fmax(one, other))};
        }
    };
    narrow(site.x, step.x, window.col, window.width);
    narrow(site.y, step.y, window.row, window.height);
    if (over.min <= -profile_reach && over.max >= profile_reach) {
        return {};
    }
    const float* s = station_distances.data();
    return {static_cast<int>(std::lower_bound(s, s + profile_size, over.min) - s),
            static_cast<int>(std::upper_bound(s, s + profile_size, over.max) - s)};
}

} // namespace

void sample_profile(Ground ground, Point upwind, Profile& profile) {
    const Point downwind = upwind * -1;
    StationRun run = stations_over(ground.front(), downwind);
    while (ground.size() > 1 && run.first >= run.end) {
        ground = ground.subspan(1);
        run = stations_over(ground.front(), downwind);
    }
    bool missing = run.end - run.first < profile_size;
    if (missing) {
        profile.height.fill(no_cell);
    }
    missing = sample_line(ground.front(), downwind, run, profile.height) || missing;
    for (std::size_t i = 1; i < ground.size() && missing; ++i) {
        fill_from(ground[i], downwind, profile.height);
        missing = any_missing(profile.height);
    }
    profile.has_gap = missing;
    profile.data_reach = profile_reach;
    if (missing) {
        if (std::isnan(profile.height[profile_side])) { // within half a cell of the data's edge
            profile.height[profile_side] = static_cast<float>(height_at(ground, {}));
        }
        bridge_gaps(profile);
    }
}

void reverse_profile(Profile& profile) {
    reverse_stations(profile.height);
    if (profile.has_gap) {
        std::reverse(profile.gap.begin(), profile.gap.end());
    }
}

} // namespace sitehazard
