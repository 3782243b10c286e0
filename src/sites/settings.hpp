#pragma once

#include "model/site/inputs.hpp"
#include "sites/joins/join_job.hpp"

namespace sitehazard {

/// Where in a polygon a site is assessed.
enum class Position : std::uint8_t { building, centre, worst };

/// A column of the sites or their joins that an assessment reads.
struct AssessedColumn {
    std::string name;
    std::string asked_by; ///< the line and key that name it
};

/// The [sites] and [[joins]] of a job.
struct SitesJob {
    LayerSource source;
    std::string id;
    std::string x;
    std::string y;
    Position position = Position::building;
    std::vector<std::string> keep;
    std::vector<std::string> label; ///< these columns are kept too
    std::vector<std::pair<const Input*, std::string>> columns;
    std::vector<JoinJob> joins;
    std::vector<AssessedColumn> assessed;

    /// False for a job that only makes maps or answers for points.
    [[nodiscard]] bool has_files() const { return !source.files.empty(); }
};

} // namespace sitehazard
