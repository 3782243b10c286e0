#pragma once

#include "hazards/wind/wind.hpp"
#include "standards/wind/multipliers.hpp"
#include "standards/wind/speed.hpp"

#include <optional>

// The steps between a site's survey and its wind criteria. They are recorded with the working, for a report to print.
namespace sitehazard {

struct RingWorking {
    double from = 0; ///< m upwind
    double to = 0;
    double mz = no_value;
};

/// One direction. What rests on a building or a hill is unknown where none counts.
struct SectorWorking {
    std::vector<RingWorking> rings; ///< one for each of the survey's
    double shielding_parameter = no_value;
    double slope = no_value;            ///< H / 2 L_u
    double l1 = no_value;               ///< m
    double l2 = no_value;               ///< m
    double step_share = no_value;       ///< of M_h - 1, that a step on a larger slope keeps
    double reduction = no_value;        ///< of M_h, by the second section
    double unshielded_speed = no_value; ///< m/s
    double cladding_speed = no_value;   ///< m/s
    bool in_peak_zone = false;
    std::optional<TopographicRule> mt_rule; ///< none where M_t is given, or is that of a neighbouring region
};

/// The NZS 3604 zone or, in Australia, the AS 4055 class.
struct WindBand {
    const Legend* legend = nullptr; ///< its title is "Wind zone" or "Wind class"
    std::string_view standard;
    std::string_view name;
    std::span<const SpeedBand> bands;
    double speed = no_value;
    double period = no_value; ///< years, of that speed
    double limit = no_value;  ///< its own, or the last if it has none
    double margin = no_value; ///< by which the speed lies below that limit
    bool has_limit = false;
    bool by_table = false;  ///< whether it comes from the standard's table, and not from the speed
    std::string_view other; ///< what the other of those two gives
    bool is_given = false;  ///< by a determination or as an input, whatever the speed and the table say
    bool is_determined = false;
};

struct WindWorking {
    Edition edition = Edition::of_2021;
    HillReading hills = HillReading::supported;
    bool any_reduction = false;        ///< whether a second section has lowered any direction's M_h
    double min_hill_height = no_value; ///< m, as are the next three
    double lag_distance = no_value;
    double averaging_distance = no_value;
    double shielding_radius = no_value;
    double unshielded_design_speed = no_value; ///< m/s
    ByDirection<SectorWorking> sectors;
    WindBand band;
};

/// `region` may be null.
WindWorking wind_working(const SiteCriteria& site, const WindRegion* region, const SiteSurvey& survey,
                         const WindResult& wind);

} // namespace sitehazard
