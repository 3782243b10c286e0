#pragma once

#include "gis/layer_source.hpp"

#include <cstdint>

namespace sitehazard {

/// What a layer's files were when it was read.
struct Fingerprint {
    std::vector<std::string> files; ///< with side files and the members of a virtual mosaic
    std::uint64_t bytes = 0;
    std::string modified; ///< of the newest, in UTC
    /// "xxh3:" and a hash of the contents. Beyond 1 GB, and for remote files, "stat:" and a hash of sizes and times.
    std::string digest;
};

Fingerprint fingerprint_of(const LayerSource& source);

/// A time as 2026-01-31T09:30:00Z.
std::string utc_text(std::int64_t seconds);

} // namespace sitehazard
