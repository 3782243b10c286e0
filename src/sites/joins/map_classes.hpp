#pragma once

#include "base/notices.hpp"
#include "gis/vector/feature_reader.hpp"
#include "sites/joins/join_job.hpp"

#include <set>

namespace sitehazard {

/// What a hazard map shows at one site.
struct MapReading {
    std::string classes;
    double share = no_value;
    double liquefaction = no_value; ///< a liquefaction::Category, if it is a map of that
};

/// Which column of a hazard map holds its classes, and whether they are categories of liquefaction.
class MapClasses {
public:
    /// @pre the reader has not been read
    MapClasses(const JoinJob& job, FeatureReader& reader, Notices& notices);

    /// Empty if the map has no classes.
    [[nodiscard]] const std::string& column() const { return column_; }

    /// The category of a class; no_value unless it is a map of liquefaction. Unknown words are undetermined, and are
    /// said to be. On a map without classes all that is drawn may liquefy.
    double liquefaction_of(const Cell& cell);

private:
    std::string key_;
    std::string column_;
    bool is_liquefaction_ = false;
    std::set<std::string> unknown_;
    Notices* notices_;
};

} // namespace sitehazard
