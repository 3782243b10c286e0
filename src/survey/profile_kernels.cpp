#include "survey/profile_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "survey/profile_kernels.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;

bool sample_line(const Surface& surface, Point downwind, Stations& heights) {
    const Floats df;
    const hn::RebindToSigned<Floats> di;
    const Window& window = surface.heights->window;
    const float* cells = surface.heights->cells.data();
    const Stations& distances = station_distances();

    // Positions are counted from the site's own cell, so that their rounding does not depend on the window.
    const Point site = surface.to_cell.origin - Point{0.5, 0.5};
    const int site_col = cell_index(site.x);
    const int site_row = cell_index(site.y);
    const Point step = surface.to_cell.offset(downwind);
    const auto x0 = hn::Set(df, static_cast<float>(site.x - site_col));
    const auto y0 = hn::Set(df, static_cast<float>(site.y - site_row));
    const auto dx = hn::Set(df, static_cast<float>(step.x));
    const auto dy = hn::Set(df, static_cast<float>(step.y));
    const auto col0 = hn::Set(di, site_col - window.col);
    const auto row0 = hn::Set(di, site_row - window.row);
    const auto last_col = hn::Set(di, window.width - 2);
    const auto last_row = hn::Set(di, window.height - 2);
    const auto stride = hn::Set(di, window.width);

    auto sum = hn::Zero(df);
    for (std::size_t i = 0; i < profile_size; i += hn::Lanes(df)) {
        const auto s = hn::Load(df, &distances[i]);
        const auto x = hn::Add(x0, hn::Mul(s, dx));
        const auto y = hn::Add(y0, hn::Mul(s, dy));
        const auto left = hn::Floor(x);
        const auto top = hn::Floor(y);
        const auto col = hn::Clamp(hn::Add(hn::ConvertTo(di, left), col0), hn::Zero(di), last_col);
        const auto row = hn::Clamp(hn::Add(hn::ConvertTo(di, top), row0), hn::Zero(di), last_row);
        const auto at = hn::Add(hn::Mul(row, stride), col);
        const auto a = hn::GatherIndex(df, cells, at);
        const auto b = hn::GatherIndex(df, cells + 1, at);
        const auto c = hn::GatherIndex(df, cells + window.width, at);
        const auto d = hn::GatherIndex(df, cells + window.width + 1, at);
        const auto across = hn::Sub(x, left);
        const auto upper = hn::Add(a, hn::Mul(hn::Sub(b, a), across));
        const auto lower = hn::Add(c, hn::Mul(hn::Sub(d, c), across));
        const auto height = hn::Add(upper, hn::Mul(hn::Sub(lower, upper), hn::Sub(y, top)));
        hn::Store(height, df, &heights[i]);
        sum = hn::Add(sum, height);
    }
    return !hn::AllFalse(df, hn::IsNaN(sum));
}

void tilt_profile(const Stations& p, float slope, Stations& q, StationBits& rising) {
    const Floats df;
    const Stations& s = station_distances();
    const auto tilt = hn::Set(df, slope);
    const auto tilted = [&](std::size_t i)
                            HWY_ATTR { return hn::Sub(hn::LoadU(df, &p[i]), hn::Mul(tilt, hn::LoadU(df, &s[i]))); };
    StationBits before_rise{};
    for (std::size_t i = 0; i < profile_size; i += hn::Lanes(df)) {
        const auto here = tilted(i);
        hn::Store(here, df, &q[i]);
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(df, hn::Gt(tilted(i + 1), here), bytes.data());
        before_rise[i / 64] |= (std::uint64_t{bytes[0]} | std::uint64_t{bytes[1]} << 8U) << (i % 64);
    }
    for (std::size_t word = 0; word < rising.size(); ++word) {
        rising[word] = before_rise[word] << 1U | (word > 0 ? before_rise[word - 1] >> 63U : 0);
    }
    rising.back() &= (std::uint64_t{1} << (profile_size % 64)) - 1;
}

std::int64_t target() {
    return HWY_TARGET;
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sitehazard {

HWY_EXPORT(sample_line);
HWY_EXPORT(tilt_profile);
HWY_EXPORT(target);

bool sample_line(const Surface& surface, Point downwind, Stations& heights) {
    return HWY_DYNAMIC_DISPATCH(sample_line)(surface, downwind, heights);
}

void tilt_profile(const Stations& p, float slope, Stations& q, StationBits& rising) {
    HWY_DYNAMIC_DISPATCH(tilt_profile)(p, slope, q, rising);
}

std::string_view instruction_set() {
    return hwy::TargetName(HWY_DYNAMIC_DISPATCH(target)());
}

} // namespace sitehazard
#endif
