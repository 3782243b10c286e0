#pragma once

#include "commands/init/finding.hpp"
#include "gis/dataset.hpp"

#include <functional>

namespace sitehazard {

/// The first values of one column, without the blanks.
struct SampledColumn {
    std::string name;
    std::vector<std::string> values;

    /// The share of the values that pass a test; 0 if there are none.
    [[nodiscard]] double share(const std::function<bool(const std::string&)>& test) const;
    /// Of the values that are numbers above 0; no_value if there are none.
    [[nodiscard]] double median() const;
};

/// What the first few thousand features of a layer or table are like.
struct FeatureSample {
    enum class Kind : std::uint8_t { points, lines, polygons };

    Kind kind = Kind::points;
    std::string id;                ///< the obvious column of ids, or nothing
    std::string guessed_crs;       ///< for a table that states none. Only the sites may go without.
    double median_area = no_value; ///< m2
    std::vector<SampledColumn> columns;

    /// The first column that has one of these names, whatever its case and spacing; else null.
    [[nodiscard]] const SampledColumn* column(const std::vector<std::string_view>& names) const;
};

/// Reads a layer as a run would read sites, and fills in the finding's `what` and `extent`.
/// @throws Error if it cannot be read, or has no positions.
FeatureSample sample_features(Finding& finding, const Content& content);

/// The id, the columns worth keeping, and for a known cadastre the filter that leaves ordinary parcels.
void add_site_keys(Finding& finding, const FeatureSample& sample);

/// The columns of heights and of storeys.
void add_building_keys(Finding& finding, const FeatureSample& sample);

} // namespace sitehazard
