#pragma once

#include "gis/feature_reader.hpp"

#include <mutex>
#include <set>

namespace sitehazard {

/// Selects the column that holds a layer's values: the job's `field`, or else the first of the usual names that it has.
/// @throws JobError listing the columns, if there is none.
std::size_t select_value_field(FeatureReader& reader, const LayerSource& source, const std::string& field,
                               const std::vector<std::string>& usual_names);

/// Gathers, from any thread, the classes of a layer that no table explains.
class UnknownClasses {
public:
    void add(const std::string& code);
    /// The first few in order, whichever thread met them.
    [[nodiscard]] std::vector<std::string> codes() const;

private:
    mutable std::mutex mutex_;
    std::set<std::string> codes_;
};

} // namespace sitehazard
