#include "standards/earthquake/nzs1170_5.hpp"

#include "base/table.hpp"

#include <array>

namespace sitehazard::nzs1170_5 {
namespace {

/// The constants of the commentary's equations for C_h(T).
struct Shape {
    double at_zero;
    double plateau;
    double plateau_end;
    double fall; // fall x (fall_period / T)^0.75, to 1.5 s
    double fall_period;
    double over_t; // to 3 s
    double over_t2;
    double static_value;
};

const Shape& shape_of(SoilClass soil) {
    static const std::vector<Shape> shapes = [] {
        std::vector<Shape> all;
        for (const TableRow& row : built_in_table("earthquake/nzs1170_5_spectral_shape.csv")) {
            all.push_back({row.number("at_zero"), row.number("plateau"), row.number("plateau_end_s"),
                           row.number("fall"), row.number("fall_period_s"), row.number("over_T"), row.number("over_T2"),
                           row.number("static")});
        }
        return all;
    }();
    return shapes[static_cast<std::size_t>(soil)];
}

constexpr double shortest_static_period = 0.4;

} // namespace

double spectral_shape(SoilClass soil, double period) {
    const Shape& shape = shape_of(soil);
    if (period < 0.1) {
        return shape.at_zero + (shape.plateau - shape.at_zero) * period / 0.1;
    }
    if (period <= shape.plateau_end) {
        return shape.plateau;
    }
    if (period <= 1.5) {
        return shape.fall * std::pow(shape.fall_period / period, 0.75);
    }
    return period <= 3 ? shape.over_t / period : shape.over_t2 / (period * period);
}

double static_spectral_shape(SoilClass soil, double period) {
    const double cap = shape_of(soil).static_value;
    return period <= shortest_static_period ? cap : std::min(cap, spectral_shape(soil, period));
}

double return_factor(double return_period) {
    static const LogCurve by_period(built_in_table("earthquake/nzs1170_5_return_factor.csv"), "return_period_yr", "R");
    return by_period(return_period);
}

double capped_hazard(double z, double r) {
    return std::min(z * r, 0.7);
}

double near_fault_factor(double period, double fault_distance, double r) {
    static const Curve largest(built_in_table("earthquake/nzs1170_5_near_fault.csv"), "period_s", "n_max");
    constexpr double r_of_250_years = 0.75;
    if (r <= r_of_250_years || !(fault_distance <= 20)) {
        return 1;
    }
    return 1 + (largest(period) - 1) * (20 - std::max(fault_distance, 2.0)) / 18;
}

double inelastic_factor(SoilClass soil, double period, double ductility) {
    const double t = std::max(period, shortest_static_period);
    if (soil != SoilClass::e) {
        return 1 + (ductility - 1) * std::min(t / 0.7, 1.0);
    }
    return t >= 1 || ductility < 1.5 ? ductility : 1.5 + (ductility - 1.5) * t;
}

double performance_factor(double ductility) {
    return std::max(0.7, 1.3 - 0.3 * ductility);
}

double elastic_coefficient(const Site& site, double period, double r) {
    return static_spectral_shape(site.soil, period) * capped_hazard(site.z, r) *
           near_fault_factor(period, site.fault_distance, r);
}

double design_coefficient(const Site& site, double period, double r, double ductility, double sp) {
    const double reduced = elastic_coefficient(site, period, r) * sp / inelastic_factor(site.soil, period, ductility);
    return std::max(reduced, std::max(site.z / 20 + 0.02, 0.03) * r);
}

double serviceability_coefficient(const Site& site, double period, double r, double ductility) {
    constexpr double sp = 0.7;
    constexpr double most_ductility = 1.25;
    return elastic_coefficient(site, period, r) * sp /
           inelastic_factor(site.soil, period, std::min(ductility, most_ductility));
}

std::string_view nzs3604_zone(double z) {
    static const std::vector<double> limits = built_in_numbers("earthquake/nzs3604_earthquake_zones.csv", "max_z");
    constexpr std::array<std::string_view, 4> names{"1", "2", "3", "4"};
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (std::round(z * 100) / 100 <= limits[i]) {
            return names[i];
        }
    }
    return {};
}

} // namespace sitehazard::nzs1170_5
