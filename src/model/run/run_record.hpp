#pragma once

#include "base/notices.hpp"
#include "model/run/table_checks.hpp"
#include "model/site/determination.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

/// What one input of a run was when it was read.
struct LayerFacts {
    std::string name; ///< "sites", "elevation"
    std::vector<std::string> files;
    std::string modified; ///< UTC, as 2026-01-31T09:30:00Z; empty if unknown
    std::string fingerprint;
    std::string credit;
    std::map<std::string, double> numbers; ///< its `facts`, as "covered" or "classes/D"; release 1 recorded none
};

/// What a report says of the run that it rests on.
struct RunFacts {
    std::string id;
    std::string started; ///< UTC
    std::string job;
    std::vector<LayerFacts> layers;
    std::vector<Notice> notices;
    TableChecks tables = tables_in_use();
    std::vector<Determination> determinations; ///< all that the layer held, the latest first; only from a record
};

/// The record of a result lies beside it, under its name with this ending.
inline constexpr const char* record_suffix = ".run.json";

/// How the sites of a run fared.
struct RecordedCounts {
    std::size_t sites = 0;
    std::size_t ok = 0;
    std::size_t partial = 0;
    std::size_t failed = 0;
    std::map<std::string, std::size_t> by_flag;   ///< by code
    std::map<std::string, std::size_t> by_waived; ///< likewise; none in a record of release 1
};

/// A run record, as read back. Anyone can edit the file, so a part that is not as a run writes it is empty, and each
/// reader says what it cannot do without.
struct RunRecord {
    std::string text; ///< the JSON, as stored
    double format_version = 0;
    std::string run_id;
    std::string version; ///< of the program
    std::string build;
    std::string fingerprint; ///< of the build, the settings and the inputs
    std::string shard;       ///< "0/4"; empty for a whole job
    std::optional<std::size_t> sites;
    std::optional<RecordedCounts> counts;
    std::optional<RunFacts> facts;
    std::map<std::string, std::string> output_files; ///< the digest of each of the result's files, by its name
    std::map<std::string, std::string> settings;     ///< as text, by JSON pointer: "/defaults/height"
    std::vector<std::string> output_columns;         ///< as stored; none in a record of release 1

    /// Nothing unless the text is a JSON object with a format version.
    static std::optional<RunRecord> parse(std::string text);

    /// `name` is the result's. @throws RunError if they are not as a run writes them.
    [[nodiscard]] const RunFacts& require_facts(const std::string& name) const;
};

} // namespace sitehazard
