#include "results/layout/field_notes.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "model/site/hazard_maps.hpp"

#include <algorithm>
#include <cctype>
#include <set>

namespace sitehazard {
namespace {

/// For the columns, or families of eight, that no page has a caption for, or whose caption needs its page.
const std::map<std::string_view, std::string_view> plain_names{{"site_id", "Site"},
                                                               {"flags", "Cautions"},
                                                               {"message", "Cautions in words"},
                                                               {"quake_status", "Earthquake status"},
                                                               {"elevation_cell", "Cell size of the elevation model"},
                                                               {"v_r", "Regional wind speed"},
                                                               {"mc", "Climate change multiplier"},
                                                               {"tc", "Terrain category"},
                                                               {"mz", "Terrain and height multiplier"},
                                                               {"ms", "Shielding multiplier"},
                                                               {"mt", "Topographic multiplier"},
                                                               {"mlee", "Lee multiplier"},
                                                               {"md", "Direction multiplier"},
                                                               {"vsit", "Site wind speed"},
                                                               {"vsit_max", "Largest site wind speed"},
                                                               {"v_des", "Design wind speed"},
                                                               {"v_des_0", "Design wind speed, front"},
                                                               {"v_des_90", "Design wind speed, 90° from the front"},
                                                               {"v_des_180", "Design wind speed, back"},
                                                               {"v_des_270", "Design wind speed, 270° from the front"},
                                                               {"v_cladding", "Wind speed for cladding"},
                                                               {"v_sls", "Serviceability wind speed"},
                                                               {"zone_margin", "Margin below the wind zone's limit"},
                                                               {"mapped_zone", "Wind zone on the existing map"},
                                                               {"zone_change", "Change from the existing map"},
                                                               {"speed_class", "Wind class by the calculated speed"},
                                                               {"table_roughness", "Ground roughness, by the table"},
                                                               {"table_exposure", "Exposure, by the table"},
                                                               {"table_topography", "Topographic class, by the table"},
                                                               {"quake_standard", "Earthquake standard"},
                                                               {"hazard_factor", "Earthquake hazard factor Z"},
                                                               {"c_elastic", "Elastic earthquake coefficient"},
                                                               {"c_sls", "Serviceability earthquake coefficient"},
                                                               {"ts_location", "TS 1170.5 location"},
                                                               {"ts_site_class", "TS 1170.5 site class"},
                                                               {"ts_pga", "TS 1170.5 peak ground acceleration"},
                                                               {"ts_sa_s", "TS 1170.5 short-period acceleration"},
                                                               {"ts_tc", "TS 1170.5 corner period Tc"},
                                                               {"ts_td", "TS 1170.5 corner period Td"},
                                                               {"ts_c_design", "TS 1170.5 design coefficient"},
                                                               {"eq_zone", "Earthquake zone, NZS 3604"},
                                                               {"fault_distance", "Distance to a major fault"},
                                                               {"coast_least", "Least possible distance to the sea"},
                                                               {"nearest_fault", "Nearest mapped fault"},
                                                               {"doubts", "What each doubt could change"},
                                                               {"determination", "Engineer's determination"},
                                                               {"sources", "Sources of the inputs"},
                                                               {"overridden", "Values that replaced others"}};

/// For those whose meaning leans on their neighbours in the reference, which a field may be without.
const std::map<std::string_view, std::string_view> lone_meanings{
    {"status", "ok; partial where data was missing, so that a value is assumed on the safe side or empty; or failed"},
    {"flags", "Codes of the doubts and advice that bear on the site, joined by semicolons. Empty if there are none"},
    {"quake_status", "partial if missing data left an earthquake result empty or assumed"},
    {"longitude", "Longitude of the position assessed, WGS 84"},
    {"latitude", "Latitude of the position assessed, WGS 84"},
    {"wind_zone", "Wind zone of NZS 3604, for a house"},
    {"wind_class", "Wind class of AS 4055, for a house"},
    {"vsit_max", "The largest ultimate site speed from any direction, at the roof's height"},
    {"vsit_dir", "The direction from which the largest site speed comes"},
    {"zone_change", "Whether the wind zone is higher or lower than that of the existing map, or the same"},
    {"speed_class", "AS 4055 class of the largest site speed for a house"},
    {"soil_class", "Site subsoil class, as the earthquake standard that was applied defines it"},
    {"soil_source", "Where the soil class came from"},
    {"vs30", "Shear-wave speed over the top 30 m, if the soil class rests on one"},
    {"ts_sa_s", "Short-period acceleration Sa,s, of the class that governs at the period"},
    {"ts_tc", "Corner period Tc, of the class that governs at the period"},
    {"ts_td", "Corner period Td, of the class that governs at the period"},
    {"ts_sa", "Ultimate elastic acceleration Sa(T), of the class that governs at the period"},
    {"ts_c_design", "Design coefficient Sa(T) S_p / mu, before any least value"},
    {"coast_least", "The least that the distance to the sea could be, where the layers or the search end sooner"},
    {"exposure_zone", "Exposure zone of NZS 3604, for corrosion by sea spray. New Zealand only"},
    {"corrosivity", "Corrosivity category of AS 4312, from the distance to the sea. Australia only"},
    {"nearest_fault_distance", "From the position assessed to the trace of the nearest mapped fault"},
    {"nearby_faults", "The three nearest mapped faults, with distances and directions, joined by semicolons"},
    {"liquefaction_category", "The worst category of liquefaction that is mapped on the site"},
    {"good_ground", "Whether liquefaction leaves the site \"good ground\" for NZS 3604. Empty, and so not "
                    "known, where no map of liquefaction covers it"}};

/// The columns that take their values from another's list.
const std::map<std::string_view, std::string_view> borrowed_values{{"wind_status", "status"},
                                                                   {"quake_status", "status"},
                                                                   {"zone_unshielded", "wind_zone"},
                                                                   {"mapped_zone", "wind_zone"},
                                                                   {"speed_class", "wind_class"}};

/// "Wind region" for wind_region.
std::string name_in_words(std::string name) {
    std::replace(name.begin(), name.end(), '_', ' ');
    if (!name.empty()) {
        name.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(name.front())));
    }
    return name;
}

std::string plain_name_of(const std::string& name) {
    if (const auto own = plain_names.find(name); own != plain_names.end()) {
        return std::string(own->second);
    }
    const std::size_t cut = name.rfind('_');
    const auto family = plain_names.find(std::string_view(name).substr(0, cut));
    for (std::size_t d = 0; d < direction_count && family != plain_names.end(); ++d) {
        if (name.substr(cut + 1) == direction_suffixes[d]) {
            return fmt::format("{}, {}", family->second, direction_names[d]);
        }
    }
    for (const std::vector<const Caption*>& captions : {all_themes(), panel_captions()}) {
        if (const auto own = std::ranges::find(captions, name, &Caption::column); own != captions.end()) {
            return std::string((*own)->title);
        }
    }
    return name_in_words(name);
}

const Legend* legend_of_column(std::string_view name) {
    for (const Caption* theme : all_themes()) {
        if (theme->column == name && theme->legend != nullptr) {
            return theme->legend;
        }
    }
    const std::vector<const Legend*> styles = result_legends();
    const auto own = std::ranges::find(styles, name, &Legend::column);
    return own != styles.end() ? *own : nullptr;
}

std::vector<std::pair<std::string, std::string>> values_of_column(std::string_view name) {
    if (const auto other = borrowed_values.find(name); other != borrowed_values.end()) {
        name = other->second;
    }
    std::vector<std::pair<std::string, std::string>> values;
    if (const Legend* legend = legend_of_column(name)) {
        for (const Swatch& swatch : legend->swatches) {
            values.emplace_back(swatch.name, swatch.label);
        }
        for (const Swatch& swatch : legend->swatches) {
            if (!swatch.alias.empty()) { // "Ce: shallow soil", since a list shows each label once
                const bool leads = swatch.label.starts_with(swatch.name);
                values.emplace_back(swatch.alias,
                                    swatch.alias + (leads ? swatch.label.substr(swatch.name.size()) : ""));
            }
        }
    } else if (const Input* input = find_input(name); input != nullptr && name != "ts_site_class") { // it joins several
        for (const std::string& choice : input->choices) {
            values.emplace_back(choice, choice);
        }
    }
    return values;
}

/// Describes a column that one of the job's joins adds of its own. Any other is left as it is.
void describe_joined(FieldNote& note, const RunRecord& run) {
    const std::vector<HazardMap> maps = hazard_maps_of(run.settings);
    for (const auto& [pointer, name] : run.settings) {
        if (!pointer.starts_with("/joins/") || !pointer.ends_with("/name")) {
            continue;
        }
        const auto titled = std::ranges::find(maps, name, &HazardMap::name);
        const HazardMap map = titled != maps.end() ? *titled : HazardMap{name, name_in_words(name)};
        if (note.field == map.match_column() && titled != maps.end()) {
            note = {
                note.field,
                map.title,
                fmt::format("Whether the map '{}' shows anything on the site. Empty if that is not known", map.title),
                {{"matched", "Mapped here"},
                 {"ambiguous", "Mapped here, by records that disagree"},
                 {"unmatched", "Not mapped here"}}};
        } else if (note.field == map.match_column()) {
            note = {note.field,
                    map.title + ": match",
                    fmt::format("Whether the site matched a record of '{}'", map.title),
                    {{"matched", "matched"}, {"ambiguous", "ambiguous"}, {"unmatched", "unmatched"}}};
        } else if (note.field == map.class_column() && titled != maps.end()) {
            note = {note.field, map.title + ": class",
                    fmt::format("The worst class of the map '{}' on the site, or all of them if they have no order",
                                map.title)};
        } else if (note.field == map.share_column()) {
            note = {note.field, map.title + ": share of the site",
                    fmt::format("The part of the site that the map '{}' covers, from 0 to 1", map.title)};
        }
    }
}

} // namespace

FieldNote column_note(const std::string& name) {
    FieldNote note{name, plain_name_of(name)};
    const Column* column = find_column(name);
    if (column == nullptr) {
        return note;
    }
    const auto lone = lone_meanings.find(name);
    note.description = lone != lone_meanings.end() ? std::string(lone->second) : column->meaning;
    std::erase(note.description, '`');
    if (!column->unit.empty()) {
        note.alias += column->field.type != FieldType::degrees ? " (" + column->unit + ")" : "";
        note.description += " (" + column->unit + ")";
    }
    if (column->field.type == FieldType::text || column->field.type == FieldType::integer) {
        note.values = values_of_column(name);
    }
    return note;
}

std::vector<FieldNote> field_notes(const std::vector<Field>& fields, const std::vector<bool>& kept,
                                   const RunRecord& run) {
    std::vector<FieldNote> notes;
    std::set<std::string> aliases;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const std::string& name = fields[i].name;
        FieldNote note{name, name_in_words(name),
                       kept[i] ? "Kept from the list of sites, or from a table joined to it"
                               : "From one of the job's building assessments"};
        if (kept[i]) {
            describe_joined(note, run);
        } else if (find_column(name) != nullptr) {
            note = column_note(name);
        }
        while (!aliases.insert(lower(note.alias)).second) {
            note.alias += " (" + name + ")";
        }
        notes.push_back(std::move(note));
    }
    return notes;
}

} // namespace sitehazard
