#include "standards/earthquake/ts1170_5.hpp"

#include "base/table.hpp"

#include <algorithm>

namespace sitehazard::ts1170_5 {

std::size_t site_class(double vs30) {
    static const std::vector<double> lower_limits =
        built_in_numbers("earthquake/ts1170_5_site_classes.csv", "vs30_over_m_s");
    return std::count_if(lower_limits.begin(), lower_limits.end(), [vs30](double limit) { return vs30 <= limit; });
}

double Spectrum::static_acceleration(double period) const {
    if (period < tc) {
        return sa_s;
    }
    return sa_s * tc / period * (period < td ? 1 : std::sqrt(td / period));
}

std::size_t governing_class(const Spectra& spectra, std::size_t stiffest, std::size_t softest, double period) {
    std::size_t governing = stiffest;
    for (std::size_t i = stiffest + 1; i <= softest; ++i) {
        governing = spectra.at(i).static_acceleration(period) >= spectra.at(governing).static_acceleration(period)
                        ? i
                        : governing;
    }
    return governing;
}

} // namespace sitehazard::ts1170_5
