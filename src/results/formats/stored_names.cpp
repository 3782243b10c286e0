#include "results/formats/stored_names.hpp"

#include "base/csv.hpp"
#include "base/text.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/writers/table_writer.hpp"
#include "hazards/catalogue.hpp"
#include "model/site/columns.hpp"
#include "results/formats/text_writers.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>

namespace sitehazard {
namespace {

/// Users' styles and scripts rely on these, so none may ever change.
const std::map<std::string, std::string> own_short_names{
    {"wind_status", "wind_stat"},      {"quake_status", "quake_stat"},
    {"elevation_cell", "elev_cell"},   {"importance_level", "imp_level"},
    {"wind_region", "wind_reg"},       {"wind_return_period", "wind_rp"},
    {"vsit_unshielded", "vsit_unsh"},  {"zone_margin", "zone_marg"},
    {"mapped_zone", "map_zone"},       {"zone_change", "zone_chg"},
    {"quake_standard", "quake_std"},   {"soil_source", "soil_src"},
    {"hazard_factor", "hazard_z"},     {"fault_distance", "fault_km"},
    {"return_factor", "return_fac"},   {"near_fault_factor", "near_fault"},
    {"design_category", "design_cat"}, {"ts_location", "ts_place"},
    {"ts_site_class", "ts_class"},     {"snow_region", "snow_reg"},
    {"other_causes", "oth_causes"},    {"speed_class", "speed_cl"},
    {"table_class", "table_cl"},       {"table_roughness", "tbl_rough"},
    {"table_exposure", "tbl_expose"},  {"table_topography", "tbl_topo"},
    {"zone_unshielded", "zone_unsh"},  {"determination", "determin"},
    {"ts_c_design", "ts_c_des"},       {"coast_distance", "coast_m"},
    {"coast_least", "coast_min"},      {"exposure_zone", "expos_zone"},
    {"corrosivity", "corrosion"},      {"climate_zone", "clim_zone"},
    {"nearest_fault", "flt_name"},     {"nearest_fault_distance", "flt_km"},
    {"nearby_faults", "flt_nearby"},   {"liquefaction_category", "liq_categ"},
    {"good_ground", "good_grnd"}};

/// For the words of other long names.
const std::map<std::string, std::string, std::less<>> short_words{
    {"priority", "pri"}, {"category", "cat"}, {"status", "stat"}, {"message", "msg"},
    {"missing", "miss"}, {"bracing", "brc"},  {"input", "in"},    {"class", "cl"},
    {"zone", "zn"},      {"factor", "f"},     {"old", "o"},       {"new", "n"}};

struct NameRules {
    std::size_t longest = std::string::npos; ///< in bytes
    bool plain = false;                      ///< only ASCII letters, digits and underscores, and a letter first
    std::set<std::string> reserved;
};

NameRules name_rules_of(Format format) {
    switch (format) {
    case Format::shapefile:
        return {10, true, {"shape"}};
    case Format::file_geodatabase:
        return {64, true, {"objectid", "shape",   "shape_length", "shape_area", "add",    "alter", "and",    "as",
                           "asc",      "between", "by",           "column",     "create", "date",  "delete", "desc",
                           "drop",     "exists",  "for",          "from",       "group",  "in",    "insert", "into",
                           "is",       "like",    "not",          "null",       "or",     "order", "select", "set",
                           "table",    "update",  "values",       "where"}};
    case Format::postgis:
        return {63, false, {"tableoid", "xmin", "xmax", "cmin", "cmax", "ctid"}};
    case Format::geoparquet:
        return {.reserved = {"geometry", "geometry_bbox"}};
    case Format::mbtiles:
    case Format::pmtiles:
        return {.reserved = {"mvt_id"}};
    default:
        return {};
    }
}

std::string plain_column_name(std::string_view name) {
    std::string plain;
    for (const unsigned char c : name) {
        if (c < 0x80 || c >= 0xC0) {
            plain += c < 0x80 && std::isalnum(c) != 0 ? static_cast<char>(c) : '_';
        }
    }
    return !plain.empty() && std::isalpha(plain.front()) != 0 ? plain : "x" + plain;
}

/// Shortens known words, and then the longest word a letter at a time, so that the end of a name still tells it apart.
std::string abbreviated_name(const std::string& name, std::size_t longest) {
    std::vector<std::string> words(1);
    for (const char c : name) {
        if (c == '_') {
            words.emplace_back();
        } else {
            words.back() += c;
        }
    }
    const auto too_long = [&] { return join(words, "_").size() > longest; };
    for (std::string& word : words) {
        if (const auto known = short_words.find(word); known != short_words.end() && too_long()) {
            word = known->second;
        }
    }
    const auto shorter = [](const std::string& a, const std::string& b) { return a.size() < b.size(); };
    for (auto word = std::max_element(words.begin(), words.end(), shorter); too_long() && word->size() > 2;
         word = std::max_element(words.begin(), words.end(), shorter)) {
        word->pop_back();
    }
    return join(words, "_").substr(0, longest);
}

std::string fitting_name(const std::string& name, Format format, const NameRules& rules) {
    if (const auto own = own_short_names.find(name); own != own_short_names.end() && format == Format::shapefile) {
        return own->second;
    }
    std::string fitted = rules.plain ? plain_column_name(name) : name;
    fitted.insert(0, rules.reserved.contains(lower(fitted)) ? "input_" : "");
    return format == Format::shapefile ? abbreviated_name(fitted, rules.longest)
                                       : std::string(first_bytes(fitted, rules.longest));
}

} // namespace

std::vector<Field> stored_fields(std::vector<Field> fields, Format format, Notices& notices) {
    const NameRules rules = name_rules_of(format);
    std::set<std::string> taken;
    for (Field& field : fields) {
        const std::string fitted = fitting_name(field.name, format, rules);
        std::string name = fitted;
        for (int number = 2; !taken.insert(lower(name)).second; ++number) {
            const std::string digits = std::to_string(number);
            name = std::string(first_bytes(fitted, rules.longest - digits.size())) + digits;
        }
        if (name != field.name && format != Format::shapefile) {
            notices.add("column_renamed", fmt::format("The column {} is written as {}, to suit the format.",
                                                      quote(field.name), quote(name)));
        }
        field.name = name;
    }
    return fields;
}

Schema stored_schema(Schema schema, Format format, Notices& notices) {
    const std::vector<Field> full = schema.fields;
    schema.fields = stored_fields(full, format, notices);
    const auto stored_name = [&](const std::string& name) {
        const auto own = std::ranges::find(full, name, &Field::name);
        return own != full.end() ? schema.fields[own - full.begin()].name : name;
    };
    for (FieldNote& note : schema.notes.fields) {
        note.field = stored_name(note.field);
    }
    for (auto& [title, style] : schema.styles) {
        const std::string column = style.column();
        style.expression.replace(style.expression.rfind(column), column.size(), stored_name(column));
    }
    return schema;
}

std::string field_list_text(const std::vector<Field>& full, const std::vector<Field>& stored) {
    std::string text = "field,column,unit,meaning\n";
    const std::vector<Column>& columns = result_columns();
    for (std::size_t i = 0; i < full.size(); ++i) {
        const auto column =
            std::find_if(columns.begin(), columns.end(), [&](const Column& c) { return c.field.name == full[i].name; });
        append_csv_text(text += stored[i].name + ',', full[i].name);
        append_csv_text(text += ',', column != columns.end() ? column->unit : "");
        append_csv_text(text += ',', column != columns.end() ? column->meaning : "");
        text += '\n';
    }
    return text;
}

std::map<std::string, std::string> full_names_of(const std::string& path, Format format) {
    std::map<std::string, std::string> names;
    if (format != Format::shapefile) {
        return names;
    }
    for (const auto& [full, own] : own_short_names) {
        names[own] = full;
    }
    if (std::error_code ignored; std::filesystem::exists(field_list_of(path), ignored)) {
        const std::string text = read_text_file(field_list_of(path), 1 << 20);
        CsvReader lines(text, ',');
        try {
            for (std::vector<std::string> cells; lines.next(cells);) {
                if (cells.size() >= 2 && lines.line() > 1) {
                    names[cells[0]] = without_formula_guard(cells[1]);
                }
            }
        } catch (const ValueError& error) {
            throw RunError("{}: {}", field_list_of(path), error.what());
        }
    }
    return names;
}

} // namespace sitehazard
