#include "sites/file.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/geometry/shape.hpp"
#include "hazards/framework/basis.hpp"
#include "hazards/ground/ground.hpp"

namespace sitehazard {
namespace {

/// Keeps the columns that each join adds of its own, and gives the worst category of liquefaction among them.
double take_matches(const Joins& joins, const JoinedRow& row, Site& site) {
    double liquefaction = no_value;
    for (std::size_t i = 0; i < joins.size(); ++i) {
        const JoinedRow::Part& part = row.parts[i];
        const JoinJob& job = joins[i]->job();
        const std::string_view match = site.matches.emplace_back(match_name(part.match));
        // A hazard map must not seem to clear a site that it could not look for.
        const bool was_sought =
            job.title.empty() || (joins[i]->by_key() ? row.feature != nullptr : is_finite(site.centre));
        put_cell(site.kept, was_sought ? match : "");
        if (joins[i]->has_classes()) {
            put_cell(site.kept, std::string_view(part.map.classes));
        }
        if (job.share) {
            put_cell(site.kept, part.map.share);
        }
        site.flags.raise(flag::join_ambiguous, part.match == Match::ambiguous);
        liquefaction = std::fmax(liquefaction, part.map.liquefaction);
    }
    return liquefaction;
}

} // namespace

SiteFile::SiteFile(const std::string& path, const SitesJob& job, Notices& notices, const std::shared_ptr<Joins>& joins)
    : reader_(open_sites(path, job, notices)), position_(*reader_, job, notices),
      table_(*reader_, joins ? joins : open_joins(job.joins, notices), position_.id_column()), name_(reader_->label()) {
    choices_ = name_ + ": " + position_.choice();
    const std::string& id = position_.id_column();
    if (!id.empty()) {
        id_ = reader_->select(id, job.source.at("id"));
    }
    choices_ += id.empty() ? "; ids are row numbers" : "; ids from " + quote(id);
    for (const auto& [input, column] : job.columns) {
        inputs_.push_back({input, table_.select(column, job.source.at("columns." + input->name)), column});
    }
    for (const AssessedColumn& column : job.assessed) {
        assessed_.push_back(table_.select(column.name, column.asked_by));
    }
    for (const std::string& column : job.keep) {
        kept_.push_back(table_.select(column, job.source.at("keep")));
    }
    for (std::size_t i = 0; i < job.joins.size(); ++i) {
        for (const std::string& column : job.joins[i].keep) {
            kept_.push_back(table_.select_from(i, column, job.joins[i].source.at("keep")));
        }
    }
    for (const std::string& name : job.label) {
        const ColumnRef column = table_.select(name, job.source.at("label"));
        const auto is_same = [&column](const ColumnRef& other) {
            return other.join == column.join && other.field.name == column.field.name;
        };
        if (std::none_of(kept_.begin(), kept_.end(), is_same)) {
            kept_.push_back(column);
        }
    }
    for (const ColumnRef& column : kept_) {
        kept_fields_.push_back(column.field);
    }
    for (const auto& join : table_.joins()) {
        const HazardMap columns{join->job().name};
        kept_fields_.push_back({columns.match_column()});
        if (join->has_classes()) {
            kept_fields_.push_back({columns.class_column()});
        }
        if (join->job().share) {
            kept_fields_.push_back({columns.share_column(), FieldType::real});
        }
    }
    if (!joins) {
        load_joins(table_.joins(), {});
    }
}

SiteFile::Extent SiteFile::extent_of(const Feature& feature) const {
    Extent extent;
    try {
        const std::string made = position_.is_geometry() ? enclosed_by_lines(feature.wkb) : position_.wkb(feature);
        const std::string_view wkb = made.empty() ? feature.wkb : made;
        extent.geometry_type = wkb_type(wkb);
        const Box box = wkb_box(wkb);
        extent.centre = projection()->to_lonlat(box.centre());
        extent.radius = length(box.max - box.min) / 2 * projection()->metres_per_unit();
        for (const InputColumn& column : inputs_) {
            if (column.input == &input::height && column.cell.is_joined()) {
                extent.height = height_of_building; // not known yet, so it may be any
            } else if (column.input == &input::height && !is_blank(feature.cells[column.cell.place])) {
                extent.height = input::height.read(feature.cells[column.cell.place]);
            }
        }
    } catch (const ValueError&) {
        return extent; // site() gives the reason
    }
    return extent;
}

std::string SiteFile::id_of(const Feature& feature, std::int64_t row) const {
    return id_ ? std::string(trim(to_text(feature.cells[*id_]))) : std::to_string(row + 1);
}

void SiteFile::take_columns(const Feature* feature, Site& site) const {
    const JoinedRow row = table_.row(feature, site.centre, site.parcel);
    for (const ColumnRef& column : kept_) {
        put_cell(site.kept, row[column]);
    }
    const double mapped_liquefaction = take_matches(table_.joins(), row, site);
    if (feature != nullptr && !feature->problem.empty()) {
        return;
    }
    for (const ColumnRef& column : assessed_) {
        put_cell(site.assessed, row[column]);
    }
    for (const auto& [input, column, name] : inputs_) {
        try {
            const Cell cell = row[column];
            site.columns.set(*input, is_blank(cell) ? no_value : input->read(cell));
        } catch (const ValueError& error) {
            const std::string table = column.is_joined() ? " of " + table_.joins()[column.join]->job().source.key : "";
            site.fail(flag::invalid_input,
                      fmt::format("{} (column {}{}): {}", input->name, quote(name), table, error.what()));
        }
    }
    if (!known(site.columns[input::liquefaction_category])) {
        site.columns.set(input::liquefaction_category, mapped_liquefaction);
    }
}

Site SiteFile::site(const Feature& feature, std::int64_t row) const {
    Site site;
    site.row = row;
    site.id = id_of(feature, row);
    site.origin = fmt::format("{}, {} {}", name_, reader_->numbering(), feature.number);
    if (!feature.problem.empty()) {
        site.fail(flag::invalid_input, feature.problem);
    } else {
        try {
            position_.locate(feature, site);
        } catch (const ValueError& error) {
            site.fail(flag::no_position, error.what());
        }
    }
    take_columns(&feature, site);
    return site;
}

Site SiteFile::site_at(Point position) const {
    Site site = point_site(position);
    take_columns(nullptr, site);
    return site;
}

} // namespace sitehazard
