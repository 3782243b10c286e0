#include "commands/map/map_folder.hpp"

#include "base/cancellation.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/map/plan/layers.hpp"
#include "commands/map/products/pictures.hpp"
#include "commands/map/products/styles.hpp"
#include "gis/raster/cog_writer.hpp"
#include "gis/writers/seal.hpp"
#include "gis/writers/vector_tiles.hpp"
#include "model/run/record_json.hpp"
#include "model/run/run_record.hpp"
#include "model/style/sld_style.hpp"
#include "results/layout/run_notes.hpp"
#include "results/publishing/additions.hpp"

#include <fcntl.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <deque>

namespace sitehazard {
namespace {

using MapMetadata = std::map<std::string, std::string>;

const std::string polygons_name = "wind_zones.gpkg";

const std::string polygons_layer = "wind_zones";

/// Whether a raster or a GeoPackage has our metadata, which in both comes before the data.
bool bears_our_mark(const std::string& path) {
    constexpr std::uint64_t searched = 2 << 20;
    const File file(path, O_RDONLY | O_NONBLOCK);
    std::string start;
    return file.read({0, std::min(file.size(), searched)}, start) &&
           start.find("SITEHAZARD_FORMAT_VERSION") != std::string::npos;
}

/// Nothing here differs between runs of one job, so neither do the rasters' bytes.
MapMetadata metadata_of(const MapLayer& layer, const MapPlan& plan, const RecordedJob& job, const Tally& tally) {
    MapMetadata metadata{{"SITEHAZARD_FORMAT_VERSION", std::to_string(format_version)},
                         {"SITEHAZARD_VERSION", std::string(program_version())},
                         {"SITEHAZARD_LAYER", layer.title},
                         {"SITEHAZARD_BASIS", plan.basis},
                         {"SITEHAZARD_CAUTION", caution_for(layer, tally)},
                         {"SITEHAZARD_CREDITS", plan.credits},
                         {"SITEHAZARD_MAP", plan.json()},
                         {"SITEHAZARD_SETTINGS", job.settings},
                         {"SITEHAZARD_FINGERPRINT", job.fingerprint}};
    const auto bit_names = flag_bit_names();
    for (std::size_t bit = 0; layer.kind == CellKind::bits && bit < bit_names.size(); ++bit) {
        metadata[fmt::format("BIT_{:02}", bit)] = bit_names[bit];
    }
    std::erase_if(metadata, [](const auto& item) { return item.second.empty(); });
    return metadata;
}

/// Without the run's id, so that it too is the same for every run of one day.
LayerNotes notes_of(const MapLayer& layer, const MapPlan& plan, const RunRecord& run, const Tally& tally) {
    LayerNotes notes = publisher_notes(run);
    const std::string district = plan.title.empty() ? notes.title : plan.title;
    notes.title = district.empty() ? layer.title : fmt::format("{}: {}", district, layer.title);
    append_item(notes.abstract,
                trim(fmt::format("{}{}, derived from mapped data on a grid of {:g} m. {}", layer.title,
                                 layer.unit.empty() ? "" : " (" + layer.unit + ")", plan.grid.resolution,
                                 caution_for(layer, tally))),
                "\n\n");
    notes.basis = plan.basis;
    if (!plan.credits.empty()) {
        notes.credits = {plan.credits};
    }
    return notes;
}

CogSpec cog_spec_of(const MapLayer& layer, const MapPlan& plan, MapMetadata metadata) {
    metadata["TIFFTAG_IMAGEDESCRIPTION"] = layer.title;
    metadata["TIFFTAG_SOFTWARE"] = fmt::format("sitehazard {}", program_version());
    if (!plan.credits.empty()) {
        metadata["TIFFTAG_COPYRIGHT"] = plan.credits;
    }
    return {.crs_wkt = plan.crs_wkt,
            .to_crs = plan.grid.to_crs,
            .width = plan.grid.cells.width,
            .height = plan.grid.cells.height,
            .block_side = block_side,
            .kind = layer.kind,
            .bands = layer.bands > 1 ? std::vector<std::string>(direction_names.begin(), direction_names.end())
                                     : std::vector{layer.name},
            .unit = layer.unit.empty() && layer.kind == CellKind::quantity ? "1" : layer.unit,
            .classes = layer.kind == CellKind::code ? std::span(layer.legend->swatches) : std::span<const Swatch>{},
            .metadata = std::move(metadata)};
}

} // namespace

MapFolder::MapFolder(const std::string& path, bool overwrite, const std::vector<std::string>& inputs)
    : path_(StagedOutput::target_of(path, StagedOutput::Kind::folder)), state_(path_),
      folder_(path_, overwrite, inputs, StagedOutput::Kind::folder) {
    retire_layers();
    refuse_to_lose_additions();
}

void MapFolder::retire_layers() {
    const auto is_ours = [this](const std::string& name) {
        std::error_code ignored;
        return std::filesystem::exists(staged(name), ignored) || bears_our_mark(path_ + "/" + name);
    };
    // With what GDAL, QGIS and SQLite leave beside a file, which would be wrong for its successor.
    for (const MapLayer& layer : map_layers()) {
        if (!is_ours(layer.name + ".tif")) {
            continue;
        }
        for (const char* ending : {".tif", ".tif.aux.xml", ".tif.ovr", ".qml"}) {
            folder_.retire(layer.name + ending);
        }
        for (const char* ending : {".qmd", ".sld"}) {
            if (is_ours_to_replace(path_ + "/" + layer.name + ending)) {
                folder_.retire(layer.name + ending);
            }
        }
        if (layer.pictured) {
            folder_.retire(layer.name + ".png");
            folder_.retire(layer.name + ".png.aux.xml");
        }
    }
    if (is_ours(polygons_name)) {
        for (const char* ending : {"", "-wal", "-shm", "-journal"}) {
            folder_.retire(polygons_name + ending);
        }
    }
    for (const std::string& name : {polygons_layer + ".mbtiles", polygons_layer + ".pmtiles"}) {
        // PMTiles packs its metadata, so our style beside it vouches for it.
        const std::string style = path_ + "/" + name + tile_style_suffix;
        if (std::error_code ignored; std::filesystem::exists(style, ignored) && is_ours_to_replace(style)) {
            folder_.retire(name);
            folder_.retire(name + tile_style_suffix);
        }
    }
    folder_.retire(map_part_name);
}

void MapFolder::refuse_to_lose_additions() const {
    const std::string old = path_ + "/" + polygons_name;
    std::error_code ignored;
    const bool has_successor = std::filesystem::exists(staged(polygons_name), ignored);
    if (!std::filesystem::exists(old, ignored) || !(has_successor || bears_our_mark(old))) {
        return;
    }
    const Inventory found = inventory_of(old, polygons_layer);
    std::vector<std::string> own{"wind_zone", "zone_code", "area"};
    if (has_successor) {
        std::ranges::copy(inventory_of(staged(polygons_name), polygons_layer).columns, std::back_inserter(own));
    }
    const std::string added =
        additions_text(found.others, OwnColumns({}, own, Format::geopackage).added_among(found.columns));
    if (!added.empty()) {
        throw JobError("{} would be replaced, and lose what has been added to it: {}. Give the file another name, "
                       "under which it will be left alone.",
                       old, added);
    }
    if (has_successor && !found.columns.empty()) {
        carry_over_settings(old, staged(polygons_name), polygons_layer);
    }
}

std::string MapFolder::staged(std::string_view name) const {
    return fmt::format("{}/{}", folder_.staged(), name);
}

void MapFolder::describe(const std::string& name, const std::string& text) const {
    if (is_ours_to_replace(path_ + "/" + name)) {
        folder_.write(staged(name), text);
    }
}

void MapFolder::write_zones(const MapPlan& plan, const MapBlocks& blocks, const MapLayer& layer, MapMetadata metadata,
                            LayerNotes notes) {
    metadata["SITEHAZARD_RUN_ID"] = notes.run_id = identity_.id;
    generalised_ =
        write_zone_polygons(staged(polygons_name), path_ + "/" + polygons_name, plan, blocks, layer, metadata, notes);
    if (plan.tiles.empty()) {
        return;
    }
    notes.basis += generalised_ ? " " + generalised_->words() : "";
    const Schema schema = zone_schema(plan, notes);
    const std::string name = polygons_layer + "." + plan.tiles;
    std::erase_if(metadata, [](const auto& item) { // tiles are served to anyone, and the settings hold paths
        return !item.first.ends_with("_VERSION") && !item.first.ends_with("_RUN_ID");
    });
    const WrittenTiles written = write_vector_tiles({staged(name), path_ + "/" + name, schema, metadata},
                                                    geopackage_rows(staged(polygons_name), schema), folder_.scratch());
    slivers_ = written.as_points.size();
    describe(name + tile_style_suffix, sealed(maplibre_style(written.tiles, schema.notes, schema.styles, seal_words)));
}

void MapFolder::write_layers(const MapPlan& plan, const RecordedJob& job, const MapBlocks& blocks,
                             const BlockTotals& totals, const DrawPicture& draw) {
    if (totals.tally.sites == 0) {
        throw JobError("the mask covers the centre of no cell of the map. Check the mask and its CRS, the extent and "
                       "the resolution.");
    }
    const std::optional<MapPictures> pictures =
        plan.pictures ? std::make_optional<MapPictures>(plan, blocks, totals) : std::nullopt;
    const RunRecord run = planned_record(identity_, job);
    std::deque<std::function<void()>> files; // the slowest first
    for (const MapLayer* layer : plan.layers) {
        const MapMetadata metadata = metadata_of(*layer, plan, job, totals.tally);
        const LayerNotes notes = notes_of(*layer, plan, run, totals.tally);
        if (layer->name == "wind_zone") {
            files.emplace_front([&, layer, metadata, notes] { write_zones(plan, blocks, *layer, metadata, notes); });
        }
        files.emplace_back([&, layer, metadata, notes] {
            const std::string name = layer->name + ".tif";
            write_cog(
                staged(name), path_ + "/" + name, cog_spec_of(*layer, plan, metadata),
                [&](int band, int col, int row, void* cells) { blocks.read(*layer, band, block_id(col, row), cells); });
            folder_.write(staged(layer->name + ".qml"), style_of(*layer, totals));
            describe(layer->name + ".sld",
                     sealed_xml(raster_sld(layer->name, layer->title, shading_of(*layer), stops_of(*layer, totals))));
            describe(layer->name + ".qmd", sealed_xml(qgis_metadata(notes)));
        });
        // It is the other country's, or needs a layer that the job lacks.
        const bool may_not_apply = layer->needs.has(Scope::wind_table) || !layer->needs.has_any(Scope::criteria);
        if (pictures && layer->pictured && (totals.ranges.contains(layer) || !may_not_apply)) {
            files.emplace_back([&, layer] { folder_.write(staged(layer->name + ".png"), draw(pictures->of(*layer))); });
        }
    }
    // Each thread takes the next file. A few are enough to fill a disk's bandwidth, and each holds memory.
    constexpr int most_writers = 8;
    std::atomic<std::size_t> next = 0;
    tbb::parallel_for(0, most_writers, [&](int) {
        try {
            for (std::size_t i = next++; i < files.size(); i = next++) {
                files[i]();
            }
        } catch (...) {
            next = files.size();
            throw;
        }
    });
}

RunSummary MapFolder::publish(const MapPlan& plan, const RecordedJob& job, const Tally& tally,
                              std::vector<Notice> notices, std::size_t reused, const std::string& shard) {
    RecordJson more{{"map", RecordJson::parse(plan.json())}};
    if (generalised_) {
        more["generalised"] = RecordJson::parse(generalised_->json());
        notices.push_back({"zones_generalised", generalised_->words()});
    }
    if (slivers_ > 0) {
        notices.push_back(
            {"tiles_slivers",
             fmt::format("Zone polygons too thin for the tiles' grid, and so drawn as points: {}.", slivers_)});
    }
    RunSummary summary = identity_.summary(path_, tally, std::move(notices));
    summary.reused = reused;
    if (!shard.empty()) {
        more["shard"] = shard;
    }
    folder_.write(folder_.staged() + record_suffix, record_text(identity_, job, summary, json_text(more)));
    retire_layers();
    refuse_to_lose_additions();
    stop_if_interrupted();
    folder_.publish();
    return summary;
}

} // namespace sitehazard
