#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace sitehazard::testing {

/// The hill method of docs/wind.md, step by step and as slowly as it reads. It shares no code with the program.
class PlainProfile {
public:
    template <typename Height>
    explicit PlainProfile(Height height_at) {
        for (double d = 0; d < 5000;) {
            d = std::min(5000.0, d + std::max(10.0, 0.02 * d));
            s_.insert(s_.begin(), -d);
            s_.push_back(d);
        }
        s_.insert(s_.begin() + static_cast<long>(s_.size() / 2), 0);
        for (const double s : s_) {
            p_.push_back(height_at(s));
            q_.push_back(p_.back() - 0.0499 * s);
        }
    }

    [[nodiscard]] double mh(double z) const {
        double best = 1;
        for (int i = 1; i + 1 < size(); ++i) {
            if (q_[i] > q_[i - 1] && q_[i] >= q_[i + 1]) {
                best = std::max(best, of_crest(i, z));
            }
        }
        return best;
    }

private:
    [[nodiscard]] int size() const { return static_cast<int>(s_.size()); }

    [[nodiscard]] double lu(int crest, double h) const {
        int i = crest;
        while (p_[i] > p_[crest] - h / 2) {
            --i;
        }
        return s_[crest] - std::lerp(s_[i], s_[i + 1], (p_[crest] - h / 2 - p_[i]) / (p_[i + 1] - p_[i]));
    }

    /// The station with the greatest sign x value within a distance of one, downwind if it is positive.
    [[nodiscard]] int extreme(const std::vector<double>& values, int from, double distance, double sign) const {
        int best = from;
        for (int i = from; i >= 0 && i < size() && std::abs(s_[i] - s_[from]) <= std::abs(distance);
             i += distance > 0 ? 1 : -1) {
            best = sign * values[i] > sign * values[best] ? i : best;
        }
        return best;
    }

    [[nodiscard]] double of_crest(int crest, double z) const {
        int toe = crest;
        for (int i = crest; i >= 0 && q_[i] <= q_[crest]; --i) {
            toe = q_[i] < q_[toe] ? i : toe;
        }
        double h = p_[crest] - p_[toe];
        double l = lu(crest, h);
        const double scale = std::max(0.0, 1 - (q_[extreme(q_, crest, l, 1)] - q_[crest]) / (h / 4));
        toe = extreme(p_, toe, -l / 2, -1);
        if (const int top = extreme(p_, crest, l, 1); p_[top] - p_[extreme(p_, top, 2 * l, -1)] > h / 4) {
            crest = top;
        }
        h = p_[crest] - p_[toe];
        l = lu(crest, h);
        if (h < 10 || h / (2 * l) < 0.05) {
            return 1;
        }
        const double d = std::max(3.6 * l, 4 * h);
        const bool escarpment = p_[crest] - p_[extreme(p_, crest, d, -1)] <= 0.05 * d;
        const double x = -s_[crest];
        const double l1 = std::max(0.36 * l, 0.4 * h);
        const double l2 = escarpment && x > 0 ? 10 * l1 : 4 * l1;
        const bool peak = h / (2 * l) > 0.45 && x >= -10 && x <= h / 4 && z <= h / 10;
        return 1 + scale * (peak ? 0.71 : h / (3.5 * (z + l1))) * std::max(0.0, 1 - std::abs(x) / l2);
    }

    std::vector<double> s_, p_, q_;
};

} // namespace sitehazard::testing
