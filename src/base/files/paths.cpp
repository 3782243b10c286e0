#include "base/files/paths.hpp"

#include <algorithm>

namespace sitehazard {

std::string real_path(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::weakly_canonical(path.parent_path() / ".", error);
    return error ? path : folder / path.filename();
}

std::string resolve_path(const std::filesystem::path& folder, std::string written) {
    std::replace(written.begin(), written.end(), '\\', '/');
    return real_path(folder / written);
}

} // namespace sitehazard
