#include "commands/map/products/zone_polygons.hpp"

#include "hazards/wind/wind.hpp"
#include "model/run/record_json.hpp"
#include "model/style/qgis_style.hpp"
#include "report/style/wording.hpp"
#include "results/layout/field_notes.hpp"

namespace sitehazard {

std::string Generalised::words() const {
    const auto ground = [this](double part) {
        const std::size_t square_metres = std::llround(part * cell_area);
        return square_metres == 0 ? "none"
                                  : fmt::format("{:.2f} ha ({:.1f} %)", part * cell_area / 1e4, 100 * part / cells.all);
    };
    const std::string start =
        fmt::format("The zone polygons are generalised to 1:{}", counted(std::llround(how.scale)));
    if (how.never_lower) {
        return fmt::format(
            "{}, never lowering. Of the ground, {} is in a higher zone than its cell, and {} in a lower.", start,
            ground(cells.raised), ground(cells.lowered));
    }
    return fmt::format(
        "{}. Of the ground, {} is in a higher zone than its cell, and {} in a lower; {} is two or more lower.", start,
        ground(cells.raised), ground(cells.lowered), ground(cells.lowered_far));
}

std::string Generalised::json() const {
    const auto area = [this](double part) { return std::llround(part * cell_area); };
    const auto share = [this](double part) {
        return static_cast<double>(std::llround(1e6 * part / std::max(cells.all, 1.0))) / 1e6;
    };
    return json_text({{"scale", how.scale},
                      {"never_lower", how.never_lower},
                      {"area", area(cells.all)},
                      {"raised_area", area(cells.raised)},
                      {"lowered_area", area(cells.lowered)},
                      {"lowered_two_or_more_area", area(cells.lowered_far)},
                      {"raised_share", share(cells.raised)},
                      {"lowered_share", share(cells.lowered)}});
}

Schema zone_schema(const MapPlan& plan, LayerNotes notes) {
    constexpr std::uint32_t wkb_polygon = 3;
    notes.fields = {column_note("wind_zone"),
                    {"zone_code", "Zone code", "The zone's value in wind_zone.tif, from 1 for the mildest"},
                    {"area", "Area (m²)", "Area of the polygon (square metres)"}};
    return {.fields = {{"wind_zone", FieldType::text}, {"zone_code", FieldType::integer}, {"area", FieldType::real}},
            .crs_wkt = plan.crs_wkt,
            .geometry_types = {wkb_polygon},
            .layer = "wind_zones",
            .styles = {{"Wind zone", feature_style(wind_zone_legend(), Symbol::coverage)}},
            .notes = std::move(notes)};
}

std::optional<Generalised> write_zone_polygons(const std::string& path, const std::string& shown_path,
                                               const MapPlan& plan, const MapBlocks& blocks, const MapLayer& zones,
                                               std::map<std::string, std::string> metadata, LayerNotes notes) {
    const ZoneSource source{plan.grid.cells, plan.grid.resolution, plan.grid.to_crs,
                            [&](const Window& window) { return blocks.codes(zones, window); }};
    std::optional<Generalised> done;
    if (plan.polygons.scale > 0) { // measured in a pass of its own, since a file's metadata comes before its rows
        done = Generalised{plan.polygons, trace_zones(source, plan.polygons, {}),
                           plan.grid.resolution * plan.grid.resolution};
        metadata["SITEHAZARD_BASIS"] += " " + done->words();
        notes.basis += " " + done->words();
        metadata["SITEHAZARD_GENERALISED"] = done->json();
    }
    GeoPackageWriter writer(path, shown_path, zone_schema(plan, std::move(notes)), metadata);
    std::int64_t count = 0;
    std::string record;
    const auto add = [&](int code, std::string_view wkb, double cells) {
        record.clear();
        put_cell(record, std::string_view(zones.legend->swatches[code - 1].name));
        put_cell(record, std::int64_t{code});
        put_cell(record, cells * plan.grid.resolution * plan.grid.resolution);
        writer.add(++count, wkb, record);
    };
    trace_zones(source, plan.polygons, add);
    writer.finish();
    return done;
}

} // namespace sitehazard
