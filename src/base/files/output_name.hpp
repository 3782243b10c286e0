#pragma once

#include <filesystem>
#include <string>

namespace sitehazard {

/// Where a symbolic link leads, whether or not anything is there yet. Any other path is left as it is.
/// @throws RunError if the links form a loop, or the system would not follow them.
std::filesystem::path follow_links(const std::filesystem::path& path);

/// Refuses a name for an HTML page that promises another format. No ending, or one that names no format, passes.
/// @throws JobError
void refuse_unless_page(const std::string& path);
/// The same for a PDF.
void refuse_unless_pdf(const std::string& path);

} // namespace sitehazard
