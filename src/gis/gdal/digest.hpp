#pragma once

#include <string>
#include <string_view>

namespace sitehazard {

/// A file's size, number and times to the nanosecond, which any edit changes. Empty if it is not a file.
std::string file_stamp(const std::string& path);
/// File times advance in ticks: of a few milliseconds, or on some disks of two seconds. Two edits in one tick leave the
/// same stamp, so this gives a local file's stamp only once its tick has passed. With `wait`, it waits for that.
std::string settled_stamp(const std::string& path, bool wait = false);

/// "xxh3:" and a hash.
std::string digest_of(std::string_view bytes);
/// The same for a file's contents. Empty if it cannot be read.
std::string digest_of_file(const std::string& path);

} // namespace sitehazard
