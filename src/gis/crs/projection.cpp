#include "gis/crs/projection.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/crs/smooth_patch.hpp"
#include "gis/gdal/support.hpp"
#include "model/geometry/geodesy.hpp"

#include <ogr_spatialref.h>
#include <tbb/enumerable_thread_specific.h>

#include <map>
#include <mutex>

namespace sitehazard {
namespace {

using Transformation = std::unique_ptr<OGRCoordinateTransformation>;

OGRSpatialReference horizontal(const OGRSpatialReference& crs) {
    OGRSpatialReference flat(crs);
    flat.DemoteTo2D(nullptr);
    flat.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return flat;
}

/// MapInfo's have no names of their own.
std::string name_of_crs(const OGRSpatialReference& crs) {
    std::string name = crs.GetName() != nullptr ? crs.GetName() : "";
    if (!name.empty() && name != "unnamed" && name != "unknown") {
        return name;
    }
    int north = 0;
    const int zone = crs.GetUTMZone(&north);
    return zone != 0 ? fmt::format("UTM zone {}{}", zone, north != 0 ? 'N' : 'S') : "an unnamed CRS";
}

Transformation create(const OGRSpatialReference& from, const OGRSpatialReference& to, bool allow_ballpark) {
    OGRCoordinateTransformationOptions options;
    options.SetBallparkAllowed(allow_ballpark);
    return Transformation(OGRCreateCoordinateTransformation(&from, &to, options));
}

/// One direction of a conversion. A GDAL transformation serves one thread, so each thread takes a copy.
class Conversion {
public:
    void set(Transformation original) { original_ = std::move(original); }
    explicit operator bool() const { return original_ != nullptr; }

    /// From now on it is worked as a polynomial over each square of this side, where that is within the tolerance.
    /// The squares are anchored on the origin, so a point's result depends on no other.
    void smooth(double side, double tolerance) {
        side_ = side;
        tolerance_ = tolerance;
    }

    void apply(std::span<Point> points) const {
        Local& local = locals_.local();
        if (side_ == 0) {
            apply_exactly(local, points);
            return;
        }
        for (Point& point : points) {
            if (!is_finite(point)) {
                point = no_point;
            } else if (const std::optional<SmoothPatch>& patch = patch_at(local, point)) {
                point = (*patch)(point);
            } else {
                apply_exactly(local, std::span(&point, 1));
            }
        }
    }

private:
    using Patches = std::map<std::pair<double, double>, std::optional<SmoothPatch>>;

    struct Local {
        Transformation transformation;
        std::vector<double> x;
        std::vector<double> y;
        std::vector<int> converted;
        Patches patches;
        const Patches::value_type* last = nullptr;
    };

    const std::optional<SmoothPatch>& patch_at(Local& local, Point point) const {
        constexpr std::size_t most_patches = 4096; // Australia has about 3,000, in 2 MB
        const std::pair square(std::floor(point.x / side_), std::floor(point.y / side_));
        if (local.last == nullptr || local.last->first != square) {
            auto found = local.patches.find(square);
            if (found == local.patches.end()) {
                const auto patch =
                    SmoothPatch::fit([&](std::span<Point> points) { apply_exactly(local, points); },
                                     Point{square.first + 0.5, square.second + 0.5} * side_, side_, tolerance_);
                if (local.patches.size() == most_patches) {
                    local.last = nullptr;
                    local.patches.clear();
                }
                found = local.patches.emplace(square, patch).first;
            }
            local.last = &*found;
        }
        return local.last->second;
    }

    void apply_exactly(Local& local, std::span<Point> points) const {
        const ErrorTrap quiet;
        if (!local.transformation) {
            const std::scoped_lock lock(mutex_);
            local.transformation.reset(original_->Clone());
        }
        local.x.clear();
        local.y.clear();
        for (const Point point : points) {
            if (is_finite(point)) {
                local.x.push_back(point.x);
                local.y.push_back(point.y);
            }
        }
        local.converted.assign(local.x.size(), 0);
        if (!local.x.empty()) {
            local.transformation->Transform(static_cast<int>(local.x.size()), local.x.data(), local.y.data(), nullptr,
                                            local.converted.data());
        }
        std::size_t i = 0;
        for (Point& point : points) {
            if (is_finite(point)) {
                point = local.converted[i] != 0 ? Point{local.x[i], local.y[i]} : no_point;
                ++i;
            }
            point = is_finite(point) ? point : no_point;
        }
    }

    Transformation original_;
    double side_ = 0;
    double tolerance_ = 0;
    mutable std::mutex mutex_;
    mutable tbb::enumerable_thread_specific<Local> locals_;
};

template <typename Convert>
Box image_of(const Box& box, Convert convert) {
    constexpr int steps = 8;
    std::vector<Point> lattice;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            lattice.push_back(box.min +
                              Point{(box.max.x - box.min.x) * i / steps, (box.max.y - box.min.y) * j / steps});
        }
    }
    convert(std::span(lattice));
    return std::all_of(lattice.begin(), lattice.end(), is_finite) ? bounds(lattice) : Box{};
}

} // namespace

struct Projection::Impl {
    OGRSpatialReference crs;
    std::mutex crs_mutex; // even const calls change an OGRSpatialReference
    bool geographic = false;
    double metres_per_unit = 1;
    std::string name;
    std::string wkt;
    std::string doubt;
    Box area_of_use;
    Conversion to_lonlat; // unset where the CRS is WGS 84 itself
    Conversion from_lonlat;
};

Projection::Projection(const OGRSpatialReference& crs) : impl_(std::make_unique<Impl>()) {
    const ErrorTrap quiet;
    Impl& self = *impl_;
    self.crs = horizontal(crs);
    self.name = name_of_crs(self.crs);
    self.geographic = self.crs.IsGeographic() != 0;
    if (!self.geographic && self.crs.IsProjected() == 0) {
        throw ValueError("{} is not a map's CRS. Give one such as \"EPSG:2193\".", self.name);
    }
    self.metres_per_unit = self.geographic ? metres_in_degree : self.crs.GetLinearUnits();
    char* wkt = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
    crs.exportToWkt(&wkt, options.data());
    self.wkt = wkt != nullptr ? wkt : "";
    CPLFree(wkt);
    if (Box area;
        self.crs.GetAreaOfUse(&area.min.x, &area.min.y, &area.max.x, &area.max.y, nullptr) && area.min.x >= -180) {
        area.max.x += area.max.x < area.min.x ? 360 : 0;
        self.area_of_use = area;
    }

    OGRSpatialReference wgs84;
    wgs84.importFromEPSG(4326);
    wgs84.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    if (is_same(wgs84)) {
        return;
    }
    // With no known shift PROJ would silently apply none. That is right to a metre or two for the modern datums, which
    // all use this ellipsoid, and about 200 m wrong for the older ones of both countries.
    const bool modern = std::abs(self.crs.GetSemiMajor() - SRS_WGS84_SEMIMAJOR) < 0.5;
    for (const bool ballpark : {false, true}) {
        if (!self.to_lonlat && (!ballpark || modern)) {
            self.to_lonlat.set(create(self.crs, wgs84, ballpark));
            self.from_lonlat.set(create(wgs84, self.crs, ballpark));
            self.doubt =
                ballpark ? fmt::format("the datum of {} is not known, and is taken to be WGS 84.", self.name) : "";
        }
    }
    if (!self.to_lonlat || !self.from_lonlat) {
        throw ValueError("PROJ has no datum shift from {} to WGS 84, so positions could be 200 m out. Install its grid "
                         "(projsync), give the CRS's EPSG code, or convert the data to a current datum.",
                         self.name);
    }
    if (!modern && self.crs.GetSemiMajor() != self.crs.GetSemiMinor()) {
        self.doubt = fmt::format("{} is on an old datum. Without PROJ's grid for it, the shift to WGS 84 is good to "
                                 "about 5 m.",
                                 self.name);
    }
    if (modern && !self.geographic) {      // the grid that shifts an old datum is not smooth
        constexpr double side = 0.5;       // degrees
        constexpr double tolerance = 1e-7; // m
        self.to_lonlat.smooth(side * metres_in_degree / self.metres_per_unit, tolerance / metres_in_degree);
        self.from_lonlat.smooth(side, tolerance / self.metres_per_unit);
    }
}

Projection::~Projection() = default;

ProjectionPtr Projection::of(const OGRSpatialReference& crs) {
    static std::mutex mutex;
    static std::vector<std::weak_ptr<const Projection>> in_use;
    const std::scoped_lock lock(mutex);
    std::erase_if(in_use, [](const auto& weak) { return weak.expired(); });
    for (const auto& weak : in_use) {
        if (ProjectionPtr projection = weak.lock(); projection && projection->is_same(crs)) {
            return projection;
        }
    }
    auto projection = std::make_shared<const Projection>(crs);
    in_use.push_back(projection);
    return projection;
}

ProjectionPtr Projection::of(const std::string& name) {
    start_gdal();
    const ErrorTrap quiet;
    std::string text(trim(name));
    if (text.find_first_not_of("0123456789") == std::string::npos) {
        text = "EPSG:" + text;
    }
    const std::string key = name_key(text);
    if (key == "nztm" || key == "nztm2000" || key == "nzmg") {
        text = key == "nzmg" ? "EPSG:27200" : "EPSG:2193";
    } else if (key.starts_with("epsg") && key.size() > 4 &&
               key.find_first_not_of(":0123456789", 4) == std::string::npos) {
        text = "EPSG:" + key.substr(std::min(key.find_first_not_of(':', 4), key.size()));
    }
    OGRSpatialReference crs;
    if (crs.SetFromUserInput(text.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) != OGRERR_NONE) {
        throw ValueError("{} is not a known CRS. Give one such as \"EPSG:2193\".", quote(name));
    }
    return of(crs);
}

void Projection::to_lonlat(std::span<Point> points) const {
    if (impl_->geographic) {
        for (Point& point : points) {
            point = std::abs(point.y) <= 90 && Range{-180, 360}.contains(point.x)
                        ? Point{wrap_longitude(point.x), point.y}
                        : no_point;
        }
    }
    if (impl_->to_lonlat) {
        impl_->to_lonlat.apply(points);
    }
}

void Projection::from_lonlat(std::span<Point> points) const {
    if (impl_->from_lonlat) {
        impl_->from_lonlat.apply(points);
    }
}

Point Projection::to_lonlat(Point point) const {
    to_lonlat(std::span(&point, 1));
    return point;
}

Point Projection::from_lonlat(Point point) const {
    from_lonlat(std::span(&point, 1));
    return point;
}

Affine Projection::frame_at(Point position) const {
    constexpr double step = 1; // m
    const LocalPlane plane(position);
    std::array<Point, 3> points{position, plane.position({step, 0}), plane.position({0, step})};
    from_lonlat(points);
    Affine frame{points[0], (points[1] - points[0]) * (1 / step), (points[2] - points[0]) * (1 / step)};
    if (impl_->geographic) {
        frame.x_axis.x = wrap_longitude(frame.x_axis.x);
    }
    return frame;
}

Box Projection::to_lonlat(const Box& box) const {
    return image_of(box, [this](std::span<Point> points) { to_lonlat(points); });
}

Box Projection::from_lonlat(const Box& box) const {
    return image_of(box, [this](std::span<Point> points) { from_lonlat(points); });
}

bool Projection::is_geographic() const {
    return impl_->geographic;
}

double Projection::metres_per_unit() const {
    return impl_->metres_per_unit;
}

bool Projection::is_same(const OGRSpatialReference& other) const {
    const OGRSpatialReference flat = horizontal(other);
    const std::array<const char*, 3> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                             "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", nullptr};
    const std::scoped_lock lock(impl_->crs_mutex);
    return impl_->crs.IsSame(&flat, options.data()) != 0;
}

const std::string& Projection::name() const {
    return impl_->name;
}

const std::string& Projection::wkt() const {
    return impl_->wkt;
}

const Box& Projection::area_of_use() const {
    return impl_->area_of_use;
}

const std::string& Projection::doubt() const {
    return impl_->doubt;
}

Rings LayerCrs::from_lonlat(Rings points) const {
    projection->from_lonlat(points);
    for (Point& point : points) {
        point = unwrap(point);
    }
    return points;
}

} // namespace sitehazard
