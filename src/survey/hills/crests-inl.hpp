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

/// Sets q, and the stations at which it turns. Troughs and crests alternate, starting with a trough.
HWY_INLINE int turning_points(const Stations& p, float tilt, Stations& q,
                              std::array<int, 2 * Stations{}.size()>& turns) {
    HWY_UNROLL(48)
    for (int i = 0; i < static_cast<int>(q.size()); i += static_cast<int>(hn::Lanes(Floats()))) {
        hn::Store(hn::Sub(lanes_at(p, i), hn::Mul(lanes_of(tilt), lanes_at(station_distances, i))), Floats(), &q[i]);
    }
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

    /// Lists the crests that pass a test, and returns how many do. `test` gives the mask of those from a crest on.
    template <typename Test>
    HWY_INLINE int choose(Test test, List<int>& chosen) const {
        const auto listed = [&](int i) HWY_ATTR { return hn::And(hn::FirstN(Floats(), count - i), test(i)); };
        int found = 0;
        for (int i = 0; i < count; i += static_cast<int>(hn::Lanes(Floats()))) {
            for (std::uint32_t bits = block_bits<1>(i, listed); bits != 0; bits &= bits - 1) {
                chosen[found++] = i + std::countr_zero(bits);
            }
        }
        return found;
    }
};

HWY_INLINE void find_crests(const Stations& p, float tilt, Stations& q, Crests& found) {
    const Stations& s = station_distances;
    constexpr float far = 1e6;
    std::array<int, 2 * Stations{}.size()> turns;
    found.count = turning_points(p, tilt, q, turns) / 2;

    // `standing` holds the crests that nothing since has overtopped. A new crest inherits the toes of those it
    // overtops.
    struct Standing {
        float q;
        float s;
        float toe_q;
        int toe;
    };
    std::array<Standing, profile_size / 2 + 2> standing;
    Standing* last = standing.data();
    *last = {std::numeric_limits<float>::infinity(), -far, 0, 0};
    float lowest_q = far;
    for (int i = 0; i < found.count; ++i) {
        const int crest = turns[2 * i + 1];
        int toe = turns[2 * i];
        float toe_q = q[toe];
        lowest_q = std::min(lowest_q, toe_q);
        for (; last->q <= q[crest]; --last) {
            toe += (last->toe - toe) * static_cast<int>(last->toe_q < toe_q);
            toe_q = std::min(toe_q, last->toe_q);
        }
        found.crest[i] = crest;
        found.toe[i] = toe;
        found.crest_s[i] = s[crest];
        found.toe_s[i] = s[toe];
        found.crest_p[i] = p[crest];
        found.toe_p[i] = p[toe];
        found.overtopped_s[i] = last->s;
        found.lowest_q[i] = lowest_q;
        *++last = {q[crest], s[crest], toe_q, toe};
    }
}

} // namespace sitehazard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
