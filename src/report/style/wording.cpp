#include "report/style/wording.hpp"

#include "base/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstdio>

namespace sitehazard {

std::string fixed_number(double value, int decimals) {
    if (!known(value)) {
        return std::string(no_value_mark);
    }
    std::string text = fmt::format("{:.{}f}", value, decimals);
    return text.find_first_not_of("-0.") == std::string::npos && text.starts_with('-') ? text.substr(1) : text;
}

std::string short_number(double value) {
    std::string text = fixed_number(value, 4);
    if (text.find('.') != std::string::npos) {
        text.erase(text.find_last_not_of('0') + 1);
        text.erase(text.find_last_not_of('.') + 1);
    }
    return text;
}

double round_step(double least) {
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    for (const double multiple : {1.0, 2.0, 5.0}) {
        if (multiple * power >= least) {
            return multiple * power;
        }
    }
    return 10 * power;
}

double round_step_below(double most) {
    const double decade = std::pow(10, std::floor(std::log10(most)));
    return decade * (most >= 5 * decade ? 5 : (most >= 2 * decade ? 2 : 1));
}

std::string counted(std::size_t count, std::string_view noun) {
    std::string text = std::to_string(count);
    for (std::size_t end = text.size(); end > 3; end -= 3) {
        text.insert(end - 3, ",");
    }
    return noun.empty() ? text : fmt::format("{} {}{}", text, noun, count == 1 ? "" : "s");
}

std::string share_text(std::size_t part, std::size_t whole) {
    const double percent = part == 0 ? 0 : 100.0 * static_cast<double>(part) / static_cast<double>(whole);
    if (part > 0 && part < whole && (percent < 1 || percent > 99)) {
        return percent < 1 ? "<1\u00a0%" : ">99\u00a0%";
    }
    return fmt::format("{:.0f}\u00a0%", percent);
}

std::string date_text(std::string_view time) {
    constexpr std::array months{"January", "February", "March",     "April",   "May",      "June",
                                "July",    "August",   "September", "October", "November", "December"};
    unsigned year = 0;
    unsigned month = 0;
    unsigned day = 0;
    std::string text(time);
    if (std::sscanf(text.c_str(), "%4u-%2u-%2u", &year, &month, &day) != 3 || month < 1 || month > months.size()) {
        return text;
    }
    return fmt::format("{} {} {}", day, months[month - 1], year);
}

std::string heading_of(std::string_view name) {
    std::string text(name);
    std::replace(text.begin(), text.end(), '_', ' ');
    if (!text.empty()) {
        text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    }
    return text;
}

std::string without_controls(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
    return text;
}

int decimals_of(std::string_view column, std::string_view unit) {
    if (unit == "years" || column == "vs30") {
        return 0;
    }
    if (unit == "m/s" || unit == "m" || unit == "km" || unit == "kN") {
        return 1;
    }
    if (unit == "degrees") {
        return 6;
    }
    return unit == "kPa" || unit == "s" || column.starts_with("tc_") ? 2 : 3;
}

} // namespace sitehazard
