#include "pipeline/site_position.hpp"

#include "gis/shape.hpp"
#include "gis/text_table.hpp"
#include "model/number.hpp"
#include "model/text.hpp"
#include "pipeline/site_columns.hpp"

namespace sitehazard {
namespace {

constexpr double highest_latitude = 85;
constexpr Range any_degrees{-360, 360};

HeaderTest header_test(const SitesJob& job) {
    return [&job](const std::vector<std::string>& names) {
        if (job.x.empty()) {
            return find_coordinates(names, false) || std::any_of(names.begin(), names.end(), is_geometry_name);
        }
        return std::any_of(names.begin(), names.end(),
                           [&job](const std::string& name) { return name_key(name) == name_key(job.x); });
    };
}

/// Whether most of a table's first positions could be degrees.
bool looks_like_degrees(const std::string& path, const SitesJob& job, const std::optional<CoordinateColumns>& axes,
                        Notices& notices) {
    constexpr std::size_t sample = 200;
    const auto reader = open_features(path, job.source, notices, header_test(job));
    if (axes) {
        reader->select(axes->x, job.source.at("x"));
    }
    const std::string batch = reader->read(sample);
    int balance = 0;
    Feature feature;
    for (ByteReader bytes(batch); feature.take(bytes);) {
        try {
            const double x = axes ? read_number(feature.cells[0], {}) : wkb_box(feature.wkb).min.x;
            balance += std::isfinite(x) ? (any_degrees.contains(x) ? 1 : -1) : 0;
        } catch (const ValueError&) {
            continue; // that site will fail with its own reason
        }
    }
    return balance > 0;
}

} // namespace

std::unique_ptr<FeatureReader> open_sites(const std::string& path, const SitesJob& job, Notices& notices) {
    return open_features(path, job.source, notices, header_test(job));
}

SitePosition::SitePosition(FeatureReader& reader, const SitesJob& job, Notices& notices) {
    const std::string& path = reader.path();
    std::optional<CoordinateColumns> axes;
    if (!job.x.empty()) {
        axes = find_coordinates({job.x, job.y}, false).value_or(CoordinateColumns{});
        axes = {job.x, job.y, axes->degrees};
    } else if (!reader.has_geometry()) {
        axes = find_coordinates(reader.field_names(), !job.source.crs.empty() && !reader.projection()->is_geographic());
        if (!axes) {
            throw JobError("{}: {} has no geometry and no obvious coordinate columns. Add x and y to [sites]. {}",
                           job.source.at("x"), path, suggest("", reader.field_names()));
        }
    }
    if (axes) {
        axes_ = {{reader.select(axes->x, job.source.at("x")), axes->x},
                 {reader.select(axes->y, job.source.at("y")), axes->y}};
    }
    const bool is_table = axes || is_text_table(path);
    const bool in_degrees =
        job.source.crs.empty() && is_table && ((axes && axes->degrees) || looks_like_degrees(path, job, axes, notices));
    projection_ = in_degrees ? Projection::of("EPSG:4326") : reader.projection();
    choice_ =
        fmt::format("{} in {}", axes ? quote(axes->x) + " and " + quote(axes->y) : "geometry", projection_->name());
}

Point SitePosition::coordinates(const Feature& feature) const {
    const auto read = [&](const std::pair<std::size_t, std::string>& axis) {
        if (is_blank(feature.cells[axis.first])) {
            throw ValueError("{} is empty. Give the site's coordinates.", quote(axis.second));
        }
        try {
            const bool geographic = projection_->is_geographic();
            return read_number(feature.cells[axis.first], geographic ? any_degrees : Range{-1e8, 1e8},
                               geographic ? "\u00b0" : "m");
        } catch (const ValueError& error) {
            throw ValueError("{}: {}", quote(axis.second), error.what());
        }
    };
    return {read(axes_[0]), read(axes_[1])};
}

std::string SitePosition::wkb(const Feature& feature) const {
    return axes_.empty() ? std::string(feature.wkb) : point_wkb(coordinates(feature));
}

std::string SitePosition::misplacement(Point point, Point position) const {
    const auto fits = [this](Point lonlat, double margin) {
        const Box area = projection_->area_of_use().grown({margin, margin});
        return std::abs(lonlat.y) <= highest_latitude &&
               (projection_->is_geographic() || area.empty() || area.contains(lonlat) ||
                area.contains(lonlat + Point{360, 0}));
    };
    constexpr double margin = 5; // degrees: grids are often used well outside their zones
    if (fits(position, margin)) {
        return {};
    }
    const bool swapped = fits(projection_->to_lonlat(Point{point.y, point.x}), margin);
    return fmt::format("({}, {}) lies outside {}. {}", point.x, point.y, projection_->name(),
                       swapped ? "The axes look swapped: x must be the easting or longitude."
                               : "Check the coordinates and sites.crs.");
}

void SitePosition::locate(const Feature& feature, Site& site) const {
    site.wkb = wkb(feature);
    Shape shape = read_shape(site.wkb);
    if (!is_finite(shape.centre)) {
        throw ValueError("The geometry is {}. Give the site a point or a polygon.",
                         site.wkb.empty() ? "missing or empty" : "beyond repair");
    }
    site.flags.raise(Flag::geometry_repaired, shape.repaired);
    site.parcel = std::move(shape.rings);
    site.parcel.push_back(shape.centre);
    projection_->to_lonlat(site.parcel);
    const Point centre = site.parcel.back();
    site.parcel.pop_back();
    if (const std::string problem = misplacement(shape.centre, centre); !problem.empty()) {
        throw ValueError("{}", problem);
    }
    site.centre = centre;
}

} // namespace sitehazard
