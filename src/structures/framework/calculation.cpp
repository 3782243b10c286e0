#include "structures/framework/calculation.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sitehazard {

namespace {

std::string rounded_value(const Quantity& quantity, double number) {
    const bool is_nbs = quantity.unit == "%" && (quantity.key.ends_with("nbs") || quantity.key.starts_with("nbs"));
    return is_nbs ? rounded_nbs(number) : rounded(number, quantity.unit);
}

} // namespace

std::string rounded(double number, std::string_view unit) {
    constexpr double noise = 1e-9;
    constexpr int most_decimals = 7;
    if (!std::isfinite(number)) {
        return {};
    }
    // 9.996 has the figures of 10.0.
    const int magnitude = number == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(number) * 1.0005)));
    const bool is_factor = (unit.empty() || unit == "g") && magnitude < 1;
    const int decimals = std::clamp(2 - magnitude, is_factor ? 3 : 0, most_decimals);
    std::string text = fmt::format("{:.{}f}", number, decimals);
    if (text.find_first_not_of("-0.") == std::string::npos) {
        return "0";
    }
    if (decimals > 0 && std::abs(std::remainder(number, std::pow(10.0, -decimals))) < noise * std::abs(number)) {
        text.erase(text.find_last_not_of('0') + 1);
        text.erase(text.find_last_not_of('.') + 1);
    }
    return text;
}

std::string rounded_nbs(double nbs) {
    constexpr double noise = 1e-9; // as the grades allow
    return nbs + noise < 1 ? fmt::format("{:g}", std::floor(100 * nbs + noise) / 100)
                           : fmt::format("{:.0f}", std::floor(nbs + noise));
}

std::string Quantity::path() const {
    std::string text;
    for (const Place& place : within) {
        text += place.list + "." + (place.row.empty() ? "" : place.row + ".");
    }
    return text + key;
}

std::string Quantity::shown() const {
    if (!known(number)) {
        return word;
    }
    return source <= Source::given ? fmt::format("{:.12g}", number) : rounded_value(*this, number);
}

std::string Quantity::remark() const {
    std::string text;
    if (source == Source::imposed) {
        text = "overridden";
    } else if (source == Source::given && !is_input) {
        text = "given";
    } else if (source == Source::column) {
        text = "from a column";
    } else if (source == Source::overrides || source == Source::footprint || source == Source::site) {
        text = fmt::format("from the {}", origin_name(source));
    } else if (source == Source::defaults || source == Source::built_in) {
        text = "default";
    }
    if (known(replaced)) {
        append_item(text, "was " + rounded_value(*this, replaced), "; ");
    }
    if (!reason.empty()) {
        append_item(text, reason, "; ");
    }
    return text;
}

} // namespace sitehazard
