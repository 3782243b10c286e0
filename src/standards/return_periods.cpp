#include "standards/return_periods.hpp"

#include "base/table.hpp"

#include <array>
#include <stdexcept>

namespace sitehazard {
namespace {

struct Row {
    Country country;
    double max_life;
    int importance_level;
    ReturnPeriods periods;
};

std::vector<Row> load() {
    std::vector<Row> rows;
    for (const TableRow& row : built_in_table("return_periods.csv")) {
        rows.push_back({row.text("country") == "NZ" ? Country::new_zealand : Country::australia,
                        row.number("max_life"),
                        static_cast<int>(row.number("importance_level")),
                        {row.number("wind"), row.number("wind_cyclonic"), row.number("earthquake"), row.number("snow"),
                         row.number("serviceability")}});
    }
    return rows;
}

const ReturnPeriods& look_up(Country country, int importance_level, double design_life) {
    static const std::vector<Row> rows = load();
    for (const Row& row : rows) {
        if (row.country == country && row.importance_level == importance_level && design_life <= row.max_life) {
            return row.periods;
        }
    }
    throw std::logic_error("no return periods for this country, importance level and life");
}

} // namespace

ReturnPeriods return_periods(Country country, int importance_level, double design_life) {
    constexpr double australian_life = 50;
    if (country == Country::new_zealand || design_life <= australian_life) {
        return look_up(country, importance_level, design_life);
    }
    ReturnPeriods periods = look_up(Country::new_zealand, importance_level, design_life);
    periods.serviceability = look_up(country, importance_level, australian_life).serviceability;
    periods.beyond_code = true;
    return periods;
}

double western_australian_wind_period(int importance_level) {
    static const std::vector<double> years = built_in_numbers("wind/western_australia_periods.csv", "return_period_yr");
    return years.at(static_cast<std::size_t>(importance_level) - 1);
}

int importance_level(std::size_t life_hazard, std::size_t public_impact) {
    static const std::vector<TableRow> rows = built_in_table("importance_levels.csv");
    constexpr std::array columns{"impact_low", "impact_moderate", "impact_substantial", "impact_extreme"};
    return static_cast<int>(rows.at(life_hazard).number(columns.at(public_impact)));
}

} // namespace sitehazard
