#include "layers/reading/value_layer.hpp"

#include "base/number.hpp"
#include "gis/dataset.hpp"
#include "gis/geometry/shape.hpp"
#include "layers/reading/class_field.hpp"
#include "survey/parcel_cells.hpp"

namespace sitehazard {
namespace {

float cell_at(const CachedRaster& raster, Point position) {
    return BlockGrid<float>::Cursor(raster.cells)(raster.mosaic->to_cell()(raster.mosaic->crs().from_lonlat(position)));
}

/// Cells, by row and column, as one box for each run of them.
std::vector<Box> runs_of(std::vector<std::pair<int, int>> cells) {
    constexpr double overlap = 1e-4; // of a cell, so that no sliver is left along a shared border
    std::sort(cells.begin(), cells.end());
    std::vector<Box> runs;
    for (const auto& [row, col] : cells) {
        const Box box = Box{{col + 0.0, row + 0.0}, {col + 1.0, row + 1.0}}.grown({overlap, overlap});
        if (!runs.empty() && runs.back().min.y == box.min.y && runs.back().max.x > box.min.x) {
            runs.back().add(box);
        } else {
            runs.push_back(box);
        }
    }
    return runs;
}

} // namespace

ValueLayer::ValueLayer(const LayerSource& source, const Options& options, const LayerContext& context)
    : of_cell_(options.of_cell) {
    for (const std::vector<std::string>& files : source.files) {
        if (of_cell_ && is_raster(files.front())) {
            for (auto& mosaic : open_mosaics(files, source, {}, *context.notices)) {
                sources_.emplace_back().raster = std::make_unique<CachedRaster>(std::move(mosaic));
            }
            continue;
        }
        for (const std::string& path : files) {
            add_polygons(path, source, options, context);
        }
    }
}

void ValueLayer::add_polygons(const std::string& path, const LayerSource& source, const Options& options,
                              const LayerContext& context) {
    const auto reader = open_features(path, source, *context.notices);
    if (known(options.constant)) {
        sources_.emplace_back().polygons =
            std::make_unique<PolygonLayer>(*reader, context.area, [&](const Feature&) { return options.constant; });
        return;
    }
    const std::size_t column = select_value_field(*reader, source, options.field, options.usual_fields);
    const auto value_of = named_faults(*reader, source.at("field"), [&](const Feature& feature) {
        return is_blank(feature.cells[column]) ? no_value : options.of_field(feature.cells[column]);
    });
    sources_.emplace_back().polygons = std::make_unique<PolygonLayer>(*reader, context.area, value_of);
}

double ValueLayer::severity(const CachedRaster& raster, float value) const {
    try {
        return std::isnan(value) ? no_value : of_cell_(static_cast<double>(value));
    } catch (const ValueError& error) {
        throw JobError("{}: {}", raster.mosaic->path(), error.what());
    }
}

Rings ValueLayer::gather(const CachedRaster& raster, const Rings& ground, std::vector<double>& values) const {
    const Mosaic& mosaic = *raster.mosaic;
    Rings cells = mosaic.crs().from_lonlat(ground);
    for (Point& point : cells) {
        point = mosaic.to_cell()(point);
    }
    BlockGrid<float>::Cursor cell(raster.cells);
    std::vector<std::pair<int, int>> with_data;
    const Window covered = window_round(bounds(cells));
    bool has_gap = covered.clipped(mosaic.extent().grown(1)).size() < covered.size(); // as a detached part may lie
    float last = no_cell;
    double last_severity = no_value;
    // One cell more all round shows whether the ground runs off the raster.
    for_each_cell_under(cells, mosaic.extent().grown(1), [&](int col, int row) {
        if (const float value = mosaic.extent().contains(col, row) ? cell(col, row) : no_cell; value != last) {
            last = value;
            last_severity = severity(raster, value);
            if (known(last_severity)) {
                values.push_back(last_severity);
            }
        }
        has_gap = has_gap || !known(last_severity);
        if (known(last_severity)) {
            with_data.emplace_back(row, col);
        }
    });
    if (with_data.empty()) {
        return ground;
    }
    if (!has_gap) {
        return {};
    }
    Rings left = outside_boxes(cells, runs_of(std::move(with_data)));
    const Affine to_crs = mosaic.to_cell().inverse();
    for (Point& point : left) {
        point = to_crs(point);
    }
    mosaic.crs().projection->to_lonlat(left);
    return left;
}

double ValueLayer::round(const CachedRaster& raster, Point position, double metres) const {
    const Affine frame = raster.mosaic->cell_frame_at(position);
    const Affine to_metres = frame.inverse();
    const double reach = std::max(metres, 1.5 * raster.mosaic->source_cell());
    const Window cells = window_round(frame.disc(reach)).clipped(raster.mosaic->extent());
    BlockGrid<float>::Cursor cell(raster.cells);
    double worst = no_value;
    for (int row = cells.row; row < cells.row + cells.height; ++row) {
        for (int col = cells.col; col < cells.col + cells.width; ++col) {
            if (length(to_metres({col + 0.5, row + 0.5})) <= reach) {
                worst = std::fmax(worst, severity(raster, cell(col, row)));
            }
        }
    }
    return worst;
}

double ValueLayer::at(Point position) const {
    for (const auto& [raster, polygons] : sources_) {
        const double value = raster ? severity(*raster, cell_at(*raster, position)) : polygons->value_at(position);
        if (known(value)) {
            return value;
        }
    }
    return no_value;
}

ValueLayer::Present ValueLayer::under(Point position, const Rings& parcel) const {
    Present present{.at_position = at(position)};
    std::vector<double>& values = present.values;
    if (known(present.at_position)) {
        values.push_back(present.at_position);
    }
    Rings left = parcel;
    for (auto source = sources_.begin(); source != sources_.end() && !left.empty(); ++source) {
        if (source->raster) {
            left = gather(*source->raster, left, values);
        } else {
            const std::vector<double> own = source->polygons->values_under(left);
            values.insert(values.end(), own.begin(), own.end());
            left = own.empty() ? std::move(left) : source->polygons->uncovered(left);
        }
    }
    present.has_gap = !left.empty();
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return present;
}

double ValueLayer::near(Point position, double metres) const {
    double worst = no_value;
    for (const auto& [raster, polygons] : sources_) {
        worst = std::fmax(worst, raster ? round(*raster, position, metres) : polygons->value_at(position, metres));
    }
    return worst;
}

} // namespace sitehazard
