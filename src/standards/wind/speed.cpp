#include "standards/wind/speed.hpp"

#include "base/table.hpp"

namespace sitehazard {
namespace {

std::vector<SpeedBand> load(std::string_view table, std::string_view prefix) {
    std::vector<SpeedBand> bands;
    for (const TableRow& row : built_in_table(table)) {
        if (row.text("name").starts_with(prefix)) {
            bands.push_back({row.text("name"), row.number("max_uls_m_s")});
        }
    }
    bands.push_back({"Specific design"});
    return bands;
}

/// Bands whose limits follow their table. Legends point at them before any job is read.
class KeptBands {
public:
    KeptBands(const char* table, const char* prefix) : bands_(load(table, prefix)) {
        revise_if_replaced(table, [this, table, prefix] {
            const std::vector<SpeedBand> checked = load(table, prefix);
            for (std::size_t i = 0; i < bands_.size(); ++i) {
                bands_[i].limit = checked.at(i).limit;
            }
        });
    }
    [[nodiscard]] std::span<const SpeedBand> all() const { return bands_; }

private:
    std::vector<SpeedBand> bands_;
};

} // namespace

ByDirection<double> site_speeds(double regional, const ByDirection<double>& md, const ByDirection<double>& mz,
                                const ByDirection<double>& ms, const ByDirection<double>& mt) {
    ByDirection<double> speeds{};
    for (std::size_t d = 0; d < direction_count; ++d) {
        speeds[d] = regional * md[d] * mz[d] * ms[d] * mt[d];
    }
    return speeds;
}

double largest(const ByDirection<double>& speeds) {
    return std::all_of(speeds.begin(), speeds.end(), known) ? *std::max_element(speeds.begin(), speeds.end())
                                                            : no_value;
}

double design_speed(double site_speed) {
    return known(site_speed) ? std::max(site_speed, least_design_speed) : no_value;
}

double face_speed(const ByDirection<double>& speeds, double normal) {
    if (!known(largest(speeds))) {
        return no_value;
    }
    // The arc holds two of the directions, and each of its ends lies between two.
    const double steps = std::fmod(normal + 360, 360) / 45;
    const auto first = static_cast<std::size_t>(steps);
    const auto at = [&](std::size_t i) { return speeds[(first + direction_count - 1 + i) % direction_count]; };
    const double share = steps - static_cast<double>(first);
    return std::max({std::lerp(at(0), at(1), share), at(1), at(2), std::lerp(at(2), at(3), share)});
}

std::span<const SpeedBand> nzs3604_zones() {
    static KeptBands zones("wind/nzs3604_zones.csv", "");
    return zones.all();
}

std::span<const SpeedBand> as4055_classes(bool cyclonic) {
    static KeptBands n("wind/as4055_classes.csv", "N");
    static KeptBands c("wind/as4055_classes.csv", "C");
    return (cyclonic ? c : n).all();
}

const SpeedBand& band_of(std::span<const SpeedBand> bands, double speed) {
    constexpr double rounding = 1e-9; // 50 x 1.1 is on the limit of 55, not over it
    return *std::find_if(bands.begin(), bands.end() - 1,
                         [speed](const SpeedBand& band) { return speed <= band.limit + rounding; });
}

} // namespace sitehazard
