#include "assessments/register_words.hpp"

#include "base/number.hpp"
#include "base/table.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <sstream>

namespace sitehazard {
namespace {

/// By the input's name, and the name_key() of a word.
using Words = std::map<std::pair<std::string, std::string>, std::string>;

Words load_register_words() {
    Words all;
    for (const TableRow& row : built_in_table("structures/register_words.csv")) {
        std::istringstream words(row.text("words"));
        for (std::string word; std::getline(words, word, '|');) {
            all[{row.text("input"), name_key(word)}] = row.text("value");
        }
    }
    return all;
}

/// Older is the safe side. no_value if the text is not a year.
double earliest_year(std::string_view text) {
    constexpr double about = 5;     // years
    constexpr double oldest = 1900; // before any building standard of either country
    const std::size_t start = text.find_first_of("0123456789");
    const std::string_view digits = start == std::string_view::npos ? "" : text.substr(start, 4);
    if (digits.size() < 4 || !std::all_of(digits.begin(), digits.end(), is_digit)) {
        return no_value;
    }
    const double year = plain_number(digits);
    std::string before = name_key(text.substr(0, start));
    std::erase_if(before, [](char c) { return !is_letter(c); });
    const std::string_view rest = trim(text.substr(start + 4));
    std::string after = name_key(rest);
    std::erase_if(after, [](char c) { return !is_letter(c) && !is_digit(c); });
    const auto is_among = [](const std::string& word, std::initializer_list<std::string_view> words) {
        return std::find(words.begin(), words.end(), word) != words.end();
    };
    const bool is_span = (rest.starts_with('-') || rest.starts_with("\u2013")) &&
                         (after.size() == 2 || after.size() == 4) && std::all_of(after.begin(), after.end(), is_digit);
    if (!is_span && !is_among(after, {"", "s", "approx"})) {
        return no_value;
    }
    if (is_among(before, {"pre", "before"}) || text.starts_with('<') || text.starts_with("\u2264")) {
        return std::min(year - 1, oldest);
    }
    if (is_among(before, {"c", "ca", "circa", "about", "approx"}) || text.starts_with('~') || rest == "?" ||
        after == "approx") {
        return year - about;
    }
    const bool is_open = text.starts_with('-') || text.starts_with("\u2013"); // it may mean "up to"
    return is_among(before, {"", "early", "mid", "late", "post", "after"}) && !is_open ? year : no_value;
}

} // namespace

Cell in_plain_terms(const Parameter& parameter, const Cell& cell) {
    const auto* text = std::get_if<std::string_view>(&cell);
    if (text == nullptr) {
        return cell;
    }
    if (parameter.name == "year" && !known(plain_number(*text))) {
        const double year = earliest_year(trim(*text));
        return known(year) ? Cell(year) : cell;
    }
    if (!parameter.choices.empty()) {
        static const Words words = load_register_words();
        const auto found = words.find({parameter.name, name_key(*text)});
        const std::vector<std::string>& choices = parameter.choices;
        if (found != words.end() && std::find(choices.begin(), choices.end(), found->second) != choices.end()) {
            return std::string_view(found->second);
        }
    }
    return cell;
}

} // namespace sitehazard
