#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/command.hpp"
#include "commands/map/map_run.hpp"
#include "hazards/catalogue.hpp"
#include "report/style/map_png.hpp"
#include "report/terminal/summary.hpp"

#include <filesystem>

namespace sitehazard {
namespace {

void apply_map_options(const Arguments& arguments, MapJob& map) {
    map.resolution = arguments.number("--resolution", MapJob::resolutions, map.resolution);
    map.polygons.min_area = arguments.number("--min-area", MapJob::areas, map.polygons.min_area);
    map.polygons.never_lower = map.polygons.never_lower || arguments.has("--never-lower");
    if (arguments.has("--scale")) {
        map.polygons.scale = arguments.parsed("--scale", read_map_scale);
    }
    map.pictures = map.pictures && !arguments.has("--no-pictures");
    if (arguments.has("--tiles")) {
        map.tiles = arguments.parsed("--tiles", read_map_tiles);
    }
    if (arguments.has("--crs")) {
        map.crs = arguments.parsed("--crs", read_map_crs);
    }
    if (arguments.has("--extent")) {
        map.extent =
            arguments.parsed("--extent", [&](auto) { return read_map_extent(arguments.numbers("--extent", 4)); });
        map.extent_crs = nullptr;
    }
    if (arguments.has("--layers")) {
        map.layers = arguments.parsed("--layers", [&](auto) { return choose_layers(arguments.texts("--layers")); });
    }
    if (arguments.has("--mask")) {
        map.mask = arguments.parsed("--mask", [](const std::string& path) {
            return read_mask_path(path, std::filesystem::current_path(), "--mask");
        });
    }
}

MapOptions map_options_of(const Arguments& arguments, const std::string& default_output) {
    if (arguments.text("--output") == "-") {
        throw JobError("a map is a folder of layers, and cannot go to the standard output. Name a folder.");
    }
    return {arguments.text("--output", default_output), arguments.has("--overwrite"), threads_of(arguments), map_png};
}

ExitCode report_map(const RunSummary& summary, ProgressLog& log) {
    log.summary(summary_text(summary, "cells"), summary_facts(summary), summary.notices);
    return summary.tally.count(Status::failed) > 0 ? some_sites_failed : done;
}

ExitCode map_command(const Arguments& arguments) {
    return with_log(arguments, "cells", [&arguments](ProgressLog& log) {
        const std::optional<Shard> shard = shard_of(arguments);
        const Job job = read_job(arguments.text("JOB"), arguments.texts("--set"), SitesAre::optional);
        MapJob map = read_map_job(job);
        apply_map_options(arguments, map);
        const MapOptions options = map_options_of(arguments, shard ? map.output + "." + shard->suffix() : map.output);
        return report_map(run_map(job, map, shard, options, log), log);
    });
}

std::string layers_help() {
    std::string names;
    std::string on_request;
    for (const Hazard* hazard : hazards()) {
        for (const MapLayer& layer : hazard->map_layers) {
            append_item(layer.on_request ? on_request : names, layer.name, ", ");
        }
    }
    return fmt::format("Any of {} and flags (default: all), and {}", names, on_request);
}

const bool map_added = add_command_later([]() -> Command {
    return {"map",
            "Screen a grid, to raster layers, zone polygons and pictures",
            {job_argument,
             {"--output", "DIR", "The folder for the layers, in place of the job's"},
             {"--overwrite", "", "Replace the layers if the folder is not empty; other files in it stay"},
             {"--resolution", "METRES", "Side of a cell (default: 25)"},
             {"--crs", "CRS", "A projected CRS, such as EPSG:2193 (default: one that suits the sites)"},
             {"--extent", "XMIN,YMIN,XMAX,YMAX", "In that CRS (default: that of the sites, or else of the mask)"},
             {"--mask", "PATH", "Polygons outside which nothing is mapped"},
             {"--layers", "NAME,...", layers_help(), Times::any},
             {"--min-area", "SQUARE_METRES", "Zone polygons under this join a higher zone beside them (default: 0)"},
             {"--scale", "N",
              "Generalise the zone polygons to a scale of 1:N, such as 25000 (default: 0, the cells' edges)"},
             {"--never-lower", "", "Generalise without putting any ground in a lower zone than its cell's"},
             {"--no-pictures", "", "Draw no PNG files"},
             {"--tiles", "KIND", "Vector tiles of the zone polygons: mbtiles, pmtiles or none (the default)"},
             set_option,
             shard_option,
             threads_option,
             log_format_option},
            map_command,
            "A cell is a point site at its centre. Options stand in for the keys of the job's [map] table.\n"
            "After a kill or a failure, the same command goes on from where it stopped."};
});

} // namespace

ExitCode merge_map_parts(const Arguments& arguments) {
    return with_log(arguments, "cells", [&arguments](ProgressLog& log) {
        return report_map(merge_map(arguments.texts("PART"), map_options_of(arguments, ""), log), log);
    });
}

} // namespace sitehazard
