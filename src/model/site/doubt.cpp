#include "model/site/doubt.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace sitehazard {
namespace {

/// So that a difference of exactly the limit counts, however it was rounded.
constexpr double limit_slack = 1 - 1e-9;

} // namespace

void Doubt::keep(const Shift& shift) {
    const auto is_same = [&shift](const Shift& one) { return one.doubted.column == shift.doubted.column; };
    if (std::none_of(shifts_.begin(), shifts_.end(), is_same)) {
        constexpr std::size_t usual_count = 3;
        shifts_.reserve(usual_count);
        shifts_.push_back(shift);
    }
}

Doubt& Doubt::band(const Doubted& doubted, std::string_view name, std::string_view other) {
    if (!name.empty() && !other.empty() && name != other) {
        keep({.doubted = doubted, .name = name, .other_name = other});
    }
    return *this;
}

Doubt& Doubt::speed(const Doubted& doubted, double value, double other) {
    if (std::abs(value - other) >= limit_slack * notable_speed) {
        keep({.doubted = doubted, .value = value, .other = other, .decimals = 1});
    }
    return *this;
}

Doubt& Doubt::coefficient(const Doubted& doubted, double value, double other) {
    const double least = std::min(value, other);
    if (value != other && std::abs(value - other) >= limit_slack * notable_share * least) {
        keep({.doubted = doubted, .value = value, .other = other, .decimals = least < 0.2 ? 3 : 2});
    }
    return *this;
}

Doubt& Doubt::add(const Doubt& more) {
    for (const Shift& shift : more.shifts_) {
        keep(shift);
    }
    return *this;
}

std::string Doubt::brief() const {
    std::string text;
    for (const Shift& shift : shifts_) {
        text += text.empty() ? "" : ", ";
        if (shift.is_number()) {
            fmt::format_to(std::back_inserter(text), "{}={:.{}f} (or {:.{}f})", shift.doubted.column, shift.value,
                           shift.decimals, shift.other, shift.decimals);
        } else {
            fmt::format_to(std::back_inserter(text), "{}={} (or {})", shift.doubted.column, shift.name,
                           shift.other_name);
        }
    }
    return text;
}

std::string Doubt::words() const {
    std::string text;
    for (const Shift& shift : shifts_) {
        const Doubted& doubted = shift.doubted;
        const std::string sides =
            shift.is_number() ? fmt::format("{:.{}f}{}{}, not {:.{}f}", shift.other, shift.decimals,
                                            doubted.unit.empty() ? "" : " ", doubted.unit, shift.value, shift.decimals)
                              : fmt::format("{}, not {}", shift.other_name, shift.name);
        append_item(text, fmt::format("{} {} could be {}", text.empty() ? "The" : "the", doubted.words, sides), "; ");
    }
    return text.empty() ? text : text + ".";
}

} // namespace sitehazard
