#pragma once

#include <filesystem>
#include <string>

namespace sitehazard {

/// With the links and dots of its folder resolved, as far as the system allows. The file need not exist, and may itself
/// be a link.
std::string real_path(const std::filesystem::path& path);

/// The real path of what a job or a case in `folder` names, with slashes of either kind.
std::string resolve_path(const std::filesystem::path& folder, std::string written);

} // namespace sitehazard
