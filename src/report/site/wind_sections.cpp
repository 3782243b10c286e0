#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "report/site/views.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <functional>

namespace sitehazard {
namespace {

View source_views(const Criterion& criterion) {
    View list;
    for (const Source source : criterion.sources()) {
        list.add({{"kind", source_kind(source)}, {"words", source_words(source)}});
    }
    return list;
}

std::string_view shown_reading(const Reading& reading) {
    return reading.text.empty() ? no_value_mark : reading.text;
}

View criterion_view(const Criterion& criterion) {
    return {{"label", notation(criterion.label)},
            {"symbol", notation(criterion.symbol)},
            {"rule", notation(criterion.finding.empty() ? criterion.rule : criterion.finding)},
            {"unit", criterion.sources().empty() ? "" : criterion.unit()},
            {"sources", source_views(criterion)},
            {"clause", criterion.clause},
            {"evidence", criterion.evidence},
            {"input", find_input(criterion.key) != nullptr ? criterion.key : ""}};
}

/// Rows of eight values, with the governing direction picked out.
class DirectionTable {
public:
    explicit DirectionTable(const SiteWorking& working) : working_(&working) {}

    void add_cells(View row, const std::function<View(std::size_t)>& cell) {
        View cells;
        for (std::size_t d = 0; d < direction_count; ++d) {
            cells.add(cell(d).set("governs", governs(d)));
        }
        rows_.add(row.set("cells", cells));
    }

    void add(std::string_view label, std::string_view symbol, std::string_view unit, int decimals,
             const std::function<double(std::size_t)>& value) {
        add_cells({{"label", notation(label)}, {"symbol", notation(symbol)}, {"unit", unit}}, [&](std::size_t d) {
            return View{{"value", fixed_number(value(d), decimals)}};
        });
    }

    void add_step(std::string_view label, std::string_view symbol, std::string_view unit, int decimals,
                  double SectorWorking::*step) {
        add(label, symbol, unit, decimals, [&](std::size_t d) { return working_->of<WindWorking>().sectors[d].*step; });
    }

    /// The criteria of a group, or only that of one key. The last is the table's outcome.
    void add_criteria(std::string_view group, std::string_view key, std::string_view outcome) {
        for (const Criterion& criterion : criteria(*working_, group)) {
            if (key.empty() || criterion.key == key) {
                add_cells(criterion_view(criterion).set("outcome", criterion.key == outcome), [&](std::size_t d) {
                    const Reading& reading = criterion.readings[d];
                    return View{{"value", shown_reading(reading)},
                                {"given", source_kind(reading.source) == "given"},
                                {"replaced", reading.replaced}};
                });
            }
        }
    }

    [[nodiscard]] View view() const {
        View heads;
        for (std::size_t d = 0; d < direction_count; ++d) {
            heads.add({{"name", direction_names[d]}, {"governs", governs(d)}});
        }
        return {{"heads", heads}, {"rows", rows_}};
    }

private:
    [[nodiscard]] bool governs(std::size_t d) const {
        return direction_names[d] == working_->result.of<WindResult>().vsit_dir;
    }

    const SiteWorking* working_;
    View rows_;
};

View counted_buildings_view(const SiteWorking& working) {
    std::vector<const NearbyBuilding*> counting;
    for (const NearbyBuilding& building : working.buildings) {
        if (building.shelter == Shelter::counts) {
            counting.push_back(&building);
        }
    }
    std::sort(counting.begin(), counting.end(), [](const NearbyBuilding* a, const NearbyBuilding* b) {
        return std::pair(a->direction, length(a->centroid)) < std::pair(b->direction, length(b->centroid));
    });
    View list;
    for (const NearbyBuilding* building : counting) {
        const double bearing = std::fmod(std::atan2(building->centroid.x, building->centroid.y) / degree + 360, 360);
        list.add({{"direction", direction_names[building->direction]},
                  {"distance", fixed_number(length(building->centroid), 1)},
                  {"bearing", fixed_number(bearing, 0)},
                  {"height", fixed_number(building->height, 1)},
                  {"assumed", building->height_assumed},
                  {"breadth", fixed_number(building->breadth, 1)}});
    }
    return list;
}

View shelter_legend(const SiteWorking& working) {
    View legend;
    for (const Shelter shelter :
         {Shelter::counts, Shelter::too_low, Shelter::too_steep, Shelter::no_height, Shelter::own, Shelter::too_far}) {
        const auto count = std::count_if(working.buildings.begin(), working.buildings.end(),
                                         [shelter](const NearbyBuilding& b) { return b.shelter == shelter; });
        legend.add({{"name", shelter_name(shelter)},
                    {"words", shelter_words(shelter)},
                    {"count", shelter == Shelter::too_far ? "" : counted(count)}});
    }
    return legend;
}

View profile_view(const SiteWorking& working, std::size_t d, Detail detail) {
    const TopographySector& sector = working.survey.topography.directions[d];
    return {
        {"figure", detail == Detail::small ? profile_figure(working, d, detail) : for_both_screens([&](Screen screen) {
             return profile_figure(working, d, detail, screen);
         })},
        {"direction", direction_names[d]},
        {"bearing", short_number(working.profiles[d].bearing)},
        {"feature", feature_name(sector)},
        {"mh", fixed_number(sector.mh, 3)},
        {"governs", direction_names[d] == working.result.of<WindResult>().vsit_dir}};
}

/// Which of clause 4.4's formulas gave a direction's M_h.
enum class HillFormula : std::uint8_t { none, general, peak_zone };

HillFormula hill_formula(const SiteWorking& working, std::size_t d) {
    if (!known(working.survey.topography.directions[d].bearing)) {
        return HillFormula::none;
    }
    return working.of<WindWorking>().sectors[d].in_peak_zone ? HillFormula::peak_zone : HillFormula::general;
}

/// Each formula for M_h and M_t, with the directions that it served.
View hill_formulas_view(const SiteWorking& working) {
    View list;
    const auto add = [&list](std::string_view words, const std::function<bool(std::size_t)>& applies) {
        std::vector<std::string> served;
        for (std::size_t d = 0; d < direction_count; ++d) {
            if (applies(d)) {
                served.emplace_back(direction_names[d]);
            }
        }
        list.add({{"words", notation(words)},
                  {"applied", served.size() == direction_count ? "every direction" : join(served)}});
    };
    const auto shape = [&working](HillFormula formula) {
        return [&working, formula](std::size_t d) { return hill_formula(working, d) == formula; };
    };
    const auto rule = [&working](TopographicRule one) {
        return [&working, one](std::size_t d) { return working.of<WindWorking>().sectors[d].mt_rule == one; };
    };
    add("M_h = 1, where no feature is in reach.", shape(HillFormula::none));
    add("General: M_h = 1 + H (1 − |x| / L_2) / (3.5 (z + L_1)).", shape(HillFormula::general));
    add("Peak: M_h = 1 + 0.71 (1 − |x| / L_2), in the peak zone of a slope over 0.45.", shape(HillFormula::peak_zone));
    add("M_t is the larger of M_h and M_lee.", rule(TopographicRule::larger));
    add("M_t = M_h M_lee (1 + 0.00015 E), above 500 m in New Zealand and Tasmania.",
        rule(TopographicRule::high_ground));
    add("M_t = 0.5 + 0.5 M_h, in region A0.", rule(TopographicRule::region_a0));
    return list;
}

View hills_table(const SiteWorking& working) {
    const ByDirection<TopographySector>& sectors = working.survey.topography.directions;
    DirectionTable table(working);
    const auto add = [&](std::string_view label, std::string_view symbol, std::string_view unit, int decimals,
                         const std::function<double(const TopographySector&)>& value) {
        table.add(label, symbol, unit, decimals,
                  [&](std::size_t d) { return known(sectors[d].bearing) ? value(sectors[d]) : no_value; });
    };
    if (std::any_of(sectors.begin(), sectors.end(), [](auto& s) { return known(s.bearing); })) {
        table.add_cells({{"label", notation("Feature")}}, [&](std::size_t d) {
            const char* feature = feature_name(sectors[d]) == "Hill" ? "Hill" : "Escarp.";
            return View{{"value", known(sectors[d].bearing) ? feature : "None"}};
        });
        add("Bearing of the profile", "", "°", 2, [](auto& s) { return s.bearing; });
        add("Height", "H", "m", 1, [](auto& s) { return s.found.hill.height; });
        add("Half-height length", "L_u", "m", 1, [](auto& s) { return s.found.hill.half_length; });
        table.add_step("Slope", "H/2L_u", "", 3, &SectorWorking::slope);
        add("Site downwind of crest", "x", "m", 1, [](auto& s) { return s.found.hill.distance; });
        add("Escarpment share", "e", "", 2, [](auto& s) { return s.found.hill.escarpment; });
        table.add_step("Vertical scale", "L_1", "m", 1, &SectorWorking::l1);
        table.add_step("Horizontal scale", "L_2", "m", 1, &SectorWorking::l2);
        table.add_cells({{"label", notation("Formula for M_h")}}, [&](std::size_t d) {
            constexpr std::array<std::string_view, 3> names{no_value_mark, "General", "Peak"};
            return View{{"value", names[static_cast<std::size_t>(hill_formula(working, d))]}};
        });
    }
    const ByDirection<SectorWorking>& steps = working.of<WindWorking>().sectors;
    if (std::any_of(steps.begin(), steps.end(), [](auto& s) { return s.step_share < 0.9995; })) {
        table.add_step("Share kept, for a step", "", "", 3, &SectorWorking::step_share);
    }
    if (working.of<WindWorking>().any_reduction) {
        add("This section alone", "m", "", 3, [](auto& s) { return s.found.mh; });
        add("Second section", "n", "", 3, [](auto& s) { return s.second.mh; });
        add("Its weight", "w", "", 2, [](auto& s) { return s.second.weight; });
        table.add_step("Reduction, by our judgement", "", "", 3, &SectorWorking::reduction);
    }
    table.add("Hill shape", "M_h", "", 3, [&](std::size_t d) { return sectors[d].mh; });
    table.add_criteria("lee", "mlee", "");
    table.add_criteria("directions", "mt", "mt");
    return table.view();
}

} // namespace

View criteria_view(const SiteWorking& working, std::string_view group) {
    View rows;
    for (const Criterion& criterion : criteria(working, group)) {
        const Reading& reading = criterion.readings.front();
        rows.add(criterion_view(criterion).set("value", shown_reading(reading)).set("replaced", reading.replaced));
    }
    return rows.empty() ? View() : View{{"rows", rows}};
}

View directions_view(const SiteWorking& working) {
    DirectionTable table(working);
    table.add_criteria("directions", "", "vsit");
    table.add_step("Without shielding", "", "m/s", 1, &SectorWorking::unshielded_speed);
    table.add_step("For cladding", "", "m/s", 1, &SectorWorking::cladding_speed);
    return table.view().set("with_sources", true);
}

View terrain_section(const SiteWorking& working) {
    const auto& steps = working.of<WindWorking>();
    DirectionTable table(working);
    for (std::size_t i = 0; i < working.survey.terrain.front().size(); ++i) {
        const RingWorking& span = steps.sectors.front().rings[i];
        table.add_cells({{"label", notation(fmt::format("{:.0f} to {:.0f} m", span.from, span.to))}},
                        [&](std::size_t d) {
                            const TerrainRing& ring = working.survey.terrain[d][i];
                            return View{{"value", fixed_number(ring.category, 2)},
                                        {"colour", category_colour(ring.category).hex()},
                                        {"beside", fixed_number(steps.sectors[d].rings[i].mz, 3)},
                                        {"gap", ring.gap >= 0.005 ? fixed_number(100 * ring.gap, 0) : ""}};
                        });
    }
    table.add_criteria("directions", "tc", "");
    table.add_criteria("directions", "mz", "mz");
    View legend;
    for (const Swatch& swatch : terrain_legend().swatches) {
        legend.add({{"label", swatch.label}, {"colour", swatch.colour.hex()}});
    }
    if (!std::all_of(working.cover.values.begin(), working.cover.values.end(), known)) {
        legend.add({{"label", "Unmapped, taken as 1"}, {"colour", no_result_colour.hex()}});
    }
    return {{"cover_map", cover_figure(working)},
            {"ring_map", terrain_figure(working)},
            {"legend", legend},
            {"lag", short_number(steps.lag_distance)},
            {"averaged", short_number(steps.averaging_distance)},
            {"is_a0", working.result.of<WindResult>().region == "A0"},
            {"table", table.view()}};
}

View shielding_section(const SiteWorking& working) {
    const auto& steps = working.of<WindWorking>();
    DirectionTable table(working);
    const auto add = [&](std::string_view label, std::string_view symbol, std::string_view unit,
                         const std::function<double(const ShieldingSector&)>& value) {
        table.add(label, symbol, unit, 2, [&](std::size_t d) {
            return working.survey.shielding[d].count > 0 ? value(working.survey.shielding[d]) : no_value;
        });
    };
    if (working.survey.has_buildings) {
        table.add("Buildings that count", "n_s", "", 0,
                  [&](std::size_t d) { return working.survey.shielding[d].count; });
        add("Mean height", "h_s", "m", [](auto& sector) { return sector.mean_height; });
        add("Mean breadth", "b_s", "m", [](auto& sector) { return sector.mean_breadth; });
        table.add_step("Shielding parameter", "s", "", 2, &SectorWorking::shielding_parameter);
    }
    table.add_criteria("directions", "ms", "ms");
    const View counting = counted_buildings_view(working);
    std::string multipliers;
    std::string parameters;
    for (const auto& row : built_in_table("wind/shielding_multiplier.csv")) {
        append_item(multipliers, row.text("ms"), ", ");
        append_item(parameters, row.text("s"), ", ");
    }
    return {{"plan", shielding_figure(working)},
            {"multipliers", multipliers},
            {"parameters", parameters},
            {"legend", shelter_legend(working)},
            {"has_parcel", !working.parcel.empty()},
            {"radius", short_number(steps.shielding_radius)},
            {"z", short_number(working.result.height)},
            {"of_2021", steps.edition == Edition::of_2021},
            {"any_count", !counting.empty()},
            {"buildings", counting},
            {"table", table.view()}};
}

View topography_section(const SiteWorking& working) {
    const auto& steps = working.of<WindWorking>();
    View section{{"table", hills_table(working)},
                 {"min_hill_height", short_number(steps.min_hill_height)},
                 {"supported", steps.hills == HillReading::supported},
                 {"cell", fixed_number(working.result.elevation_cell, working.result.elevation_cell < 0.95 ? 2 : 0)},
                 {"has_ground", !working.profiles.front().distance.empty()}};
    if (working.profiles.front().distance.empty()) {
        return section;
    }
    // The profiles stand where their winds come from, round the contours.
    constexpr std::array<std::size_t, 9> compass{7, 0, 1, 6, direction_count, 2, 5, 4, 3};
    View grid;
    for (const std::size_t d : compass) {
        grid.add(d < direction_count ? profile_view(working, d, Detail::small)
                                     : View{{"figure", contour_figure(working)}, {"direction", false}});
    }
    const auto* const governing =
        std::find(direction_names.begin(), direction_names.end(), working.result.of<WindResult>().vsit_dir);
    if (governing != direction_names.end()) {
        section.set("governing", profile_view(working, governing - direction_names.begin(), Detail::full));
    }
    return section.set("profiles", grid).set("formulas", hill_formulas_view(working));
}

} // namespace sitehazard
