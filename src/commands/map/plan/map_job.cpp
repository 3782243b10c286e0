#include "commands/map/plan/map_job.hpp"

#include "base/error.hpp"
#include "base/files/paths.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/source_keys.hpp"
#include "results/layout/run_notes.hpp"

#include <filesystem>

namespace sitehazard {

ProjectionPtr read_map_crs(const std::string& name) {
    ProjectionPtr crs = Projection::of(name);
    if (crs->is_geographic()) {
        throw ValueError("{} is in degrees, and a map's cells are squares in metres. Give a projected CRS such as "
                         "\"EPSG:2193\", and the extent in that.",
                         crs->name());
    }
    return crs;
}

Box read_map_extent(const std::vector<double>& numbers) {
    if (numbers.size() != 4 || numbers[0] >= numbers[2] || numbers[1] >= numbers[3]) {
        throw ValueError("must be four numbers in the order XMIN, YMIN, XMAX, YMAX, each minimum below its maximum.");
    }
    return {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
}

double read_map_scale(std::string text) {
    const std::string given = quote(text);
    std::erase_if(text, [](char c) { return c == ',' || c == ' '; });
    const double scale = plain_number(text.starts_with("1:") ? text.substr(2) : text);
    if (scale != 0 && !Range{100, 1e8}.contains(scale)) {
        throw ValueError("{} is not a scale from 1:100 to 1:100,000,000. For 1:25,000 give 25000.", given);
    }
    return scale;
}

std::string read_map_tiles(const std::string& name) {
    const std::vector<std::string> names{"mbtiles", "pmtiles", "none"};
    const std::string key = lower(trim(name));
    if (std::find(names.begin(), names.end(), key) == names.end()) {
        throw ValueError("{} is not a kind of vector tiles. {}", quote(name), suggest(key, names));
    }
    return key == "none" ? "" : key;
}

LayerSource read_mask_path(const std::string& path, const std::string& folder, const std::string& where) {
    LayerSource mask{.key = "map.mask", .files = {match_files(path, folder)}, .lines = {{"", where}}};
    if (path.empty() || mask.files.front().empty()) {
        throw ValueError("there is no file at '{}'. Paths start from {}.", path, folder);
    }
    return mask;
}

MapJob read_map_job(const Job& job) {
    namespace fs = std::filesystem;
    const Section section = job.root.table("map");
    section.allow({"output", "resolution", "crs", "extent", "mask", "layers", "min_area", "scale", "never_lower",
                   "pictures", "tiles", "title", "note"});
    const auto read = [&section](const std::string& key, const auto& parse) {
        try {
            if (section.has(key)) {
                parse();
            }
        } catch (const ValueError& error) {
            section.fail(key, error.what());
        }
    };
    check_publishing_keys(job.root.table("output"));
    MapJob map;
    map.output = section.has("output") ? resolve_path(job.folder, section.text("output"))
                                       : real_path(fs::path(job.folder) / fs::path(job.path).stem()) + "_map";
    map.resolution = section.number("resolution", MapJob::resolutions, map.resolution);
    read("crs", [&] { map.extent_crs = map.crs = read_map_crs(section.text("crs")); });
    read("extent", [&] { map.extent = read_map_extent(section.numbers("extent", {-1e9, 1e9})); });
    read("mask", [&] {
        map.mask = section.has_text("mask") ? read_mask_path(section.text("mask"), job.folder, section.line_of("mask"))
                                            : read_source(section.table("mask"), job.folder, {});
    });
    map.layers = choose_layers({});
    read("layers", [&] {
        const std::vector<std::string> names = section.texts("layers");
        map.layers = choose_layers(names.empty() ? std::vector<std::string>{""} : names);
    });
    map.polygons.min_area = section.number("min_area", MapJob::areas, 0);
    read("scale", [&] {
        map.polygons.scale = read_map_scale(
            section.has_text("scale") ? section.text("scale") : fmt::format("{}", section.number("scale", Range{}, 0)));
    });
    map.polygons.never_lower = section.boolean("never_lower", false);
    map.pictures = section.boolean("pictures", true);
    read("tiles", [&] { map.tiles = read_map_tiles(section.text("tiles")); });
    for (const auto& [key, text, most] : {std::tuple("title", &map.title, 100U), {"note", &map.note, 2000U}}) {
        if (*text = section.text(key); text->size() > most) {
            section.fail(key, fmt::format("is too long to print on a map. Keep it within {} characters.", most));
        }
    }
    return map;
}

} // namespace sitehazard
