#pragma once

#include "assessments/assessments.hpp"
#include "layers/reading/layer.hpp"
#include "model/run/letterhead.hpp"
#include "sites/settings.hpp"

namespace sitehazard {

/// A job file, checked and with its paths resolved. Each stage is handed its own part.
struct Job {
    std::string path;
    std::string folder; ///< from which its paths start
    Section root;       ///< the file as written, for the tables that a command reads itself
    SitesJob sites;
    JobInputs inputs;
    Standards standards;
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

} // namespace sitehazard
