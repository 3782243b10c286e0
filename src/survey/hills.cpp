#include "survey/hills.hpp"

#include "standards/wind_multipliers.hpp"
#include "survey/profile_kernels.hpp"

#include <bit>

namespace sitehazard {
namespace {

constexpr const Stations& s = station_distances;

/// A shade under the threshold, so that rounding cannot break a slope that lies exactly on it into false crests.
constexpr auto tilt = static_cast<float>(gentlest_hill_slope - 1e-4);

/// A sharp crest can lie a step upwind of the station that shows it, m.
constexpr double crest_doubt = 10;

/// A crest, its toe, and the most that it could add to M_h.
struct Candidate {
    int crest;
    int toe;
    float most;
};

/// Measures the features of one profile. p is the ground, and q the ground tilted by the threshold slope.
class Measurer {
public:
    Measurer(const Stations& p, const Stations& q, const HillSearch& search) : p_(p), q_(q), search_(search) {}

    [[nodiscard]] ProfileHill measure(int toe, int crest, double to_beat) const {
        const float first_height = p_[crest] - p_[toe];
        const float first_length = half_length(toe, crest);

        // A step on a larger slope fades out as the ground behind it climbs on.
        const float behind = s[crest] + first_length;
        const double weight = 1 - (greatest(q_, crest, behind) - q_[crest]) / (first_height / 4);
        if (!(weight > 0)) {
            return {};
        }

        // A rounded hill reaches below its toe and above its crest.
        int foot = toe;
        for (int i = toe - 1; i >= 0 && s[i] >= s[toe] - first_length / 2; --i) {
            foot = p_[i] < p_[foot] ? i : foot;
        }
        int top = crest;
        for (const float highest = greatest(p_, crest, behind); p_[top] != highest;) {
            ++top;
        }
        if (top != crest && !falls(top, first_height / 4, 2 * first_length)) {
            top = crest;
        }
        const float height = p_[top] - p_[foot];
        if (height < search_.min_hill_height) {
            return {};
        }
        Hill hill{height, foot == toe && top == crest ? first_length : half_length(foot, top), -s[top], true};

        // An escarpment never gives less than a ridge, so most features are dismissed before the long look downwind.
        const auto multiplier = [&] { return 1 + weight * (hill_multiplier(hill, search_.z, crest_doubt) - 1); };
        if (multiplier() <= to_beat) {
            return {};
        }
        const auto reach = static_cast<float>(std::max(3.6 * hill.half_length, 4 * hill.height));
        hill.escarpment = !falls(top, static_cast<float>(gentlest_hill_slope) * reach, reach);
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
        return s[crest] - s[i] - (s[i + 1] - s[i]) * (level - p_[i]) / (p_[i + 1] - p_[i]);
    }

    /// Whether any ground within `reach` downwind of a station lies more than `drop` below it.
    [[nodiscard]] bool falls(int from, float drop, float reach) const {
        return any_below(p_, from + 1, s[from] + reach, p_[from] - drop);
    }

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

/// Bounds what measuring a crest could give, so that most need no measuring. `overtopped_at` is the station of the
/// nearest crest upwind that is higher in q, or -1.
float most_gain(const Stations& p, Candidate candidate, int overtopped_at, const HillSearch& search) {
    constexpr float unbounded = 1;
    const float span = s[candidate.crest] - s[candidate.toe]; // L_u is less than this
    // The toe moves up to L_u / 2 upwind. Only behind a higher crest can it find ground much lower than its own.
    float lowest = p[candidate.toe] - tilt * span / 2;
    float longest = 2 * span;
    if (overtopped_at >= 0 && s[candidate.toe] - s[overtopped_at] < span / 2) {
        for (int i = overtopped_at; i >= 0 && s[i] >= s[candidate.toe] - span / 2; --i) {
            lowest = std::min(lowest, p[i]);
        }
        longest = 2.5F * span;
    }
    // The crest moves up to L_u downwind, and climbs less than H / 4 in q, or the feature is dropped.
    const float height =
        1.001F * (p[candidate.crest] + (p[candidate.crest] - p[candidate.toe]) / 4 + tilt * span - lowest);
    // H / (3.5 L1) (1 - x / L2) is greatest where L2 = 2 x, if L1 can be that long. It bounds the peak zone too.
    const bool site_is_upwind = s[candidate.crest] > 0;
    const float x = site_is_upwind ? s[candidate.crest] : -s[candidate.crest] - span;
    const float l2_over_l1 = site_is_upwind ? 4 : 10;
    const float l1 = std::min(std::max(0.36F * longest, 0.4F * height), 2 * x / l2_over_l1);
    const float gain = x > 0 ? height / (3.5F * l1) * (1 - x / (l2_over_l1 * l1)) : unbounded;
    return height < search.min_hill_height ? 0 : gain;
}

} // namespace

ProfileHill governing_hill(const Stations& heights, const HillSearch& search, double to_beat) {
    Stations q;
    StationBits rising;
    tilt_profile(heights, tilt, q, rising);
    std::array<int, profile_size> turns;
    const int turn_count = turning_points(rising, turns);

    // `standing` holds the crests that nothing since has overtopped. A new crest inherits the toes of those it
    // overtops.
    std::array<Candidate, profile_size / 2 + 1> standing;
    std::array<Candidate, profile_size / 2 + 1> candidates;
    std::size_t depth = 0;
    std::size_t count = 0;
    for (int turn = 0; turn + 1 < turn_count; turn += 2) {
        Candidate next{turns[turn + 1], turns[turn], 0};
        for (; depth > 0 && q[standing[depth - 1].crest] <= q[next.crest]; --depth) {
            const int toe = standing[depth - 1].toe;
            next.toe = q[toe] < q[next.toe] ? toe : next.toe;
        }
        next.most = most_gain(heights, next, depth > 0 ? standing[depth - 1].crest : -1, search);
        standing[depth++] = next;
        candidates[count] = next;
        count += 1.0 + next.most > to_beat ? 1 : 0;
    }

    const Measurer measurer(heights, q, search);
    ProfileHill best;
    while (count > 0) {
        Candidate& next = *std::max_element(candidates.begin(), candidates.begin() + count,
                                            [](const Candidate& a, const Candidate& b) { return a.most < b.most; });
        if (1.0 + next.most <= to_beat) {
            break;
        }
        if (const ProfileHill hill = measurer.measure(next.toe, next.crest, to_beat); hill.mh > to_beat) {
            best = hill;
            to_beat = hill.mh;
        }
        next = candidates[--count];
    }
    return best;
}

} // namespace sitehazard
