#pragma once

#include "gis/vector/feature_reader.hpp"
#include "layers/reading/layer.hpp"

#include <optional>

namespace sitehazard {

/// The settings of [layers.determinations].
struct DeterminationsJob {
    double radius = 0; ///< m from a point within which a site that is itself a point takes it
    std::string today; ///< the day on which the job was read, by which expiry is judged
};

/// Reads the table of the job. Its GeoPackage need not exist yet, since `determine` makes it.
GivenLayer read_determinations_table(const Section& section, const GivenLayers& job);

/// "mt=1.2; wind_zone=High"
std::string gives_text(const InputValues& values);

/// @throws ValueError if it lacks an author, a reference or any value, or if these do not fit together.
void check_determination(const Determination& record);

/// The columns of one file or table of determinations.
class DeterminationColumns {
public:
    /// Selects them. @throws JobError without a geometry, or a column for the author, the reference or the date.
    DeterminationColumns(FeatureReader& reader, const LayerSource& source, Notices& notices);

    /// @throws ValueError
    [[nodiscard]] Determination read(const Feature& feature, const Standards& standards, Notices& notices) const;

private:
    std::size_t author_ = 0;
    std::size_t reference_ = 0;
    std::size_t date_ = 0;
    std::optional<std::size_t> expires_;
    std::optional<std::size_t> note_;
    std::vector<std::pair<const Input*, std::size_t>> inputs_;
};

} // namespace sitehazard
