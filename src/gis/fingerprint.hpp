#pragma once

#include "gis/gdal/digest.hpp"
#include "gis/gdal/layer_source.hpp"

#include <cstdint>

namespace sitehazard {

/// What a layer's data was when it was read.
struct Fingerprint {
    std::vector<std::string> files; ///< with side files and the members of a virtual mosaic
    std::uint64_t bytes = 0;
    std::string modified; ///< of the newest file, in UTC
    /// "xxh3:" and a hash of the names and contents. "stat:" where stamps stand in for the contents: for remote files,
    /// and for the large files of a layer of over 1 GB. Empty if there is no telling, as for a service.
    std::string digest;
    std::string stamps; ///< a hash of each file's name, size, inode and times
};

Fingerprint fingerprint_of(const LayerSource& source);

/// What records and pages list for a layer: the files that were read, or for a table or a service its address.
inline std::vector<std::string> listed_files(const LayerSource& source, const Fingerprint& fingerprint) {
    return fingerprint.files.empty() ? source.all_files() : fingerprint.files;
}

/// Whether the layer's data is no longer what `fingerprint` describes. Quick if none of its files has been touched.
bool has_changed(const LayerSource& source, const Fingerprint& fingerprint);

/// A time as 2026-01-31T09:30:00Z.
std::string utc_text(std::int64_t seconds);

} // namespace sitehazard
