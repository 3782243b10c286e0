#pragma once

#include "model/geometry/geometry.hpp"

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

/// Map files through GDAL alone, so that tests do not lean on the readers and writers that they test.
namespace sitehazard::testing {

struct RasterSpec {
    Box box;
    double cell = 10;
    int epsg = 2193; ///< 0 for none
    std::string type = "Float32";
    double nodata = -9999; ///< what an unknown value is written as; declared only if `declare_nodata`
    bool declare_nodata = true;
    std::vector<std::string> options{"TILED=YES"};
    std::string driver = "GTiff";
};

/// `value` is asked for the centre of each cell.
void write_raster(const std::string& path, const RasterSpec& spec, const std::function<double(Point)>& value);

/// The first band of a raster at each point of its own CRS, with its scale applied.
std::vector<double> sample_raster(const std::string& path, const std::vector<Point>& points);

using Value = std::variant<std::monostate, double, std::string>;

/// Writes features in the format that the path's extension names.
class FeatureFile {
public:
    /// A field whose name starts with '$' holds text, and is written without it. The others hold numbers.
    FeatureFile(const std::string& path, int epsg, const std::vector<std::string>& fields);
    ~FeatureFile();

    /// An empty `wkt` is no geometry.
    FeatureFile& add(const std::string& wkt, const std::vector<Value>& values = {});

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

std::string point_wkt(Point point);
std::string polygon_wkt(const std::vector<Point>& corners);
std::string box_wkt(Point centre, double width, double height);

/// One row of a result.
struct Row {
    std::map<std::string, Value> values;
    std::string wkt;
    Rings rings; ///< of its polygons
    long fid = 0;

    /// no_value if it is empty.
    [[nodiscard]] double operator[](const std::string& column) const;
    [[nodiscard]] std::string text(const std::string& column) const;
    [[nodiscard]] bool flagged(const std::string& code) const;
};

struct Table {
    std::vector<std::string> columns;
    std::vector<Row> rows;
    std::string crs; ///< its EPSG code
    std::map<std::string, std::string> metadata;
};

/// With `only`, the rows have just those columns and no geometry, which is far quicker for a whole district.
Table read_table(const std::string& path, const std::vector<std::string>& only = {});

/// Between two CRSs, given as GDAL takes them, east first.
class Reprojection {
public:
    Reprojection(const std::string& from, const std::string& to);
    ~Reprojection();
    Point operator()(Point point) const;

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace sitehazard::testing
