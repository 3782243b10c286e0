#include "standards/earthquake/basin_depths.hpp"

#include <array>
#include <cmath>

namespace sitehazard {

double depth_to_1_km_s(double vs30) {
    const auto term = [](double speed) { return std::pow(speed, 4) + std::pow(571.0, 4); };
    return std::pow(term(vs30) / term(1360), -7.15 / 4);
}

double depth_to_2_5_km_s(double vs30) {
    return std::exp(7.089) * std::pow(vs30, -1.144);
}

double soft_vs30_of(SoilClass soil) {
    constexpr std::array<double, soil_class_count> speeds{1500, 750, 450, 200, 150};
    return speeds[static_cast<std::size_t>(soil)];
}

} // namespace sitehazard
