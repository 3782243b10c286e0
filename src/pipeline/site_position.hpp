#pragma once

#include "gis/feature_reader.hpp"
#include "pipeline/job.hpp"
#include "pipeline/site.hpp"

namespace sitehazard {

/// Opens one file of a job's sites.
std::unique_ptr<FeatureReader> open_sites(const std::string& path, const SitesJob& job, Notices& notices);

/// Where the rows of a file of sites are: which columns or geometry say so, and in what CRS.
class SitePosition {
public:
    /// Selects the columns that it needs. @throws JobError if positions cannot be found.
    SitePosition(FeatureReader& reader, const SitesJob& job, Notices& notices);

    [[nodiscard]] const ProjectionPtr& projection() const { return projection_; }
    /// What was chosen, in words.
    [[nodiscard]] const std::string& choice() const { return choice_; }
    /// Whether a row's geometry is the feature's own.
    [[nodiscard]] bool is_geometry() const { return axes_.empty(); }

    /// A row's geometry, in projection(). @throws ValueError
    [[nodiscard]] std::string wkb(const Feature& feature) const;

    /// Sets a site's geometry, centre and parcel. @throws ValueError
    void locate(const Feature& feature, Site& site) const;

private:
    [[nodiscard]] Point coordinates(const Feature& feature) const;
    [[nodiscard]] std::string misplacement(Point point, Point position) const;

    std::string choice_;
    ProjectionPtr projection_;
    std::vector<std::pair<std::size_t, std::string>> axes_; // the x and y columns, for a table
};

} // namespace sitehazard
