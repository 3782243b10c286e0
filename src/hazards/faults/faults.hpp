#pragma once

#include "hazards/framework/hazard.hpp"

namespace sitehazard {

struct NearbyFault {
    std::string name;
    double kilometres = no_value;
    Point offset; ///< east and north, to its nearest point
};

/// The nearest faults of the job's layers, among a site's Readings and in its result: the nearest first, and each name
/// once.
struct NearbyFaults {
    static constexpr std::size_t most = 3;
    static constexpr double reach = 100; ///< km

    std::vector<NearbyFault> list;

    /// A fault must be nearer than this many kilometres to be listed.
    [[nodiscard]] double limit() const { return list.size() < most ? reach : list.back().kilometres; }
    void offer(NearbyFault fault);
};

const Hazard& declare_faults();

} // namespace sitehazard
