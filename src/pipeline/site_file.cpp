#include "pipeline/site_file.hpp"

#include "gis/shape.hpp"
#include "gis/text_table.hpp"
#include "model/number.hpp"
#include "model/text.hpp"
#include "pipeline/site_columns.hpp"

#include <filesystem>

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

SiteFile::SiteFile(const std::string& path, const SitesJob& job, Notices& notices)
    : reader_(open_features(path, job.source, notices, header_test(job))),
      name_(std::filesystem::path(path).filename()) {
    choose_position(job, notices);
    const std::string id = job.id.empty() ? find_id(reader_->field_names()).value_or("") : job.id;
    if (!id.empty()) {
        id_ = reader_->select(id, job.source.at("id"));
    }
    choices_ += id.empty() ? "; ids are row numbers" : "; ids from " + quote(id);
    for (const auto& [input, column] : job.columns) {
        inputs_.push_back({input, reader_->select(column, job.source.at("columns." + spec_of(input).name)), column});
    }
    for (const std::string& column : job.keep) {
        kept_.push_back(reader_->select(column, job.source.at("keep")));
        kept_fields_.push_back(reader_->fields()[reader_->find_field(column).value_or(0)]);
    }
}

void SiteFile::choose_position(const SitesJob& job, Notices& notices) {
    const std::string& path = reader_->path();
    std::optional<CoordinateColumns> axes;
    if (!job.x.empty()) {
        axes = find_coordinates({job.x, job.y}, false).value_or(CoordinateColumns{});
        axes = {job.x, job.y, axes->degrees};
    } else if (!reader_->has_geometry()) {
        axes = find_coordinates(reader_->field_names(),
                                !job.source.crs.empty() && !reader_->projection()->is_geographic());
        if (!axes) {
            throw JobError("{}: {} has no geometry and no obvious coordinate columns. Add x and y to [sites]. {}",
                           job.source.at("x"), path, suggest("", reader_->field_names()));
        }
    }
    if (axes) {
        axes_ = {{reader_->select(axes->x, job.source.at("x")), axes->x},
                 {reader_->select(axes->y, job.source.at("y")), axes->y}};
    }
    const bool is_table = axes || is_text_table(path);
    const bool in_degrees =
        job.source.crs.empty() && is_table && ((axes && axes->degrees) || looks_like_degrees(path, job, axes, notices));
    projection_ = in_degrees ? Projection::of("EPSG:4326") : reader_->projection();
    choices_ = fmt::format("{}: {} in {}", name_, axes ? quote(axes->x) + " and " + quote(axes->y) : "geometry",
                           projection_->name());
}

Point SiteFile::coordinates(const Feature& feature) const {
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

SiteFile::Glance SiteFile::glance(const Feature& feature) const {
    Glance glance;
    try {
        const std::string made = axes_.empty() ? "" : point_wkb(coordinates(feature));
        const std::string_view wkb = axes_.empty() ? feature.wkb : made;
        glance.geometry_type = wkb_type(wkb);
        const Box box = wkb_box(wkb);
        glance.centre = projection_->to_lonlat(box.centre());
        glance.radius = length(box.max - box.min) / 2 * projection_->metres_per_unit();
        for (const InputColumn& column : inputs_) {
            if (column.input == Input::height && !is_blank(feature.cells[column.cell])) {
                glance.height = read_input(Input::height, feature.cells[column.cell]);
            }
        }
    } catch (const ValueError&) {
        return glance; // site() gives the reason
    }
    return glance;
}

std::string SiteFile::misplacement(Point point, Point position) const {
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

void SiteFile::locate(const Feature& feature, Site& site) const {
    site.wkb = axes_.empty() ? std::string(feature.wkb) : point_wkb(coordinates(feature));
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

Site SiteFile::site(const Feature& feature, std::int64_t row) const {
    Site site;
    site.row = row;
    site.id = id_ ? std::string(trim(to_text(feature.cells[*id_]))) : std::to_string(row + 1);
    site.origin = fmt::format("{}, {} {}", name_, reader_->numbering(), feature.number);
    for (const std::size_t cell : kept_) {
        put_cell(site.kept, feature.cells[cell]);
    }
    if (!feature.problem.empty()) {
        site.fail(Flag::invalid_input, feature.problem);
        return site;
    }
    try {
        locate(feature, site);
    } catch (const ValueError& error) {
        site.fail(Flag::no_position, error.what());
    }
    for (const auto& [input, cell, name] : inputs_) {
        try {
            site.columns[input] = is_blank(feature.cells[cell]) ? no_value : read_input(input, feature.cells[cell]);
        } catch (const ValueError& error) {
            site.fail(Flag::invalid_input,
                      fmt::format("{} (column {}): {}", spec_of(input).name, quote(name), error.what()));
        }
    }
    return site;
}

} // namespace sitehazard
