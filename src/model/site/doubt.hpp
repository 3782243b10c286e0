#pragma once

#include "base/value.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// A doubt matters if it moves a speed by this many m/s, or a coefficient by this share of the smaller value.
inline constexpr double notable_speed = 1;
inline constexpr double notable_share = 0.05;

/// A result that a doubt may move.
struct Doubted {
    std::string_view column; ///< "wind_zone"
    std::string_view words;  ///< "wind zone"
    std::string_view unit = {};
};

/// One result as it is reported, and as it would be on the other side of a doubt: two numbers, or two classes.
struct Shift {
    Doubted doubted;
    double value = no_value;
    double other = no_value;
    std::string_view name;
    std::string_view other_name;
    int decimals = 0;

    [[nodiscard]] bool is_number() const { return known(value); }
};

/// The results of one site on both sides of a doubt. Only those that differ enough to matter are kept, and of two for
/// one column the first. In each call the reported result comes first. Views must outlive the site's result.
class Doubt {
public:
    /// A zone or class. An empty one is no result, and is passed over, as is an unknown number.
    Doubt& band(const Doubted& doubted, std::string_view name, std::string_view other);
    Doubt& speed(const Doubted& doubted, double value, double other);
    /// Likewise a load or any other quantity.
    Doubt& coefficient(const Doubted& doubted, double value, double other);
    Doubt& add(const Doubt& more);

    [[nodiscard]] bool matters() const { return !shifts_.empty(); }
    [[nodiscard]] const std::vector<Shift>& shifts() const { return shifts_; }

    /// "wind_zone=High (or Medium), vsit_max=38.2 (or 36.1)"
    [[nodiscard]] std::string brief() const;
    /// "The wind zone could be Medium, not High; the largest site speed could be 36.1 m/s, not 38.2."
    [[nodiscard]] std::string words() const;

private:
    void keep(const Shift& shift);

    std::vector<Shift> shifts_;
};

} // namespace sitehazard
