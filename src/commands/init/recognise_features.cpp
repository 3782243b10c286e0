#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "commands/init/feature_sample.hpp"
#include "commands/init/recognise.hpp"
#include "gis/gdal/layer_source.hpp"
#include "gis/table/text_table.hpp"
#include "model/site/inputs.hpp"
#include "standards/wind/land_cover.hpp"

#include "gis/dataset.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include <tuple>

namespace sitehazard {
namespace {

/// How likely a layer is to be the sites.
enum SiteRank : int { any_polygons = 1, any_points, addresses, parcels, named_sites };

bool take_ts_table(Finding& finding) {
    Notices notices;
    const auto reader = open_features(finding.files.front(), finding.source(), notices);
    if (!reader->find_field("apoe") || !reader->find_field("I-PGA")) {
        return false;
    }
    const bool grid = reader->find_field("latitude").has_value();
    finding.what = grid ? "Table 3.2, the grid" : "Table 3.1, the named places";
    finding.extent = {{165, -48}, {180, -34}};
    finding.take(Role::ts1170_5, grid ? 1 : 0, "Its columns are those of TS 1170.5.");
    return true;
}

/// The share of a column's values that can be read.
double share_read(const SampledColumn& column, const std::function<double(const Cell&)>& read) {
    return column.share([&read](const std::string& text) {
        try {
            return known(read(text));
        } catch (const ValueError&) {
            return false;
        }
    });
}

bool take_soil_polygons(Finding& finding, const FeatureSample& sample) {
    const auto take_if = [&finding](int rank, const SampledColumn* column, const Input& input, const char* kind) {
        if (column == nullptr || share_read(*column, [&input](const Cell& cell) { return input.read(cell); }) < 0.8) {
            return false;
        }
        finding.take(Role::soil, rank, fmt::format("Its column {} holds values of {}.", column->name, input.name));
        finding.add_key("kind", kind);
        finding.add_key("field", column->name);
        return true;
    };
    const bool named = finding.imposed || own_words(finding).has({"soil", "soils", "subsoil", "siteclass"});
    const SampledColumn* soil = sample.column({"soilclass", "siteclass", "subsoilclass", "subsoilcl", "subsoil"});
    soil = soil == nullptr && named ? sample.column({"class", "soil"}) : soil;
    return take_if(3, soil, input::soil_class, "class") || take_if(2, sample.column({"vs30"}), input::vs30, "vs30");
}

/// Polygons of any layer that a hazard declares.
bool take_mapped_polygons(Finding& finding, const FeatureSample& sample) {
    for (const Role role : all_roles()) {
        const MappedLayer* layer = role.mapped();
        const SampledColumn* column = sample.column(role.clues().columns);
        if (layer != nullptr && column != nullptr && finding.may_be(role) && finding.refusal_as(role).empty() &&
            share_read(*column, [layer](const Cell& cell) { return layer->read_field(cell, {}); }) == 1) {
            const int rank = layer->read_cell ? 0 : 1; // below a raster, where it can be one
            finding.take(role, rank, fmt::format("Its column {} holds values of {}.", column->name, role.name));
            finding.add_key("field", column->name);
            return true;
        }
    }
    return false;
}

/// The words of its own name, unless that is a tile's number or a class and its folder or file says what it holds.
NameWords telling_words(const Finding& finding) {
    const auto tells = [](const NameWords& words) {
        return names_land_cover(words) || words.has({"building", "footprint", "parcel"});
    };
    const bool may_be_a_part =
        !finding.layer.empty() || name_of_file(finding.files.front()).find_first_of("0123456789") != std::string::npos;
    return may_be_a_part && !tells(own_words(finding)) &&
                   !own_words(finding).has({"soil", "zone", "zones", "site", "sites", "region"}) &&
                   tells(folder_words(finding))
               ? folder_words(finding)
               : own_words(finding);
}

/// The column and scheme that explain most polygons. Of LCDB's columns, one for each survey, the latest serves.
bool take_cover_polygons(Finding& finding, const FeatureSample& sample) {
    const bool named = finding.imposed || names_land_cover(telling_words(finding));
    const std::string hint = scheme_named(telling_words(finding));
    std::tuple<long, bool, bool, bool, std::string, std::string> best;
    for (const std::string& scheme : cover_scheme_names()) {
        const CoverTable table = cover_scheme(scheme);
        for (const SampledColumn& column : sample.columns) {
            const NameWords words(column.name);
            const bool is_class = words.has({"class", "code", "gridcode", "landuse", "cover", "lulc"});
            const bool numbers = known(column.median());
            const double fit = column.share([&](const std::string& text) { return table.contains(class_key(text)); });
            // Small numbers fit several schemes by chance.
            const bool is_named = scheme == hint || (scheme == "lcdb5" && name_key(column.name).starts_with("class20"));
            const bool telling = !numbers || is_named || scheme == "worldcover";
            if (telling && (named ? is_class || !numbers : name_key(column.name).starts_with("class20")) &&
                fit >= (scheme == "osm" ? 0.5 : 0.9)) {
                best = std::max(
                    best, {std::lround(20 * fit), is_named, is_class, scheme == "worldcover", column.name, scheme});
            }
        }
    }
    const std::string& scheme = std::get<5>(best);
    if (!scheme.empty()) {
        finding.take(Role::land_cover, scheme == "osm" ? 0 : 3, fmt::format("Its classes are those of {}.", scheme));
        finding.add_key("scheme", scheme, "what the classes mean");
        finding.add_key("field", std::get<4>(best));
    } else if (named) {
        finding.leave("It looks like land cover, but no column fits a built-in scheme. Add it as [layers.land_cover], "
                      "with its field and classes.");
    }
    return named || !scheme.empty();
}

/// The polygons of an OpenStreetMap extract are both buildings and land cover, unless it was cut down to one of them.
std::vector<Finding> split_osm_polygons(Finding finding, const FeatureSample& sample) {
    const std::string ending = ending_of(finding.files.front());
    const bool whole = ending == ".osm" || ending == ".pbf";
    const auto holds = [&](Role role, std::string_view tag) {
        return finding.is(role, whole || !sample.column({tag})->values.empty());
    };
    finding.credit = "© OpenStreetMap contributors, ODbL";
    std::vector<Finding> parts;
    if (holds(Role::buildings, "building")) {
        Finding& part = parts.emplace_back(finding);
        part.take(Role::buildings, 0, "It is an extract of OpenStreetMap.");
        part.add_key("where", "building IS NOT NULL AND building <> 'no'");
        if (whole) { // so few have heights that a sample may show none
            part.add_key("height", "height");
            part.add_key("storeys", "building_levels");
        } else {
            add_building_keys(part, sample);
        }
    }
    if (holds(Role::land_cover, "landuse")) {
        Finding& part = parts.emplace_back(finding);
        part.take(Role::land_cover, 0, "It is an extract of OpenStreetMap.");
        part.add_key("scheme", "osm");
    }
    return parts;
}

void take_sites(Finding& finding, const FeatureSample& sample, int rank, std::string evidence) {
    finding.take(Role::sites, rank, std::move(evidence));
    add_site_keys(finding, sample);
}

void take_buildings(Finding& finding, const FeatureSample& sample, int rank, std::string evidence) {
    finding.take(Role::buildings, rank, std::move(evidence));
    add_building_keys(finding, sample);
}

bool names_sites(const NameWords& words) {
    return words.has({"site", "sites"}) && !words.has({"class", "conditions"});
}

void take_polygons(Finding& finding, const FeatureSample& sample) {
    constexpr double largest_usual_footprint = 250; // m2; few parcels are so small
    const NameWords words = telling_words(finding);
    const SampledColumn* place = sample.column({"name", "location"});
    if (finding.is(Role::buildings, words.has({"building", "footprint", "bldg", "roofprint"}))) {
        take_buildings(finding, sample, 2, "Its name says so.");
    } else if (finding.is(Role::sites, words.has({"parcel", "propert", "cadast", "lot", "lots", "title", "section"}))) {
        take_sites(finding, sample, parcels, "Its name suggests parcels.");
    } else if (finding.is(Role::sites, names_sites(words))) {
        take_sites(finding, sample, named_sites, "Its name says so.");
    } else if (place != nullptr && finding.is(Role::urban_areas, words.has({"figure32", "urbanarea"}))) {
        finding.take(Role::urban_areas, 1, "Its name says so.");
        finding.add_key("field", place->name);
    } else if ((finding.may_be(Role::soil) && take_soil_polygons(finding, sample)) ||
               take_mapped_polygons(finding, sample) ||
               (finding.may_be(Role::land_cover) && take_cover_polygons(finding, sample))) {
        return;
    } else if (finding.imposed || words.has({"soil", "soils", "geolog", "zone", "zones", "region", "boundary"})) {
        finding.leave("No column holds values that a job can read as they are. Add it to the job by hand.");
    } else if (sample.column({"appellation", "appellatio", "lotplan", "cadid", "parcelpfi", "parcelid"}) != nullptr) {
        take_sites(finding, sample, parcels, "Its columns are those of a cadastre.");
    } else if (sample.median_area < largest_usual_footprint) {
        take_buildings(finding, sample, 1,
                       fmt::format("A guess from their size, typically {:.0f} m2.", sample.median_area));
    } else {
        take_sites(finding, sample, any_polygons,
                   fmt::format("A guess from their size, typically {:.0f} m2.", sample.median_area));
    }
}

} // namespace

std::vector<Finding> recognise_features(Finding finding, const Content& content) {
    if (is_text_table(finding.files.front()) && finding.may_be(Role::ts1170_5) && take_ts_table(finding)) {
        return {finding};
    }
    const FeatureSample sample = sample_features(finding, content);
    const NameWords words = own_words(finding);
    const bool is_osm = sample.column({"osmid", "osmwayid"}) != nullptr;
    if (is_osm && sample.column({"building"}) != nullptr && sample.column({"landuse"}) != nullptr &&
        sample.kind == FeatureSample::Kind::polygons) {
        if (std::vector<Finding> parts = split_osm_polygons(finding, sample); !parts.empty()) {
            return parts;
        }
    }
    if (std::vector<Finding> taken = recognise_criteria(finding, sample); !taken.empty()) {
        return taken;
    }
    if (finding.may_be(Role::lee_zones) && sample.column({"windfrom"}) != nullptr) {
        finding.take(Role::lee_zones, 1, "It has the column wind_from.");
    } else if (sample.kind == FeatureSample::Kind::polygons) {
        take_polygons(finding, sample);
    } else if (sample.kind == FeatureSample::Kind::points && finding.may_be(Role::sites)) {
        const SiteRank unnamed = words.has({"address"}) ? addresses : any_points;
        take_sites(finding, sample, names_sites(words) ? named_sites : unnamed, "Points can serve only as sites.");
    } else if (sample.kind == FeatureSample::Kind::lines && !finding.imposed && words.has({"ts1170"})) {
        finding.leave(
            "The faults of TS 1170.5 are not those of NZS 1170.5: they lack the Wairau, Clarence and Mohaka.");
    } else if (sample.kind == FeatureSample::Kind::lines && finding.is(Role::faults, words.has({"majorfault"}))) {
        finding.take(Role::faults, 1, "Its name says so.");
    } else if (finding.imposed) {
        finding.leave(fmt::format("It holds {}.", finding.what));
    } else {
        finding.leave(
            "A job uses lines as the major faults of NZS 1170.5, other active faults or the coast. If they are, "
            "give --use faults=FILE, active_faults=FILE or coast=FILE.");
    }
    if (finding.role != Role::sites && finding.crs.empty()) {
        finding.crs = sample.guessed_crs;
    }
    return {finding};
}

} // namespace sitehazard
