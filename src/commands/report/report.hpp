#pragma once

#include "report/district/page.hpp"

#include <optional>
#include <string>

namespace sitehazard {

struct Job;
class Layers;
class StoredResult;

struct ReportOptions {
    std::size_t most_sites = most_mapped_sites; ///< beyond these the map shows squares of ground
    std::string job_path;                       ///< where the result's job now is, if not where its record says
    std::string tiles;                          ///< the address of a service of map tiles
    std::string tile_credit;
    const Job* job = nullptr;       ///< in place of `job_path`
    const Layers* layers = nullptr; ///< open already, for the background. Otherwise the job's are opened
    bool served = false;            ///< the page may ask its own server for sites, and shows no path
    std::string script;             ///< the server's own, which runs after the page's
    std::string style;
    bool background = true;
};

/// Of a result that was read with its geometry, and that must outlive it.
ResultTable table_of(const StoredResult& result);

/// The district page of a table of results. `name` is what the page calls it.
std::string district_page(const ResultTable& table, const std::string& name, const std::optional<RunRecord>& record,
                          const ReportOptions& options);

/// Where `report` writes. One of the two may be empty.
struct ReportOutputs {
    std::string page;
    std::string list;
    bool overwrite = false;
};

/// Publishes the page and the lists of the result at `path`, and says what it wrote.
std::string publish_report(const std::string& path, const ReportOutputs& outputs, const ReportOptions& options);

} // namespace sitehazard
