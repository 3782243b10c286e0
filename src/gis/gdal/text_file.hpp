#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace sitehazard {

class MappedScratch;

/// A text file as UTF-8 without a byte order mark, whether it was saved as UTF-8, UTF-16 or Windows-1252.
/// `guessed` is set for the last, which cannot be told from other old encodings.
/// @throws RunError if it cannot be read, is not text, or has more than `most_bytes`.
std::string read_text_file(const std::string& path, std::size_t most_bytes, bool* guessed = nullptr);

/// What read_text_file() would give, in a working file. Null if the file is small, or is in UTF-16, or is not text.
/// A copy, since a mapped file that someone shortens ends the program.
std::unique_ptr<MappedScratch> copy_large_text_file(const std::string& path, std::size_t most_bytes, bool& guessed);

std::string from_windows_1252(std::string_view text);

/// The text itself if it is UTF-8, else as read in Windows-1252.
std::string as_utf8(const char* text);

} // namespace sitehazard
