#include "gis/writers/vector_tiles.hpp"

#include "base/cancellation.hpp"
#include "base/notices.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/remote/http.hpp"
#include "gis/vector/ogr_layer.hpp"
#include "gis/writers/converted.hpp"
#include "gis/writers/ogr_fields.hpp"
#include "gis/writers/sqlite.hpp"

#include <ogrsf_frmts.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace sitehazard {
namespace {

constexpr double mercator_side = 40'075'016.686; // m

/// Its grid is about 0.1 m in New Zealand, and viewers enlarge it further.
constexpr int deepest_zoom = 16;
constexpr double deepest_step = mercator_side / (1U << 16U) / 4096;

/// GDAL would thin a crowded tile without a word. It is given no limits, and the zooms stop short of such a tile.
constexpr std::size_t most_in_tile = 60'000;

enum class Drawn : std::uint8_t { not_at_all, as_it_is, as_point };

/// The most of these points that one tile holds.
std::size_t fullest_tile(const std::vector<Point>& centres, int zoom) {
    const double side = std::ldexp(mercator_side, -zoom);
    std::map<std::pair<double, double>, std::size_t> counts;
    std::size_t most = 0;
    for (const Point centre : centres) {
        most = std::max(most, ++counts[{std::floor(centre.x / side), std::floor(centre.y / side)}]);
    }
    return most;
}

class TileMaker {
public:
    TileMaker(const TablePlan& plan, const RowSource& rows, std::string path)
        : plan_(&plan), rows_(&rows), path_(std::move(path)) {}

    WrittenTiles make() {
        survey();
        write();
        // What GDAL loses in spite of the survey, it cannot lose as a point.
        if (redraw_missing()) {
            write();
            if (redraw_missing()) {
                throw RunError("{} would lack some features at its deepest zoom, so it was not written. Check the "
                               "free space, or write a GeoPackage.",
                               plan_->shown_path);
            }
        }
        add_metadata();
        WrittenTiles written{tiles_};
        for (std::size_t row = 0; row < drawn_.size(); ++row) {
            if (drawn_[row] != Drawn::as_it_is) {
                (drawn_[row] == Drawn::as_point ? written.as_points : written.unplaced).push_back(row);
            }
        }
        return written;
    }

private:
    /// In Web Mercator, flat and valid. Null if there is none, or it lies off that map.
    [[nodiscard]] OwnedGeometry geometry_of(std::string_view wkb) const {
        const ErrorTrap quiet;
        OwnedGeometry geometry = ogr_from_wkb(wkb.empty() ? "" : reprojected(wkb, *from_, mercator_.get()));
        if (!geometry || geometry->IsEmpty() != 0) {
            return nullptr;
        }
        OGREnvelope box;
        geometry->getEnvelope(&box);
        if (!(std::max({-box.MinX, -box.MinY, box.MaxX, box.MaxY}) < mercator_side / 2)) {
            return nullptr;
        }
        geometry->flattenTo2D();
        if (geometry->getDimension() == 2 && geometry->IsValid() == 0) {
            if (OwnedGeometry mended(geometry->MakeValid()); mended && mended->IsEmpty() == 0) {
                return mended;
            }
        }
        return geometry;
    }

    /// Settles how each row is drawn, and the zooms.
    void survey() {
        std::vector<Point> centres;
        Box extent;
        (*rows_)([&](std::string_view wkb, std::string_view /*cells*/) {
            const OwnedGeometry geometry = geometry_of(wkb);
            if (!geometry) {
                drawn_.push_back(Drawn::not_at_all);
                return;
            }
            OGREnvelope box;
            geometry->getEnvelope(&box);
            extent.add(box_of(box));
            centres.push_back({(box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2});
            const double length = std::hypot(box.MaxX - box.MinX, box.MaxY - box.MinY);
            const bool is_sliver = geometry->getDimension() == 2 &&
                                   OGR_G_Area(OGRGeometry::ToHandle(geometry.get())) <= length * deepest_step;
            drawn_.push_back(is_sliver ? Drawn::as_point : Drawn::as_it_is);
        });
        if (centres.empty()) {
            throw JobError("{} would be empty, since nothing has a position. Write a GeoPackage or a CSV, whose rows "
                           "say why.",
                           plan_->shown_path);
        }
        const double span = std::max({extent.max.x - extent.min.x, extent.max.y - extent.min.y, 1.0});
        const int fitting = std::clamp(static_cast<int>(std::log2(mercator_side / span)), 0, deepest_zoom);
        int zoom = std::clamp(fitting - 1, 0, 12);
        while (zoom < deepest_zoom && fullest_tile(centres, zoom) > most_in_tile) {
            ++zoom;
        }
        // The median, since a list may reach across the date line to the Chatham Islands.
        const auto median = [&centres](double Point::*axis) {
            const auto middle = centres.begin() + static_cast<std::ptrdiff_t>(centres.size() / 2);
            std::nth_element(centres.begin(), middle, centres.end(),
                             [axis](Point a, Point b) { return a.*axis < b.*axis; });
            return (*middle).*axis;
        };
        tiles_ = {.layer = plan_->schema.layer,
                  .min_zoom = zoom,
                  .max_zoom = deepest_zoom,
                  .centre = mercator_->to_lonlat(Point{median(&Point::x), median(&Point::y)}),
                  .first_zoom = std::max(zoom, fitting)};
    }

    [[nodiscard]] GDALDatasetUniquePtr create() const {
        const LayerNotes& notes = plan_->schema.notes;
        CPLStringList options;
        for (const auto& [key, value] : std::map<std::string, std::string>{
                 {"FORMAT", "MBTILES"},
                 {"NAME", notes.title.empty() ? tiles_.layer : notes.title},
                 {"DESCRIPTION", notes.text()},
                 {"MINZOOM", std::to_string(tiles_.min_zoom)},
                 {"MAXZOOM", std::to_string(tiles_.max_zoom)},
                 {"CENTER", fmt::format("{:.6f},{:.6f},{}", tiles_.centre.x, tiles_.centre.y, tiles_.first_zoom)},
                 {"MAX_SIZE", "2000000000"},
                 {"MAX_FEATURES", "2000000000"}}) {
            options.SetNameValue(key.c_str(), value.c_str());
        }
        std::error_code absent;
        std::filesystem::remove(path_, absent);
        GDALDriver* driver = GetGDALDriverManager()->GetDriverByName("MVT");
        return GDALDatasetUniquePtr(
            driver != nullptr ? driver->Create(path_.c_str(), 0, 0, 0, GDT_Unknown, options.List()) : nullptr);
    }

    /// A point that lies in a geometry, or failing that at the middle of its box.
    static OwnedGeometry point_for(OGRGeometry& geometry) {
        const ErrorTrap quiet;
        OwnedGeometry point(OGRGeometry::FromHandle(OGR_G_PointOnSurface(OGRGeometry::ToHandle(&geometry))));
        if (point && point->IsEmpty() == 0) {
            return point;
        }
        OGREnvelope box;
        geometry.getEnvelope(&box);
        return std::make_unique<OGRPoint>((box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2);
    }

    void write() const {
        const ErrorTrap trap;
        GDALDatasetUniquePtr dataset = create();
        trap.check_write(plan_->shown_path, dataset != nullptr);
        OGRLayer* layer = dataset->CreateLayer(tiles_.layer.c_str()); // without a CRS, it takes Web Mercator
        trap.check_write(plan_->shown_path, layer != nullptr);
        for (const Field& field : plan_->schema.fields) {
            OGRFieldDefn definition(field.name.c_str(), ogr_field_type(field.type));
            trap.check_write(plan_->shown_path, layer->CreateField(&definition) == OGRERR_NONE);
        }
        std::size_t row = 0;
        (*rows_)([&](std::string_view wkb, std::string_view cells) {
            const Drawn drawn = drawn_[row++];
            if (drawn == Drawn::not_at_all) {
                return;
            }
            OGRFeature feature(layer->GetLayerDefn());
            OwnedGeometry geometry = geometry_of(wkb);
            feature.SetGeometryDirectly(
                (drawn == Drawn::as_point ? point_for(*geometry) : std::move(geometry)).release());
            feature.SetFID(static_cast<GIntBig>(row));
            set_ogr_fields(feature, cells);
            const ErrorTrap own; // GEOS may complain of a shape that is then read back as missing
            if (layer->CreateFeature(&feature) != OGRERR_NONE) {
                own.check_write(plan_->shown_path, false);
            }
        });
        dataset.reset();
        trap.check_write(plan_->shown_path);
        stop_if_interrupted();
    }

    /// Whether the deepest zoom lacks any row. Those are marked to be drawn as points.
    bool redraw_missing() {
        std::vector<bool> found(drawn_.size());
        const GDALDatasetUniquePtr dataset = open_dataset(path_, GDAL_OF_VECTOR);
        const ErrorTrap trap;
        for (OGRLayer* layer : dataset->GetLayers()) {
            for (const OGRFeatureUniquePtr& feature : layer) {
                // GDAL puts the id first, as mvt_id.
                const auto id = static_cast<std::size_t>(feature->GetFieldAsInteger64(0));
                if (id >= 1 && id <= found.size() && feature->GetGeometryRef() != nullptr) {
                    found[id - 1] = true;
                }
            }
        }
        bool any = false;
        for (std::size_t row = 0; row < drawn_.size(); ++row) {
            if (!found[row] && drawn_[row] != Drawn::not_at_all) {
                drawn_[row] = Drawn::as_point;
                any = true;
            }
        }
        return any;
    }

    void add_metadata() const {
        const SqliteFile file(path_, plan_->shown_path);
        file.execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
        auto insert = file.prepare("INSERT INTO metadata (name, value) VALUES (?, ?)");
        insert.run({"attribution", tile_attribution(plan_->schema.notes)});
        for (const auto& [key, value] : plan_->metadata) {
            insert.run({key, value});
        }
    }

    const TablePlan* plan_;
    const RowSource* rows_;
    std::string path_;
    ProjectionPtr from_ = Projection::of(plan_->schema.crs_wkt);
    ProjectionPtr mercator_ = Projection::of("EPSG:3857");
    std::vector<Drawn> drawn_;
    TileSet tiles_;
};

} // namespace

WrittenTiles write_vector_tiles(const TablePlan& plan, const RowSource& rows, const std::string& scratch) {
    start_gdal();
    // GDAL clips on other threads unless told not to, and would print their errors.
    const CPLConfigOptionSetter one_thread("GDAL_NUM_THREADS", "1", false);
    const bool is_pmtiles = ending_of(plan.path) == ".pmtiles";
    const std::string mbtiles = scratch + "/tiles.mbtiles";
    WrittenTiles written = TileMaker(plan, rows, mbtiles).make();
    if (is_pmtiles) {
        convert_to_pmtiles(mbtiles, plan.path, plan.shown_path);
    } else {
        std::filesystem::rename(mbtiles, plan.path);
    }
    written.tiles.url = (is_pmtiles ? "pmtiles://" : "mbtiles://") + url_encoded(name_of_file(plan.path));
    return written;
}

RowSource geopackage_rows(const std::string& path, const Schema& schema) {
    return [path, schema](const auto& visit) {
        Notices unheard;
        const std::unique_ptr<FeatureReader> reader =
            open_ogr_layer(path, {.key = "output", .layer = schema.layer}, unheard);
        for (const Field& field : schema.fields) {
            reader->select(field.name, path);
        }
        std::string cells;
        for_each_feature(*reader, [&](const Feature& feature) {
            stop_if_interrupted();
            cells.clear();
            for (const Cell& cell : feature.cells) {
                put_cell(cells, cell);
            }
            visit(feature.wkb, cells);
        });
    };
}

} // namespace sitehazard
