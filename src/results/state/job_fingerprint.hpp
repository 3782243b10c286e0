#pragma once

#include "gis/fingerprint.hpp"
#include "job/job.hpp"

namespace sitehazard {

/// Tells this build of the program from any other, and takes in the libraries that it runs on.
const std::string& build_fingerprint();

/// What a run record says of its job. A shard carries this to the merge, which has no job file.
struct RecordedJob {
    std::string path;
    std::string settings;    ///< JSON, without passwords
    std::string inputs;      ///< JSON
    std::string fingerprint; ///< of the build, the settings and the inputs; empty if an input has none
};

/// Everything that a job's results depend on: the build, the settings and the inputs. Take it before reading them.
class JobFingerprint {
public:
    enum class Inputs : std::uint8_t { files, tables };

    /// `more` are inputs beyond Job::sources(). The job and they must outlive this.
    explicit JobFingerprint(const Job& job, const std::vector<const LayerSource*>& more = {});

    /// The inputs, such as services, whose contents cannot be told without reading them: by their keys in the job.
    [[nodiscard]] std::vector<std::string> unknown_inputs() const;

    /// One fingerprint of it all, and of whatever else the caller's results depend on.
    [[nodiscard]] std::string key(std::string_view extra = {}) const;
    /// The same, but never alike twice if an input is unknown: the key under which work may be reused.
    [[nodiscard]] std::string state_key(std::string_view extra = {}) const;

    [[nodiscard]] RecordedJob recorded() const;

    /// An input that is no longer what it was; null if there is none.
    [[nodiscard]] const LayerSource* first_changed(Inputs inputs) const;

private:
    /// A JSON object of each input's files, size, date, fingerprint and credit.
    [[nodiscard]] std::string inputs_json() const;

    const Job* job_;
    std::string settings_; ///< those that can change a result
    /// JSON: each determination, and whether it is in force, which changes with the day though no file does.
    std::string determinations_;
    std::vector<const LayerSource*> sources_;
    std::vector<Fingerprint> fingerprints_;
};

} // namespace sitehazard
