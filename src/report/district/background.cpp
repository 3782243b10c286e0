#include "report/district/background.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "layers/land_cover.hpp"
#include "model/geometry/geodesy.hpp"
#include "report/district/packing.hpp"
#include "report/style/hillshade.hpp"
#include "survey/ground.hpp"

#include <png.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>

namespace sitehazard {
namespace {

constexpr double most_backdrop_pixels = 2000; // along a side
constexpr int backdrop_tile = 64;             // pixels that are read together

// The picture's palette: then come the shades of the ground, from the darkest.
constexpr std::uint8_t unknown_ground = 0;
constexpr std::uint8_t open_water = 1;
constexpr int first_shade = 2;
constexpr int shade_count = 24;
constexpr Range shaded_light{0.25, 1.4};

/// In degrees, as a longitude is.
double mercator_of(double latitude) {
    return std::atanh(std::sin(latitude * degree)) / degree;
}

/// The pixels of a picture in Web Mercator.
class BackdropFrame {
public:
    explicit BackdropFrame(const Box& area) : corner_{area.min.x, mercator_of(area.max.y)} {
        constexpr double finest = 6; // m
        const Point span{area.max.x - area.min.x, corner_.y - mercator_of(area.min.y)};
        const double metres = metres_per_degree(area.centre().y).x;
        step_ = std::max(finest / metres, std::max(span.x, span.y) / most_backdrop_pixels);
        pixels = {0, 0, cell_index(span.x / step_) + 1, cell_index(span.y / step_) + 1};
        pixel_metres = step_ * metres;
    }

    [[nodiscard]] Point position(double col, double row) const {
        return {corner_.x + col * step_, std::asin(std::tanh((corner_.y - row * step_) * degree)) / degree};
    }
    [[nodiscard]] Point pixel(Point place) const {
        return Point{place.x - corner_.x, corner_.y - mercator_of(place.y)} * (1 / step_);
    }
    /// From a tile's pixels, counted from its corner, to a layer's cells.
    [[nodiscard]] Affine cells_of(const CellSource& layer, const Window& tile) const {
        const auto cell = [&](int right, int down) {
            return layer.to_cell()(layer.crs().from_lonlat(position(tile.col + right + 0.5, tile.row + down + 0.5)));
        };
        const Point origin = cell(0, 0);
        return {origin, (cell(backdrop_tile, 0) - origin) * (1.0 / backdrop_tile),
                (cell(0, backdrop_tile) - origin) * (1.0 / backdrop_tile)};
    }

    Window pixels;
    double pixel_metres = 0;

private:
    Point corner_;
    double step_ = 0;
};

/// The cells under a tile. None if the layer has nothing there, or its projection makes no sense so far from its zone.
Window cells_under(const Affine& to_cell, const CellSource& layer) {
    constexpr double side = backdrop_tile;
    const std::array corners{to_cell({0, 0}), to_cell({side, 0}), to_cell({0, side}), to_cell({side, side})};
    const Window window = window_round(bounds(corners)).grown(2).clipped(layer.extent().grown(2));
    constexpr std::size_t most_cells = 1U << 24U;
    return std::ranges::all_of(corners, is_finite) && window.size() <= most_cells ? window : Window{};
}

/// The tiles within reach of a site. Reading no others keeps the work within that of the run.
std::vector<Window> tiles_near_sites(const BackdropFrame& frame, const ResultTable& table) {
    std::set<std::pair<int, int>> occupied;
    for (std::size_t row = 0; row < table.size; ++row) {
        if (const Point position = table.position(row); is_finite(position)) {
            const Point tile = frame.pixel(position) * (1.0 / backdrop_tile);
            occupied.emplace(cell_index(tile.x), cell_index(tile.y));
        }
    }
    constexpr double reach_metres = 12'000;
    const int reach = cell_index(reach_metres / (backdrop_tile * frame.pixel_metres)) + 1;
    std::vector<Window> tiles;
    for (int row = 0; row * backdrop_tile < frame.pixels.height; ++row) {
        for (int col = 0; col * backdrop_tile < frame.pixels.width; ++col) {
            const auto is_near = [=](const auto& one) {
                return std::abs(one.first - col) <= reach && std::abs(one.second - row) <= reach;
            };
            if (std::ranges::any_of(occupied, is_near)) {
                const Window whole{col * backdrop_tile, row * backdrop_tile, backdrop_tile, backdrop_tile};
                tiles.push_back(whole.clipped(frame.pixels));
            }
        }
    }
    return tiles;
}

template <typename Visit>
void for_each_pixel(const Window& tile, Visit visit) {
    for (int down = 0; down < tile.height; ++down) {
        for (int right = 0; right < tile.width; ++right) {
            visit(tile.col + right, tile.row + down, Point{static_cast<double>(right), static_cast<double>(down)});
        }
    }
}

void read_heights(const ElevationLayer& elevation, const BackdropFrame& frame, const Window& tile,
                  Grid<float>& heights) {
    for (const auto& model : elevation.models()) {
        const Affine to_cell = frame.cells_of(*model->mosaic, tile);
        const Window window = cells_under(to_cell, *model->mosaic);
        if (window.empty()) {
            continue;
        }
        const Grid<float> cells = model->cells.read(window);
        const Surface surface{&cells, to_cell};
        const Window inner = window.grown(-1);
        for_each_pixel(tile, [&](int col, int row, Point offset) {
            const Point cell = to_cell(offset);
            if (float& height = heights.at(col, row);
                std::isnan(height) && inner.contains(cell_index(cell.x), cell_index(cell.y))) {
                height = static_cast<float>(height_at(surface, offset));
            }
        });
    }
}

enum class Mapped : std::uint8_t { nothing, land, water };

void read_water(const CoverClasses& cover, const BackdropFrame& frame, const Window& tile, Grid<Mapped>& mapped) {
    const Affine to_cell = frame.cells_of(cover.grid(), tile);
    const Window window = cells_under(to_cell, cover.grid());
    if (window.empty()) {
        return;
    }
    const Grid<const CoverClass*> classes = cover.read(window);
    for_each_pixel(tile, [&](int col, int row, Point offset) {
        const int across = cell_index(to_cell(offset).x);
        const int down = cell_index(to_cell(offset).y);
        if (const CoverClass* own = window.contains(across, down) ? classes.at(across, down) : nullptr) {
            mapped.at(col, row) = own->is_water ? Mapped::water : Mapped::land;
        }
    });
}

std::uint8_t palette_place(Mapped mapped, float height, float light) {
    constexpr float tide = 0.2F; // m: unmapped ground that is lower is the sea
    if (mapped == Mapped::water || (mapped == Mapped::nothing && height <= tide)) {
        return open_water;
    }
    if (mapped == Mapped::nothing && std::isnan(light)) {
        return unknown_ground;
    }
    const double share = ((std::isnan(light) ? 1 : light) - shaded_light.min) / (shaded_light.max - shaded_light.min);
    return static_cast<std::uint8_t>(first_shade + std::lround(std::clamp(share, 0.0, 1.0) * (shade_count - 1)));
}

std::string backdrop_png(const Grid<std::uint8_t>& places) {
    std::vector<std::uint8_t> palette{0, 0, 0, 0, 0xbf, 0xd9, 0xea, 0xff}; // red, green, blue and opacity
    for (int shade = 0; shade < shade_count; ++shade) {
        const int grey = 186 + 3 * shade;
        for (const int part : {grey, grey, grey - 4, 255}) {
            palette.push_back(static_cast<std::uint8_t>(part));
        }
    }
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(places.window.width),
                    .height = static_cast<png_uint_32>(places.window.height),
                    .format = PNG_FORMAT_RGBA_COLORMAP,
                    .colormap_entries = first_shade + shade_count};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, places.cells.data(), 0, palette.data()) == 0) {
        throw RunError("the background cannot be drawn ({}).", std::string_view(image.message));
    }
    bytes.resize(size);
    return bytes;
}

/// Empty if the layers have nothing there.
std::string draw_ground(const BackdropFrame& frame, const ResultTable& table, const BackgroundLayers& layers) {
    Grid<float> heights(frame.pixels, no_cell);
    Grid<Mapped> mapped(frame.pixels, Mapped::nothing);
    const std::vector<Window> tiles = tiles_near_sites(frame, table);
    tbb::parallel_for(std::size_t{0}, tiles.size(), [&](std::size_t i) {
        if (layers.elevation != nullptr) {
            read_heights(*layers.elevation, frame, tiles[i], heights);
        }
        if (layers.cover != nullptr) {
            read_water(*layers.cover, frame, tiles[i], mapped);
        }
    });
    constexpr double exaggeration = 1.5; // so that gentle country has a shape too
    const Grid<float> light = hillshade(heights, frame.pixel_metres / exaggeration);
    Grid<std::uint8_t> places(frame.pixels, unknown_ground);
    bool has_any = false;
    for (std::size_t i = 0; i < places.cells.size(); ++i) {
        places.cells[i] = palette_place(mapped.cells[i], heights.cells[i], light.cells[i]);
        has_any = has_any || places.cells[i] != unknown_ground;
    }
    return has_any ? backdrop_png(places) : "";
}

/// Nothing if they would take more than a page can spare.
std::optional<std::string> pack_buildings(const BuildingLayer& layer, const Box& area, double middle) {
    constexpr std::size_t most_bytes = 12'000'000;
    ShapePacker packer(middle);
    const int strips = cell_index((area.max.y - area.min.y) / building_block_degrees) + 1;
    for (int strip = 0; strip < strips && packer.text().size() <= most_bytes; ++strip) {
        const double south = area.min.y + strip * building_block_degrees;
        const Buildings buildings =
            layer.within({{area.min.x, south}, {area.max.x, south + building_block_degrees}}, Wanted::built);
        for (const Footprint* footprint : buildings.footprints) {
            const LocalPlane plane(footprint->centroid);
            Rings rings;
            rings.reserve(footprint->outline.size());
            for (const Point corner : footprint->outline) {
                rings.push_back(plane.position(corner));
            }
            packer.add_outline(rings);
        }
    }
    return packer.text().size() <= most_bytes ? std::optional(packer.text()) : std::nullopt;
}

} // namespace

double middle_longitude(const ResultTable& table) {
    for (std::size_t row = 0; row < table.size; ++row) {
        if (const Point position = table.position(row); is_finite(position)) {
            return position.x < -150 ? position.x + 360 : position.x;
        }
    }
    return 180;
}

Box district_extent(const ResultTable& table) {
    const double middle = middle_longitude(table);
    std::vector<Point> places;
    places.reserve(table.size);
    for (std::size_t row = 0; row < table.size; ++row) {
        if (const Point position = table.position(row); is_finite(position) && std::abs(position.y) < 85) {
            places.push_back({middle + wrap_longitude(position.x - middle), position.y});
        }
    }
    if (places.empty()) {
        return {};
    }
    const auto ranked = [&places](double Point::*axis, std::size_t rank) {
        std::ranges::nth_element(places, places.begin() + static_cast<std::ptrdiff_t>(rank), {}, axis);
        return places[rank].*axis;
    };
    const std::size_t outer = places.size() / 100;
    const Box core{{ranked(&Point::x, outer), ranked(&Point::y, outer)},
                   {ranked(&Point::x, places.size() - 1 - outer), ranked(&Point::y, places.size() - 1 - outer)}};
    const double reach = 2 * length(core.max - core.min);
    std::erase_if(places, [near = core.grown({reach, reach})](Point place) { return !near.contains(place); });
    return bounds(places);
}

Box background_area(const ResultTable& table) {
    const Box extent = district_extent(table);
    if (extent.empty()) {
        return {};
    }
    const Point scale = metres_per_degree(extent.centre().y);
    const double side = std::max((extent.max.x - extent.min.x) * scale.x, (extent.max.y - extent.min.y) * scale.y);
    constexpr double widest = 400'000; // m
    constexpr Range margins{500, 12'000};
    // Square, and with a margin, since the map's frame is seldom the district's shape.
    const double half = side / 2 + std::clamp(0.4 * side, margins.min, margins.max);
    return side > widest ? Box() : LocalPlane({wrap_longitude(extent.centre().x), extent.centre().y}).disc(half);
}

Background draw_background(const ResultTable& table, const BackgroundLayers& layers) {
    Background background;
    const Box area = background_area(table);
    if (area.empty()) {
        background.note = district_extent(table).empty() ? "" : "The sites are too far apart for a background.";
        return background;
    }
    const double middle = middle_longitude(table);
    if (layers.elevation != nullptr || layers.cover != nullptr) {
        const BackdropFrame frame(area);
        background.picture = draw_ground(frame, table, layers);
        const Point turns{360 * std::round((middle - area.min.x) / 360), 0};
        background.area = {frame.position(0, frame.pixels.height) + turns,
                           frame.position(frame.pixels.width, 0) + turns};
    }
    if (layers.buildings != nullptr) {
        const std::optional<std::string> packed = pack_buildings(*layers.buildings, area, middle);
        background.buildings = packed.value_or("");
        background.note = packed ? "" : "There are too many buildings for the map to show.";
    }
    return background;
}

} // namespace sitehazard
