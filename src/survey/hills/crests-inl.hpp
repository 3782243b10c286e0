// The crests of a profile, for a source that Highway compiles once for each instruction set.
#if defined(SITEHAZARD_CRESTS) == defined(HWY_TARGET_TOGGLE)
#ifdef SITEHAZARD_CRESTS
#undef SITEHAZARD_CRESTS
#else
#define SITEHAZARD_CRESTS
#endif

#include "standards/wind/multipliers.hpp"
#include "survey/hills/station_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sitehazard::HWY_NAMESPACE {

// p is the ground, and q the ground tilted so that what is too gentle to be a hill runs downhill.

/// A shade under the gentlest hill, so that rounding cannot break a slope that lies exactly on it into false crests.
constexpr float tilt_for(HillReading reading) {
    return static_cast<float>(gentlest_hill_slope * (1 - sampling_doubt(reading).share) - 1e-4);
}

/// Lists the stations at which q turns. Troughs and crests alternate, starting with a trough.
HWY_INLINE int turning_points(const Tilted& q, std::array<int, 2 * Stations{}.size()>& turns) {
    const auto rises_after = [&q](int i) HWY_ATTR { return hn::Gt(lanes_at(q, i + 1), lanes_at(q, i)); };
    constexpr int half_word = 32;
    constexpr std::uint64_t last_bit = std::uint64_t{1} << 63U; // spares countr_zero a branch for 0
    int count = 0;
    std::uint64_t rose = 0;
    HWY_UNROLL(6)
    for (int first = 0; first < profile_size; first += 2 * half_word) {
        std::uint64_t rising = block_bits<half_word>(first, rises_after);
        if (first + half_word < profile_size) {
            rising |= std::uint64_t{block_bits<half_word>(first + half_word, rises_after)} << half_word;
        } else {
            rising &= (std::uint64_t{1} << ((profile_size - 1) % (2 * half_word))) - 1;
        }
        std::uint64_t changes = rising ^ (rising << 1U | rose);
        rose = rising >> 63U;
        // Eight at a time, whether or not there are so many: a loop that ends on the data is slower.
        int* next = &turns[count];
        count += std::popcount(changes);
        do {
            HWY_UNROLL(8)
            for (int i = 0; i < 8; ++i, changes &= changes - 1) {
                *next++ = first + std::countr_zero(changes | last_bit);
            }
        } while (changes != 0);
    }
    // Ground that still climbs at the end of the profile has shown no crest.
    return count > 0 && turns[count - 1] == profile_size - 1 ? count - 2 : count;
}

/// The crests of a profile, each with its toe, and what is needed to bound its M_h.
struct Crests {
    template <typename T>
    struct alignas(64) List : std::array<T, Stations{}.size() / 2> {};

    int count = 0;
    List<int> crest;
    List<int> toe;
    List<float> crest_s;
    List<float> toe_s;
    List<float> crest_p;
    List<float> toe_p;
    List<float> overtopped_s; ///< of the nearest crest upwind that is higher in q
    List<float> lowest_q;     ///< anywhere upwind

    /// A vector of one list from crest `first` on, with 0 past the last crest.
    [[nodiscard]] HWY_INLINE FloatLanes lanes(const List<float>& list, int first) const {
        return hn::IfThenElseZero(hn::FirstN(Floats(), count - first), hn::Load(Floats(), &list[first]));
    }

    /// One bit for each lane of a mask that stands for a crest, from crest `first` on.
    [[nodiscard]] HWY_INLINE std::uint32_t bits_of(hn::Mask<Floats> mask, int first) const {
        return block_bits<1>(first, [&](int i) HWY_ATTR { return hn::And(hn::FirstN(Floats(), count - i), mask); });
    }
};

/// A crest's toe is the lowest trough since the last crest that is higher. All the crests of a vector look for theirs
/// together, since a search for one at a time would end where the processor cannot foresee.
HWY_INLINE void find_crests(const Tilted& q, Crests& found) {
    const Floats df;
    const hn::RebindToSigned<Floats> di;
    const Stations& s = station_distances;
    const Stations& p = *q.heights;
    constexpr float far = 1e6;
    std::array<int, 2 * Stations{}.size()> turns;
    found.count = turning_points(q, turns) / 2;
    Crests::List<float> crest_q;
    Crests::List<float> trough_q;
    for (int i = 0; i < found.count; ++i) {
        const int crest = turns[2 * i + 1];
        found.crest[i] = crest;
        found.crest_s[i] = s[crest];
        found.crest_p[i] = p[crest];
        crest_q[i] = q[crest];
        trough_q[i] = q[turns[2 * i]];
    }
    const auto lanes = static_cast<int>(hn::Lanes(df));
    for (int first = 0; first < found.count; first += lanes) {
        const FloatLanes own_q = found.lanes(crest_q, first);
        const FloatLanes own_s = found.lanes(found.crest_s, first);
        FloatLanes toe = hn::Zero(df); // the bits of its station
        FloatLanes toe_s = toe;
        FloatLanes toe_p = toe;
        FloatLanes toe_q = lanes_of(far);
        FloatLanes lowest_q = toe_q;
        FloatLanes overtopped_s = lanes_of(-far);
        for (int i = 0; i < std::min(found.count, first + lanes); ++i) {
            const int trough = turns[2 * i];
            const auto upwind = hn::Le(lanes_of(found.crest_s[i]), own_s);
            const FloatLanes level = hn::IfThenElse(upwind, lanes_of(trough_q[i]), lanes_of(2 * far));
            const auto lower = hn::Le(level, toe_q);
            const auto overtops = hn::And(upwind, hn::Gt(lanes_of(crest_q[i]), own_q));
            toe = hn::IfThenElse(lower, hn::BitCast(df, hn::Set(di, trough)), toe);
            toe_s = hn::IfThenElse(lower, lanes_of(s[trough]), toe_s);
            toe_p = hn::IfThenElse(lower, lanes_of(p[trough]), toe_p);
            toe_q = hn::IfThenElse(overtops, lanes_of(far), hn::Min(toe_q, level));
            lowest_q = hn::Min(lowest_q, level);
            overtopped_s = hn::IfThenElse(overtops, lanes_of(found.crest_s[i]), overtopped_s);
        }
        hn::Store(hn::BitCast(di, toe), di, &found.toe[first]);
        hn::Store(toe_s, df, &found.toe_s[first]);
        hn::Store(toe_p, df, &found.toe_p[first]);
        hn::Store(overtopped_s, df, &found.overtopped_s[first]);
        hn::Store(lowest_q, df, &found.lowest_q[first]);
    }
}

/// The most that measuring can make of the hills of some crests.
struct HillBounds {
    FloatLanes span;        ///< from toe to crest. The crest moves less than this downwind
    FloatLanes height;      ///< H
    FloatLanes half_length; ///< L_u
};

HWY_INLINE HillBounds bounds_of(const Crests& crests, int first, float tilt) {
    const auto load = [&](const Crests::List<float>& list) HWY_ATTR { return crests.lanes(list, first); };
    const FloatLanes toe_s = load(crests.toe_s);
    const FloatLanes crest_p = load(crests.crest_p);
    const FloatLanes toe_p = load(crests.toe_p);
    const FloatLanes span = hn::Sub(load(crests.crest_s), toe_s); // L_u is less than this, so far

    // The toe moves up to L_u / 2 upwind. Only behind a higher crest can it find ground much lower than its own.
    const auto overtopped = hn::Lt(hn::Sub(toe_s, load(crests.overtopped_s)), times(0.5F, span));
    const FloatLanes foot_p =
        hn::Sub(hn::IfThenElse(overtopped, hn::Add(load(crests.lowest_q), times(tilt, toe_s)), toe_p),
                hn::Add(times(tilt / 2, span), lanes_of(0.01F)));

    // The crest moves up to L_u downwind, and climbs less than H / 4 in q, or the feature is dropped.
    const FloatLanes top_p = hn::Add(hn::Add(crest_p, times(0.25F, hn::Sub(crest_p, toe_p))), times(tilt, span));
    return {span, hn::Sub(top_p, foot_p), hn::Mul(hn::IfThenElse(overtopped, lanes_of(2.5F), lanes_of(2)), span)};
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
