// Searches along a profile, for a source that Highway compiles once for each instruction set.
#if defined(SITEHAZARD_STATION_SEARCH) == defined(HWY_TARGET_TOGGLE)
#ifdef SITEHAZARD_STATION_SEARCH
#undef SITEHAZARD_STATION_SEARCH
#else
#define SITEHAZARD_STATION_SEARCH
#endif

#include "survey/hills/profile.hpp"

#include <hwy/highway.h>

#include <bit>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using FloatLanes = hn::Vec<Floats>;

/// Stations looked at in one go. Most searches end within one block, so the processor foresees their branches.
inline constexpr int block = 16;

/// The stations' distances, and past them a distance that no search reaches.
inline constexpr Stations reachable = [] {
    Stations s = station_distances;
    std::fill(s.begin() + profile_size, s.end(), std::numeric_limits<float>::max());
    return s;
}();

HWY_INLINE FloatLanes lanes_at(const Stations& values, int first) {
    return hn::LoadU(Floats(), &values[first]);
}

HWY_INLINE FloatLanes lanes_of(float value) {
    return hn::Set(Floats(), value);
}

HWY_INLINE FloatLanes times(float factor, FloatLanes values) {
    return hn::Mul(lanes_of(factor), values);
}

/// A profile less a slope, in m per m.
struct Tilted {
    const Stations* heights;
    float tilt;

    [[nodiscard]] HWY_INLINE float operator[](int i) const { return (*heights)[i] - tilt * station_distances[i]; }
};

HWY_INLINE FloatLanes lanes_at(const Tilted& values, int first) {
    return hn::Sub(lanes_at(*values.heights, first), times(values.tilt, lanes_at(station_distances, first)));
}

/// One bit for each of `count` stations from `first` on. `test` gives the mask of the lanes from a station on.
template <int count = block, typename Test>
HWY_INLINE std::uint32_t block_bits(int first, Test test) {
    const auto lanes = static_cast<int>(hn::Lanes(Floats()));
    std::uint32_t bits = 0;
    HWY_UNROLL(8)
    for (int i = 0; i < count; i += lanes) {
        std::array<std::uint8_t, 8> bytes;
        hn::StoreMaskBits(Floats(), test(first + i), bytes.data());
        std::uint16_t word = 0;
        std::memcpy(&word, bytes.data(), lanes > 8 ? 2 : 1);
        bits |= std::uint32_t{word} << i;
    }
    return bits;
}

/// The nearest station at or upwind of `from` that is no higher than a level, or -1.
HWY_INLINE int last_at_most(const Stations& values, int from, float level) {
    for (; from >= 0; from -= block) {
        const int first = std::max(0, from - block + 1);
        const std::uint32_t bits =
            block_bits(first, [&](int i) HWY_ATTR { return hn::Le(lanes_at(values, i), lanes_of(level)); })
            << (31 - (from - first));
        if (bits != 0) {
            return from - std::countl_zero(bits);
        }
    }
    return -1;
}

/// The nearest station at or downwind of `from` that is no lower than a level. @pre there is one
HWY_INLINE int first_at_least(const Stations& values, int from, float level) {
    for (;; from += block) {
        const std::uint32_t bits =
            block_bits(from, [&](int i) HWY_ATTR { return hn::Ge(lanes_at(values, i), lanes_of(level)); });
        if (bits != 0) {
            return from + std::countr_zero(bits);
        }
    }
}

/// The greatest value from station `from` downwind as far as s = `until`.
template <typename Values>
HWY_INLINE float greatest_until(const Values& values, int from, float until) {
    const auto lanes = static_cast<int>(hn::Lanes(Floats()));
    const FloatLanes own = lanes_of(values[from]);
    FloatLanes most = own;
    do {
        HWY_UNROLL(8)
        for (int i = from; i < from + block; i += lanes) {
            most = hn::Max(most,
                           hn::IfThenElse(hn::Le(lanes_at(reachable, i), lanes_of(until)), lanes_at(values, i), own));
        }
        from += block;
    } while (reachable[from] <= until);
    return hn::GetLane(hn::MaxOfLanes(Floats(), most));
}

/// The least value from station `from` downwind as far as s = `until`.
HWY_INLINE float least_until(const Stations& values, int from, float until) {
    const auto lanes = static_cast<int>(hn::Lanes(Floats()));
    const FloatLanes own = lanes_of(values[from]);
    FloatLanes least = own;
    do {
        HWY_UNROLL(8)
        for (int i = from; i < from + block; i += lanes) {
            least = hn::Min(least,
                            hn::IfThenElse(hn::Le(lanes_at(reachable, i), lanes_of(until)), lanes_at(values, i), own));
        }
        from += block;
    } while (reachable[from] <= until);
    return hn::GetLane(hn::MinOfLanes(Floats(), least));
}

/// The least value from station `from` upwind as far as s = `since`.
HWY_INLINE float least_since(const Stations& values, int from, float since) {
    const auto lanes = static_cast<int>(hn::Lanes(Floats()));
    const FloatLanes own = lanes_of(values[from]);
    const FloatLanes until = lanes_of(reachable[from]);
    FloatLanes least = own;
    do {
        from = std::max(0, from - block);
        HWY_UNROLL(8)
        for (int i = from; i < from + block; i += lanes) {
            const FloatLanes s = lanes_at(reachable, i);
            least = hn::Min(
                least, hn::IfThenElse(hn::And(hn::Ge(s, lanes_of(since)), hn::Le(s, until)), lanes_at(values, i), own));
        }
    } while (from > 0 && reachable[from] > since);
    return hn::GetLane(hn::MinOfLanes(Floats(), least));
}

/// Whether any value from station `from` downwind as far as s = `until` is below a level.
HWY_INLINE bool any_below_until(const Stations& values, int from, float until, float level) {
    std::uint32_t bits = 0;
    do {
        bits = block_bits(from, [&](int i) HWY_ATTR {
            return hn::And(hn::Le(lanes_at(reachable, i), lanes_of(until)),
                           hn::Lt(lanes_at(values, i), lanes_of(level)));
        });
        from += block;
    } while (reachable[from] <= until && bits == 0);
    return bits != 0;
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
