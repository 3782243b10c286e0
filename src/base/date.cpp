#include "base/date.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <vector>

namespace sitehazard {
namespace {

/// The runs of digits and of letters, up to any time of day.
std::vector<std::string> date_parts(std::string_view text) {
    std::vector<std::string> parts;
    char before = ' ';
    for (const char c : lower(text)) {
        if (c == ':' && !parts.empty()) {
            parts.pop_back(); // the hour
            break;
        }
        if ((is_digit(c) && !is_digit(before)) || (is_letter(c) && !is_letter(before))) {
            parts.emplace_back();
        }
        if (is_digit(c) || is_letter(c)) {
            parts.back() += c;
        }
        before = c;
    }
    std::erase_if(parts, [](const std::string& part) {
        return part == "t" || part == "st" || part == "nd" || part == "rd" || part == "th" || part == "z";
    });
    if (parts.size() == 1 && parts[0].size() == 8) {
        return {parts[0].substr(0, 4), parts[0].substr(4, 2), parts[0].substr(6)};
    }
    return parts;
}

/// 0 if it is not a short number.
int date_number(const std::string& part) {
    return part.size() <= 4 && std::all_of(part.begin(), part.end(), is_digit) ? std::stoi(part) : 0;
}

/// 0 if it names none.
int month_number(const std::string& part) {
    constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
    for (std::size_t i = 0; i < names.size() && part.size() >= 3; ++i) {
        if (names[i].starts_with(part)) {
            return static_cast<int>(i) + 1;
        }
    }
    return date_number(part);
}

std::chrono::year_month_day calendar_day(std::string_view text) {
    std::vector<std::string> parts = date_parts(text);
    if (parts.size() == 3) {
        if (parts[0].size() == 4 && is_digit(parts[0][0])) {
            std::swap(parts[0], parts[2]);
        } else if (is_letter(parts[0][0])) {
            std::swap(parts[0], parts[1]);
        }
        constexpr int turn_of_century = 70;
        int year = date_number(parts[2]);
        if (parts[2].size() == 2 && is_digit(parts[2][0])) {
            year += year < turn_of_century ? 2000 : 1900;
        }
        const int month = std::min(month_number(parts[1]), 13);
        const int day = std::min(date_number(parts[0]), 32);
        const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
        if (date.ok() && year >= 1900) {
            return date;
        }
    }
    throw ValueError("{} is not a date. Write it as 2026-01-31, or day first as 31/01/2026.", quote(text));
}

std::string date_text(std::chrono::year_month_day date) {
    return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()));
}

} // namespace

std::string read_date(std::string_view text) {
    return date_text(calendar_day(text));
}

bool could_be_month_first(std::string_view text) {
    const std::vector<std::string> parts = date_parts(text);
    const auto is_month = [](const std::string& part) { return date_number(part) >= 1 && date_number(part) <= 12; };
    return parts.size() == 3 && is_month(parts[0]) && is_month(parts[1]) &&
           date_number(parts[0]) != date_number(parts[1]);
}

std::string days_after(std::string_view date, int days) {
    return date_text(std::chrono::sys_days(calendar_day(date)) + std::chrono::days(days));
}

std::string today() {
    if (const char* given = std::getenv("SITEHAZARD_TODAY"); given != nullptr && *given != '\0') {
        try {
            return read_date(given);
        } catch (const ValueError& error) {
            throw JobError("SITEHAZARD_TODAY: {}", error.what());
        }
    }
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    localtime_r(&now, &local);
    return date_text(std::chrono::year(local.tm_year + 1900) / (local.tm_mon + 1) / local.tm_mday);
}

} // namespace sitehazard
