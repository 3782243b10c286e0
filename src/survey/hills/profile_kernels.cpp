#include "survey/hills/profile_kernels.hpp"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "survey/hills/profile_kernels.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
constexpr const Stations& distances = station_distances;

bool sample_line(const Surface& surface, Point downwind, StationRun run, Stations& heights) {
    const Floats df;
    const hn::RebindToSigned<Floats> di;
    const Window& window = surface.heights->window;
    const float* cells = surface.heights->cells.data();

    // Positions are counted from the site's own cell, so that their rounding does not depend on the window.
    const Point site = surface.to_cell.origin - Point{0.5, 0.5};
    const int site_col = cell_index(site.x);
    const int site_row = cell_index(site.y);
    const Point step = surface.to_cell.offset(downwind);
    const auto x0 = hn::Set(df, static_cast<float>(site.x - site_col));
    const auto y0 = hn::Set(df, static_cast<float>(site.y - site_row));
    const auto dx = hn::Set(df, static_cast<float>(step.x));
    const auto dy = hn::Set(df, static_cast<float>(step.y));
    // Adding this to a whole number leaves it in the low bits of the float, which is quicker than converting it.
    constexpr float shifter = 1.5F * (1U << 23U);
    const auto col0 = hn::Set(df, shifter + static_cast<float>(site_col - window.col));
    const auto row0 = hn::Set(df, shifter + static_cast<float>(site_row - window.row));
    const auto first = hn::Set(df, shifter);
    const auto last_col = hn::Set(df, shifter + static_cast<float>(window.width - 2));
    const auto last_row = hn::Set(df, shifter + static_cast<float>(window.height - 2));
    const auto low_bits = hn::Set(di, (1 << 22) - 1);
    const auto stride = hn::Set(di, window.width);

    constexpr std::size_t padded = (profile_size + 15) / 16 * 16;
    const std::size_t start = run.first / 16 * 16;
    const std::size_t end = (run.end + 15) / 16 * 16;
    alignas(64) std::array<std::int32_t, padded> places;
    Stations across;
    Stations down;
    for (std::size_t i = start; i < end; i += hn::Lanes(df)) {
        const auto s = hn::Load(df, &distances[i]);
        const auto x = hn::Add(x0, hn::Mul(s, dx));
        const auto y = hn::Add(y0, hn::Mul(s, dy));
        const auto left = hn::Floor(x);
        const auto top = hn::Floor(y);
        const auto col = hn::And(hn::BitCast(di, hn::Clamp(hn::Add(left, col0), first, last_col)), low_bits);
        const auto row = hn::And(hn::BitCast(di, hn::Clamp(hn::Add(top, row0), first, last_row)), low_bits);
        hn::Store(hn::Add(hn::Mul(row, stride), col), di, &places[i]);
        hn::Store(hn::Sub(x, left), df, &across[i]);
        hn::Store(hn::Sub(y, top), df, &down[i]);
    }

    // Two plain loads of a pair of cells cost less than four gathers.
    alignas(64) std::array<float, 2 * padded> above;
    alignas(64) std::array<float, 2 * padded> below;
    const float* next_row = cells + window.width;
#if HWY_COMPILER_CLANG
#pragma clang loop vectorize(disable) // it would make gathers of them
#endif
    for (std::size_t four = start; four < end; four += 4) {
        HWY_UNROLL(4)
        for (std::size_t i = four; i < four + 4; ++i) {
            const std::int32_t place = places[i];
            std::memcpy(&above[2 * i], cells + place, 2 * sizeof(float));
            std::memcpy(&below[2 * i], next_row + place, 2 * sizeof(float));
        }
    }

    auto sum = hn::Zero(df);
    for (std::size_t i = start; i < end; i += hn::Lanes(df)) {
        hn::Vec<Floats> a;
        hn::Vec<Floats> b;
        hn::Vec<Floats> c;
        hn::Vec<Floats> d;
        hn::LoadInterleaved2(df, &above[2 * i], a, b);
        hn::LoadInterleaved2(df, &below[2 * i], c, d);
        const auto share = hn::Load(df, &across[i]);
        const auto upper = hn::Add(a, hn::Mul(hn::Sub(b, a), share));
        const auto lower = hn::Add(c, hn::Mul(hn::Sub(d, c), share));
        const auto height = hn::Add(upper, hn::Mul(hn::Sub(lower, upper), hn::Load(df, &down[i])));
        hn::Store(height, df, &heights[i]);
        sum = hn::Add(sum, height);
    }
    return !hn::AllFalse(df, hn::IsNaN(sum));
}

int end_of_run(const Stations& heights, int from) {
    const Floats df;
    const auto missing = hn::IsNaN(hn::Set(df, heights[from]));
    for (int i = from; i < profile_size; i += static_cast<int>(hn::Lanes(df))) {
        const auto lane = hn::FindFirstTrue(df, hn::Xor(missing, hn::IsNaN(hn::LoadU(df, &heights[i]))));
        if (lane >= 0) {
            return std::min(profile_size, i + static_cast<int>(lane));
        }
    }
    return profile_size;
}

void reverse_stations(Stations& values) {
    const Floats df;
    const std::size_t lanes = hn::Lanes(df);
    const Stations from = values;
    HWY_UNROLL(42)
    for (std::size_t i = 0; i < profile_size; i += lanes) {
        const std::size_t first = std::min(i, profile_size - lanes);
        hn::StoreU(hn::Reverse(df, hn::LoadU(df, &from[profile_size - first - lanes])), df, &values[first]);
    }
}

std::int64_t target() {
    return HWY_TARGET;
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sitehazard {

HWY_EXPORT(sample_line);
HWY_EXPORT(end_of_run);
HWY_EXPORT(reverse_stations);
HWY_EXPORT(target);

bool sample_line(const Surface& surface, Point downwind, StationRun run, Stations& heights) {
    return HWY_DYNAMIC_DISPATCH(sample_line)(surface, downwind, run, heights);
}

int end_of_run(const Stations& heights, int from) {
    return HWY_DYNAMIC_DISPATCH(end_of_run)(heights, from);
}

void reverse_stations(Stations& values) {
    HWY_DYNAMIC_DISPATCH(reverse_stations)(values);
}

std::string_view instruction_set() {
    return hwy::TargetName(HWY_DYNAMIC_DISPATCH(target)());
}

} // namespace sitehazard
#endif
