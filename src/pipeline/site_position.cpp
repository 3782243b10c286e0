#include "pipeline/site_position.hpp"

#include "gis/shape.hpp"
#include "gis/text_header.hpp"
#include "gis/text_table.hpp"
#include "model/coordinate_ranges.hpp"
#include "model/text.hpp"
#include "standards/country.hpp"

namespace sitehazard {
namespace {

HeaderTest header_test(const SitesJob& job) {
    return [x = name_key(job.x)](const std::vector<std::string>& names) {
        const auto gives_position = [&x](const std::string& name) {
            return x.empty() ? is_geometry_name(name) || is_pair_name(name) : name_key(name) == x;
        };
        // Under the wrong separator a whole header is one name, which may well hold "lat" and "lon".
        const bool is_unsplit =
            names.size() == 1 && names[0].find_first_of(",;\t| ") != std::string::npos && name_key(names[0]) != x;
        return (!is_unsplit && std::any_of(names.begin(), names.end(), gives_position)) ||
               (x.empty() && !coordinate_columns(names).empty());
    };
}

/// Columns that may hold the positions, and what the first rows give in them.
struct PositionColumns {
    CoordinateCells cells;
    std::vector<Point> sample;
};

PositionColumns sampled(const CoordinateColumns& columns, const FeatureReader& reader, const Preview& first) {
    PositionColumns found{CoordinateCells(columns)};
    const auto x = reader.find_field(columns.x);
    const auto y = reader.find_field(columns.y);
    for (std::size_t i = 0; x && y && i < first.rows.size(); ++i) {
        if (const Point point = found.cells.guess(first.rows[i][*x], first.rows[i][*y]); is_finite(point)) {
            found.sample.push_back(point);
        }
    }
    return found;
}

template <typename Test>
bool holds_for_most(const std::vector<Point>& sample, Test test) {
    return 2 * static_cast<std::size_t>(std::count_if(sample.begin(), sample.end(), test)) > sample.size();
}

/// The CRS that half of the points look like, even with their axes swapped: those sites then fail with that cause.
std::string crs_by_range(const std::vector<Point>& sample) {
    for (const Looks looks : {Looks::degrees, Looks::nztm, Looks::nzmg}) {
        const auto is_unlike = [looks](Point p) { return looks_of(p) != looks && looks_of({p.y, p.x}) != looks; };
        if (!sample.empty() && !holds_for_most(sample, is_unlike)) {
            return crs_of(looks);
        }
    }
    return {};
}

/// Every column whose cells hold both coordinates. Unless its name says so, they must lie in one of our countries.
std::vector<PositionColumns> pair_columns(const FeatureReader& reader, const Preview& first) {
    constexpr std::size_t rows_tried = 10;
    Preview few{{first.rows.begin(), first.rows.begin() + std::min(rows_tried, first.rows.size())}};
    const auto is_local = [](Point p) {
        return looks_of(p) == Looks::degrees ? country_at(p) != Country::none : looks_of(p) != Looks::other;
    };
    std::vector<PositionColumns> found;
    for (const std::string& name : reader.field_names()) {
        const CoordinateColumns columns{name, name, false, is_pair_name(name)};
        if (columns.plain || holds_for_most(sampled(columns, reader, few).sample, is_local)) {
            PositionColumns column = sampled(columns, reader, first);
            if (!column.sample.empty() || first.rows.empty() || name_key(name).starts_with("coord")) {
                found.push_back(std::move(column));
            }
        }
    }
    return found;
}

/// The likeliest columns that hold numbers, and whose CRS is the job's or can be told. Nothing if there are none.
std::optional<PositionColumns> find_columns(const FeatureReader& reader, const Preview& first, const SitesJob& job) {
    std::vector<PositionColumns> found;
    for (const CoordinateColumns& columns : coordinate_columns(reader.field_names())) {
        found.push_back(sampled(columns, reader, first));
    }
    if (std::all_of(found.begin(), found.end(), [](const auto& columns) { return columns.sample.empty(); })) {
        std::vector<PositionColumns> pairs = pair_columns(reader, first);
        found.insert(found.end(), pairs.begin(), pairs.end());
    }
    if (found.empty()) {
        return std::nullopt;
    }
    const ProjectionPtr given = job.source.crs.empty() && !reader.has_crs() ? nullptr : reader.projection();
    const auto merit = [&given](const PositionColumns& columns) {
        const CoordinateColumns& names = columns.cells.columns();
        const bool fits =
            given ? holds_for_most(
                        columns.sample,
                        [&given](Point p) {
                            return fits_crs(*given, p) &&
                                   misplacement(*given, p, given->to_lonlat(p), {.crs_inferred = true}).empty();
                        })
                  : !crs_by_range(columns.sample).empty() || !crs_in_name(names.x).empty();
        return std::tuple(!columns.sample.empty(), names.plain, fits);
    };
    std::stable_sort(found.begin(), found.end(), [&](const auto& a, const auto& b) { return merit(a) > merit(b); });
    if (found.size() > 1 && !found[0].cells.columns().plain && merit(found[0]) == merit(found[1]) &&
        found[0].cells.columns().degrees == found[1].cells.columns().degrees) {
        throw JobError("{}: {} has positions in both {} and {}. Choose with x and y in [sites].", job.source.at("x"),
                       reader.path(), quote(found[0].cells.columns().x), quote(found[1].cells.columns().x));
    }
    return found.front();
}

[[noreturn]] void refuse_without_position(const FeatureReader& reader, const SitesJob& job) {
    const std::vector<std::string> names = reader.field_names();
    if (std::any_of(names.begin(), names.end(), is_measurement)) {
        throw JobError("{}: {} has no row of column names. Add one above the data, such as id,longitude,latitude.",
                       job.source.at("path"), reader.path());
    }
    throw JobError(
        "{}: {} has no geometry and no obvious coordinate columns. Add x and y to [sites]; addresses must be "
        "geocoded first. {}",
        job.source.at("x"), reader.path(), suggest("", names));
}

/// The id among the columns that the job has no other use for.
std::string obvious_id(const FeatureReader& reader, const Preview& first, const SitesJob& job,
                       const std::optional<CoordinateCells>& cells) {
    std::vector<std::string> names = reader.field_names();
    const auto leave_out = [&](const std::string& name) {
        if (const std::optional<std::size_t> field = reader.find_field(name)) {
            names[*field].clear();
        }
    };
    for (const auto& column : job.columns) {
        leave_out(column.second);
    }
    if (cells) {
        leave_out(cells->columns().x);
        leave_out(cells->columns().y);
    }
    return find_id(names, first.rows).value_or("");
}

} // namespace

std::unique_ptr<FeatureReader> open_sites(const std::string& path, const SitesJob& job, Notices& notices) {
    return open_features(path, job.source, notices, header_test(job));
}

SitePosition::SitePosition(FeatureReader& reader, const SitesJob& job, Notices& notices) {
    reader.keep_bad_rows();
    const Preview first = reader.preview();
    std::optional<PositionColumns> found;
    if (!job.x.empty()) {
        found = sampled({job.x, job.y}, reader, first);
    } else if (first.centres.empty()) {
        found = find_columns(reader, first, job);
    }
    // A layer whose first features have no geometry may have it further on.
    if (found && found->sample.empty() && reader.has_geometry() && (job.x.empty() || job.x == job.y)) {
        found.reset();
    }
    if (found) {
        cells_ = found->cells;
        x_ = reader.select(cells_->columns().x, job.source.at("x"));
        y_ = reader.select(cells_->columns().y, job.source.at("y"));
        reader.skip_geometry();
    } else if (!reader.has_geometry()) {
        refuse_without_position(reader, job);
    }
    sureness_.signs_typed = found.has_value();
    choose_crs(reader, found ? found->sample : first.centres, job.source, notices);
    if (sureness_.crs_inferred && projection_->is_geographic() && reader.find_field("datum")) {
        datum_ = reader.select("datum", job.source.at("crs"));
    }
    id_column_ = job.id.empty() ? obvious_id(reader, first, job, cells_) : job.id;

    std::string columns = cells_ ? quote(cells_->columns().x) : "geometry";
    columns += cells_ && !cells_->is_pair() ? " and " + quote(cells_->columns().y) : "";
    const bool is_guess = sureness_.crs_inferred && !projection_->is_geographic();
    choice_ = fmt::format("{} in {}{}", columns, projection_->name(), is_guess ? ", to judge by their range" : "");
}

void SitePosition::choose_crs(const FeatureReader& reader, const std::vector<Point>& sample, const LayerSource& source,
                              Notices& notices) {
    // A map file that lacks its CRS is incomplete, and is refused. A table is not expected to have one.
    if (!cells_ && (!source.crs.empty() || reader.has_crs() || !reader.is_typed())) {
        projection_ = reader.projection();
        return;
    }
    std::string name = source.crs;
    if (name.empty() && cells_) {
        name = crs_in_name(cells_->columns().x);
    }
    if (name.empty() && reader.has_crs()) {
        projection_ = reader.projection();
        if (holds_for_most(sample, [this](Point p) { return fits_crs(*projection_, p); })) {
            return;
        }
    }
    if (name.empty()) {
        name = sample.empty() ? crs_of(Looks::degrees) : crs_by_range(sample);
        sureness_.crs_inferred = true;
    }
    if (name.empty()) {
        throw JobError("{}: {} does not say what its coordinates are. Add a key such as crs = \"{}\" to [sites].{}",
                       source.at("crs"), reader.path(),
                       looks_of(sample.front()) == Looks::mga ? "EPSG:7855" : "EPSG:2193", crs_hint(sample.front()));
    }
    LayerSource settled = source;
    settled.crs = name;
    projection_ = projection_named(settled, reader.path(), notices, sample.empty() ? no_point : sample.front());
}

CoordinateCells::Reading SitePosition::reading(const Feature& feature) const {
    return cells_ ? cells_->read(feature.cells[x_], feature.cells[y_], projection_->is_geographic())
                  : CoordinateCells::Reading{};
}

std::string SitePosition::wkb(const Feature& feature) const {
    return cells_ ? point_wkb(reading(feature).point) : std::string(feature.wkb);
}

void SitePosition::locate(const Feature& feature, Site& site) const {
    const CoordinateCells::Reading typed = reading(feature);
    site.wkb = cells_ ? point_wkb(typed.point) : std::string(feature.wkb);
    Shape shape = read_shape(site.wkb);
    if (!is_finite(shape.centre)) {
        throw ValueError("The geometry is {}. Give the site a point or a polygon.",
                         site.wkb.empty() ? "missing or empty" : "beyond repair");
    }
    const std::string datum = datum_ ? to_text(feature.cells[*datum_]) : "";
    if (const std::string crs = crs_in_name(datum); crs == "EPSG:4272" || crs == "EPSG:4202" || crs == "EPSG:4203") {
        throw ValueError("Its datum is {}, about 200 m from WGS 84. Run such sites with sites.crs = \"{}\".",
                         quote(datum), crs);
    }
    site.flags.raise(Flag::geometry_repaired, shape.repaired);
    site.parcel = std::move(shape.rings);
    site.parcel.push_back(shape.centre);
    projection_->to_lonlat(site.parcel);
    const Point centre = site.parcel.back();
    site.parcel.pop_back();
    Sureness sureness = sureness_;
    sureness.lettered = typed.lettered;
    if (const std::string problem = misplacement(*projection_, shape.centre, centre, sureness); !problem.empty()) {
        throw ValueError("{}", problem);
    }
    site.centre = centre;
}

} // namespace sitehazard
