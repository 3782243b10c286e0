#include "pipeline/site_file.hpp"

#include "gis/shape.hpp"
#include "model/number.hpp"
#include "model/text.hpp"
#include "pipeline/site_columns.hpp"

#include <filesystem>

namespace sitehazard {
SiteFile::SiteFile(const std::string& path, const SitesJob& job, Notices& notices)
    : reader_(open_sites(path, job, notices)), position_(*reader_, job, notices),
      name_(std::filesystem::path(path).filename()) {
    choices_ = name_ + ": " + position_.choice();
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

SiteFile::Glance SiteFile::glance(const Feature& feature) const {
    Glance glance;
    try {
        const std::string made = position_.is_geometry() ? "" : position_.wkb(feature);
        const std::string_view wkb = position_.is_geometry() ? feature.wkb : made;
        glance.geometry_type = wkb_type(wkb);
        const Box box = wkb_box(wkb);
        glance.centre = projection()->to_lonlat(box.centre());
        glance.radius = length(box.max - box.min) / 2 * projection()->metres_per_unit();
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
        position_.locate(feature, site);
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
