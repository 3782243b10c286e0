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

/// `assignments` are the INPUT=VALUE of --set. @throws JobError naming the key and its line.
Job read_job(const std::string& path, const std::vector<std::string>& assignments = {},
             SitesAre sites = SitesAre::required);

/// Reads more INPUT=VALUE, for a request of a job that is open. @throws JobError where --set would.
InputValues read_further_inputs(const Job& job, const std::vector<std::string>& assignments);

/// Puts the tables of a job to use, as read_job() does, for a caller that needs some table before the job.
void use_tables_of_job(const std::string& path);

} // namespace sitehazard
