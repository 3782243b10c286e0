#include "survey/hills.hpp"

#include "standards/wind_multipliers.hpp"
#include "survey/profile_kernels.hpp"

#include <bit>

namespace sitehazard {
namespace {

constexpr auto tilt = static_cast<float>(gentlest_hill_slope);

/// A sharp crest can lie a step upwind of the station that shows it, m.
constexpr double crest_doubt = 10;

/// Measures the features of one profile. p is the ground, and q the ground tilted by the threshold slope.
class Measurer {
public:
    Measurer(const Stations& p, const Stations& q, const HillSearch& search)
        : s_(station_distances()), p_(p), q_(q), search_(search) {}

    [[nodiscard]] ProfileHill measure(int toe, int crest, double to_beat) const {
        const float first_height = p_[crest] - p_[toe];
        const float first_length = half_length(toe, crest);

        // A step on a larger slope fades out as the ground behind it climbs on.
        float climb = 0;
        int top = crest;
        for (int i = crest + 1; i < profile_size && s_[i] <= s_[crest] + first_length; ++i) {
            climb = std::max(climb, q_[i] - q_[crest]);
            top = p_[i] > p_[top] ? i : top;
        }
        const double weight = 1 - climb / (first_height / 4);
        if (!(weight > 0)) {
            return {};
        }

        // A rounded hill reaches below its toe and above its crest.
        int foot = toe;
        for (int i = toe - 1; i >= 0 && s_[i] >= s_[toe] - first_length / 2; --i) {
            foot = p_[i] < p_[foot] ? i : foot;
        }
        if (top != crest && !falls(top, first_height / 4, 2 * first_length)) {
            top = crest;
        }
        const float height = p_[top] - p_[foot];
        if (height < search_.min_hill_height) {
            return {};
        }
        Hill hill{height, foot == toe && top == crest ? first_length : half_length(foot, top), -s_[top], true};

        // An escarpment never gives less than a ridge, so most features are dismissed before the long look downwind.
        const auto multiplier = [&] { return 1 + weight * (hill_multiplier(hill, search_.z, crest_doubt) - 1); };
        if (multiplier() <= to_beat) {
            return {};
        }
        const auto reach = static_cast<float>(std::max(3.6 * hill.half_length, 4 * hill.height));
        hill.escarpment = !falls(top, tilt * reach, reach);
        return {multiplier(), hill, foot, top};
    }

private:
    /// L_u: from the crest upwind to where the ground is halfway down to the toe.
    [[nodiscard]] float half_length(int toe, int crest) const {
        const float level = (p_[crest] + p_[toe]) / 2;
        int i = crest - 1;
        while (i > toe && p_[i] > level) {
            --i;
        }
        return s_[crest] - s_[i] - (s_[i + 1] - s_[i]) * (level - p_[i]) / (p_[i + 1] - p_[i]);
    }

    /// Whether any ground within `reach` downwind of a station lies more than `drop` below it.
    [[nodiscard]] bool falls(int from, float drop, float reach) const {
        for (int i = from + 1; i < profile_size && s_[i] <= s_[from] + reach; ++i) {
            if (p_[i] < p_[from] - drop) {
                return true;
            }
        }
        return false;
    }

    const Stations& s_;
    const Stations& p_;
    const Stations& q_;
    const HillSearch& search_;
};

/// The stations at which q turns. Troughs and crests alternate, starting with a trough.
int turning_points(const StationBits& rising, std::array<int, profile_size>& turns) {
    int count = 0;
    for (std::size_t word = 0; word < rising.size(); ++word) {
        const std::uint64_t next = rising[word] >> 1U | (word + 1 < rising.size() ? rising[word + 1] << 63U : 0);
        for (std::uint64_t changes = rising[word] ^ next; changes != 0; changes &= changes - 1) {
            turns[count++] = static_cast<int>(word * 64) + std::countr_zero(changes);
        }
    }
    // Ground that still climbs at the end of the profile has shown no crest.
    return count > 0 && turns[count - 1] == profile_size - 1 ? count - 2 : count;
}

} // namespace

ProfileHill governing_hill(const Stations& heights, const HillSearch& search, double to_beat) {
    Stations q;
    StationBits rising;
    tilt_profile(heights, tilt, q, rising);
    std::array<int, profile_size> turns;
    const int turn_count = turning_points(rising, turns);

    // Crests that nothing since has overtopped, each with its toe. A new crest inherits the toes of those it overtops.
    struct Crest {
        int station;
        int toe;
    };
    std::array<Crest, profile_size / 2 + 1> standing;
    std::size_t depth = 0;

    const Measurer measurer(heights, q, search);
    ProfileHill best;
    for (int turn = 0; turn + 1 < turn_count; turn += 2) {
        Crest crest{turns[turn + 1], turns[turn]};
        for (; depth > 0 && q[standing[depth - 1].station] <= q[crest.station]; --depth) {
            const int toe = standing[depth - 1].toe;
            crest.toe = q[toe] < q[crest.toe] ? toe : crest.toe;
        }
        standing[depth++] = crest;
        if (const ProfileHill hill = measurer.measure(crest.toe, crest.station, to_beat); hill.mh > to_beat) {
            best = hill;
            to_beat = hill.mh;
        }
    }
    return best;
}

} // namespace sitehazard
