#include "standards/earthquake/en1998.hpp"

#include "base/table.hpp"

namespace sitehazard::en1998 {
namespace {

/// The spectrum from T_B on, as a share of its plateau.
double fall(const Spectrum& spectrum, double period) {
    return std::min(1.0, spectrum.tc / period) * std::min(1.0, spectrum.td / period);
}

} // namespace

double Spectrum::elastic(double period, double damping) const {
    const double plateau = 2.5 * std::max(0.55, std::sqrt(10 / (5 + damping)));
    return s * (period < tb ? 1 + period / tb * (plateau - 1) : plateau * fall(*this, period));
}

double Spectrum::design(double period, double q) const {
    constexpr double lower_bound = 0.2;
    if (period < tb) {
        return s * (2.0 / 3 + period / tb * (2.5 / q - 2.0 / 3));
    }
    return std::max(s * 2.5 / q * fall(*this, period), period > tc ? lower_bound : 0);
}

Spectrum recommended_spectrum(int type, SoilClass ground) {
    static const auto spectra = [] {
        std::vector<Spectrum> all;
        for (const TableRow& row : built_in_table("earthquake/en1998_spectra.csv")) {
            all.push_back({row.number("S"), row.number("TB_s"), row.number("TC_s"), row.number("TD_s")});
        }
        return all;
    }();
    return spectra.at((type - 1) * soil_class_count + static_cast<std::size_t>(ground));
}

SoilClass ground_type(double vs30) {
    static const std::vector<double> limits = built_in_numbers("earthquake/en1998_ground_types.csv", "vs30_over_m_s");
    if (vs30 > limits[1]) {
        return vs30 > limits[0] ? SoilClass::a : SoilClass::b;
    }
    return vs30 > limits[2] ? SoilClass::c : SoilClass::d;
}

double importance_factor(int importance_class) {
    static const std::vector<double> factors = built_in_numbers("earthquake/en1998_importance.csv", "factor");
    return factors.at(importance_class - 1);
}

} // namespace sitehazard::en1998
