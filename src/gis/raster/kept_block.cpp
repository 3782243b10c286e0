#include "gis/raster/kept_block.hpp"

#include "base/error.hpp"
#include "base/files/file.hpp"
#include "base/version.hpp"
#include "gis/gdal/digest.hpp"
#include "gis/raster/reading_rules.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

namespace sitehazard {
namespace {

/// The first line of a block's file. Its cells follow.
std::string block_heading(const std::string& origin, std::string_view cells) {
    return fmt::format("sitehazard block {} {} {} {}", format_version, program_version(), digest_of(origin),
                       digest_of(cells));
}

} // namespace

Grid<float> kept_block(const std::string& folder, const std::string& place, const std::string& origin,
                       const Window& window, const std::function<Grid<float>()>& make,
                       const std::function<bool()>& may_keep) {
    const std::string digest = digest_of(place);
    const std::string path = fmt::format("{}/{}.block", folder, digest.substr(digest.find(':') + 1));
    const auto size = static_cast<std::streamsize>(window.size() * sizeof(float));
    Grid<float> grid(window, no_cell);
    const auto bytes = [&grid] { return reinterpret_cast<char*>(grid.cells.data()); };
    std::ifstream kept(path, std::ios::binary);
    if (std::string heading; std::getline(kept, heading) && kept.read(bytes(), size) &&
                             heading == block_heading(origin, std::string_view(bytes(), size))) {
        return grid;
    }

    grid = make();
    if (!is_keeping_blocks() || !may_keep()) {
        return grid;
    }
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    const std::string_view cells(bytes(), size);
    const std::string contents = (block_heading(origin, cells) + '\n').append(cells);
    try {
        write_atomically(
            path, [&](const std::string& temporary) { write_file(temporary, contents, path); }, Durability::unsynced);
    } catch (const RunError&) { // NOLINT(bugprone-empty-catch): the next run makes it again
    }
    return grid;
}

} // namespace sitehazard
