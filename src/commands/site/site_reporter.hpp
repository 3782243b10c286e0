#pragma once

#include "engine/engine.hpp"
#include "report/site/report.hpp"
#include "sites/label.hpp"

namespace sitehazard {

/// Turns the working of a job's sites into what every report of them prints. Any thread may use it.
class SiteReporter {
public:
    /// `kept` are SiteFile::kept_fields(), or none for a job without sites. The job and engine must outlive this.
    SiteReporter(const Job& job, const Engine& engine, const std::vector<Field>& kept, Notices& notices);

    /// Its label; empty if it goes by its id.
    [[nodiscard]] std::string label_of(const Site& site) const { return label_.text(site.kept); }
    /// By their names in a result. The cells refer to the site.
    [[nodiscard]] std::vector<std::pair<std::string, Cell>> kept_cells(const Site& site) const;

    /// `working` is what Engine::explain() gave for the site and the request. The report owns all that it shows.
    [[nodiscard]] SiteReport report(const Site& site, SiteWorking working, RunFacts run, const Request& request) const;

private:
    const Job* job_;
    const Engine* engine_;
    SiteLabel label_;
    std::vector<Field> kept_fields_;
};

} // namespace sitehazard
