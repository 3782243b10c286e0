#include "report/district/wind_reasons.hpp"

#include "base/text.hpp"
#include "model/geometry/direction.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>

namespace sitehazard {
namespace {

constexpr std::array<std::string_view, direction_count> wind_names{
    "a northerly", "a north-easterly", "an easterly", "a south-easterly",
    "a southerly", "a south-westerly", "a westerly",  "a north-westerly"};

/// The source of one input, in a cell of the column `sources`. Empty if it names none.
std::string source_in(const std::string& sources, const std::string& input) {
    const std::size_t start = (";" + sources).find(";" + input + "=");
    if (start == std::string::npos) {
        return {};
    }
    const std::size_t value = start + input.size() + 1;
    return sources.substr(value, sources.find(';', value) - value);
}

std::string step_words(const std::string& step) {
    static const std::map<std::string, std::string> words{{"urban", "built-up or wooded surroundings"},
                                                          {"open", "open ground nearby"},
                                                          {"sheltered", "a sheltered site"},
                                                          {"exposed", "an exposed site"},
                                                          {"FS", "full shielding"},
                                                          {"PS", "partial shielding"},
                                                          {"NS", "no shielding"}};
    if (const auto found = words.find(step); found != words.end()) {
        return found->second;
    }
    return step.starts_with("TC") ? "terrain category " + step.substr(2) : step;
}

} // namespace

WindReasons::WindReasons(const ResultTable& table) : table_(&table) {
    by_direction_.reserve(direction_count);
    for (const std::string_view suffix : direction_suffixes) {
        const auto column = [&](std::string_view family) {
            return ResultColumn(table, fmt::format("{}_{}", family, suffix));
        };
        by_direction_.push_back({column("tc"), column("ms"), column("mt"), column("mlee")});
    }
}

std::optional<std::size_t> WindReasons::direction(std::size_t row) const {
    const std::string suffix = lower(direction_.text(row));
    for (std::size_t d = 0; d < direction_count; ++d) {
        if (direction_suffixes[d] == suffix) {
            return d;
        }
    }
    return std::nullopt;
}

std::string WindReasons::rise(std::size_t row, std::size_t from, std::string_view wind, double least) const {
    const double mt = by_direction_[from].mt.number(row);
    const double percent = std::round(100 * (mt - 1));
    if (!(percent >= least)) {
        return {};
    }
    constexpr double high_country = 500; // m: above it M_t may hold a factor for the altitude
    const std::string sources = sources_.text(row);
    std::string source = source_in(sources, fmt::format("mt_{}", direction_suffixes[from]));
    source = source.empty() ? source_in(sources, "mt") : source;
    std::string_view cause = "the hill";
    if (!source.empty() && source != "layer") {
        cause = "the allowance that was given for hills";
    } else if (std::abs(mt - by_direction_[from].mlee.number(row)) < 1e-3) {
        cause = "the lee of the ranges";
    } else if (elevation_.number(row) > high_country) {
        cause = "the high ground";
    }
    return fmt::format("{} raises {} by {:.0f} %", cause, wind, percent);
}

std::string WindReasons::table_steps(std::size_t row) const {
    const std::string roughness = roughness_.text(row);
    const std::string exposure = exposure_.text(row);
    const std::string topography = topography_.text(row);
    if (roughness.empty() || exposure.empty() || topography.empty()) {
        return {};
    }
    const bool australian = roughness.starts_with("TC");
    const std::string hill = topography == (australian ? "T0" : "T1")
                                 ? "no hill that counts"
                                 : fmt::format("a hill of class {} (the worst is T{})", topography, australian ? 5 : 4);
    return fmt::format("the table allows for {}, {} and {}", step_words(roughness), step_words(exposure), hill);
}

std::string WindReasons::cause(std::size_t row, bool australian) const {
    const std::string answer = (australian ? class_ : zone_).text(row);
    const ResultColumn& by_speed = australian ? speed_class_ : speed_zone_;
    if (by_speed.index() && by_speed.text(row) != answer) {
        return (australian ? table_class_ : table_zone_).text(row) == answer ? table_steps(row) : "";
    }
    return cause_of_speed(row);
}

std::string WindReasons::cause_of_speed(std::size_t row) const {
    const std::optional<std::size_t> from = direction(row);
    if (!from) {
        return {};
    }
    constexpr double notable_rise = 5; // per cent
    std::string words = rise(row, *from, wind_names[*from], notable_rise);
    if (constexpr double open_category = 2.25; by_direction_[*from].tc.number(row) < open_category) {
        const std::string_view wind = words.empty() ? wind_names[*from] : "it";
        append_item(words, fmt::format("{} arrives over open ground or water", wind), ", and ");
    }
    return words;
}

std::string WindReasons::account(std::size_t row) const {
    std::string words;
    if (const std::optional<std::size_t> from = direction(row)) {
        std::string effects = rise(row, *from, "it", 1);
        if (const double percent = std::round(100 * (1 - by_direction_[*from].ms.number(row))); percent >= 1) {
            append_item(effects, fmt::format("shelter lowers it by {:.0f} %", percent), ", and ");
        }
        words = fmt::format("The strongest wind is {}{}{}.", wind_names[*from], effects.empty() ? "" : ": ", effects);
    }
    if (const std::string steps = table_steps(row); !steps.empty()) {
        append_item(words, heading_of(steps) + ".", " ");
    }
    return words;
}

} // namespace sitehazard
