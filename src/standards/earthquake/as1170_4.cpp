#include "standards/earthquake/as1170_4.hpp"

#include "base/table.hpp"

#include <array>

namespace sitehazard::as1170_4 {
namespace {

constexpr std::string_view factor_table = "earthquake/as1170_4_probability_factor.csv";

} // namespace

double static_spectral_shape(SoilClass soil, double period) {
    static const auto shapes = [] {
        std::vector<std::array<double, 3>> all;
        for (const TableRow& row : built_in_table("earthquake/as1170_4_spectral_shape.csv")) {
            all.push_back({row.number("plateau"), row.number("a_over_T"), row.number("b_over_T2")});
        }
        return all;
    }();
    const auto [plateau, a, b] = shapes[static_cast<std::size_t>(soil)];
    if (period <= 0.1) {
        return plateau;
    }
    return period <= 1.5 ? std::min(plateau, a / period) : b / (period * period);
}

double probability_factor(double return_period) {
    static const LogCurve by_period(built_in_table(factor_table), "return_period_yr", "kp");
    return by_period(return_period);
}

double design_hazard(double kp, double z) {
    static const Curve least(built_in_table(factor_table), "kp", "min_kpz");
    return kp >= 1 ? std::max(kp * z, least(kp)) : kp * z;
}

std::string_view design_category(int importance_level, SoilClass soil, double kpz, double height) {
    static const std::vector<double> low = built_in_numbers("earthquake/as1170_4_design_category.csv", "low_kpz");
    static const std::vector<double> middle = built_in_numbers("earthquake/as1170_4_design_category.csv", "middle_kpz");
    constexpr double rounding = 1e-9;
    const auto column = static_cast<std::size_t>(soil);
    if (importance_level == 1) {
        return {};
    }
    if (importance_level == 2 && kpz <= low[column] + rounding && height <= 12) {
        return "I";
    }
    const double tallest_static = importance_level == 4 ? 12 : (kpz <= middle[column] + rounding ? 50 : 25);
    return height < tallest_static ? "II" : "III";
}

} // namespace sitehazard::as1170_4
