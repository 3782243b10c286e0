#pragma once

#include "job/job.hpp"
#include "model/run/run_record.hpp"

#include <map>

namespace sitehazard {

/// All that a served district is made from: the job, its layers, its result, and the day, on which a determination may
/// lapse. It tells when any is no longer what it was. Any thread may use it.
class WatchedInputs {
public:
    /// Make it before reading them. `assignments` are those that the job was read with, and `record` is the text of the
    /// result's.
    WatchedInputs(const Job& job, std::vector<std::string> assignments, std::string result, const std::string& record);

    /// Each layer's files, date, fingerprint and credit.
    [[nodiscard]] const std::vector<LayerFacts>& layers() const { return layers_; }
    /// Whether asking for the state queries a database.
    [[nodiscard]] bool uses_database() const { return uses_database_; }

    /// A digest of how they were, and of how they are. A fault in looking is a state like any other.
    [[nodiscard]] const std::string& first_state() const { return first_state_; }
    [[nodiscard]] std::string state() const;

    /// Whether any file has been touched. It is quicker than state().
    [[nodiscard]] bool has_touched_files() const;
    /// @throws RunError if the raster that GDAL opens by this name may not be what it was.
    void check_raster(const std::string& name) const;

private:
    void watch(const std::string& file);

    std::string job_path_;
    std::vector<std::string> assignments_;
    std::string result_;
    std::map<std::string, std::string> stamps_; ///< by file
    std::vector<LayerFacts> layers_;
    bool uses_database_ = false;
    std::string first_state_;
};

} // namespace sitehazard
