#pragma once

#include "assessments/assessments.hpp"
#include "layers/reading/layer.hpp"
#include "model/run/letterhead.hpp"
#include "sites/settings.hpp"

namespace sitehazard {

struct TableFolder;

/// A job file, checked and with its paths resolved. Each stage is handed its own part.
struct Job {
    std::string path;
    std::string folder; ///< from which its paths start
    Section root;       ///< the file as written, for the tables that a command reads itself
    SitesJob sites;
    JobInputs inputs;
    Standards standards;
    std::shared_ptr<const TableFolder> tables; ///< null if it uses the built-in ones
    GivenLayers layers;
    AssessmentsJob assessments;
    Letterhead report;
    std::string output;   ///< a path, or a database connection
    std::string settings; ///< JSON: the file as written, with the built-in values of what it leaves out

    /// The sites if it has any, and then each layer, join and table of rules.
    [[nodiscard]] std::vector<const LayerSource*> sources() const;
    /// The job's own file, and each file or table that it reads: what no output may replace.
    [[nodiscard]] std::vector<std::string> input_files() const;
};

enum class SitesAre : std::uint8_t { required, optional };

/// What the options of `run` say of the sites.
struct SiteOptions {
    /// A file or table in place of the job's sites. What the job says of its own file goes with that file: its layer,
    /// filter, CRS, coordinate columns and credit. Its id, label and kept columns serve where the other has them.
    /// Columns that give inputs must be there, unless --set gives those inputs.
    std::optional<std::string> path;
    std::string layer;
    std::vector<std::string> columns; ///< the INPUT=COLUMN of --set-from, which rank as those of [sites.columns]
};

/// Reads a job, and puts its tables and their checks to use for the whole process. `assignments` are the INPUT=VALUE of
/// --set. @throws JobError naming the key and its line.
Job read_job(const std::string& path, const std::vector<std::string>& assignments = {},
             SitesAre sites = SitesAre::required, const SiteOptions& options = {});

/// Reads a job only to see what it names: the tables and checks in use stay as they are, so it must not be run.
Job look_at_job(const std::string& path, const std::vector<std::string>& assignments);

/// Reads more INPUT=VALUE, for a request of a job that is open. @throws JobError where --set would.
InputValues read_further_inputs(const Job& job, const std::vector<std::string>& assignments);

/// Puts the tables of a job to use, as read_job() does, for a caller that needs some table before the job.
void use_tables_of_job(const std::string& path);

} // namespace sitehazard
