#include "gis/gdal/folder_listing.hpp"

#include "base/text.hpp"

#include <dirent.h>

#include <algorithm>
#include <cerrno>
#include <memory>

namespace sitehazard {

std::optional<std::vector<std::string>> FolderListings::family_of(const std::string& path) {
    if (!path.starts_with('/') || path.starts_with("/vsi")) {
        return std::nullopt;
    }
    const std::size_t slash = path.rfind('/');
    const std::string_view folder = std::string_view(path).substr(0, slash + 1);
    auto listed = folders_.find(folder);
    if (listed == folders_.end()) {
        listed = folders_.try_emplace(std::string(folder)).first;
        // Not std::filesystem, which would parse the whole path of each name.
        const std::unique_ptr<DIR, int (*)(DIR*)> entries(opendir(listed->first.c_str()), closedir);
        errno = 0;
        while (const dirent* entry = entries ? readdir(entries.get()) : nullptr) {
            listed->second.emplace_back(lower(entry->d_name), entry->d_name);
        }
        if (errno != 0) {
            listed->second.clear();
        }
        std::sort(listed->second.begin(), listed->second.end());
    }
    const std::string name = path.substr(slash + 1);
    const std::string stem = lower(name.substr(0, name.rfind('.'))) + ".";
    std::vector<std::string> family;
    const auto& names = listed->second;
    for (auto one = std::lower_bound(names.begin(), names.end(), std::pair{stem, std::string()});
         one != names.end() && one->first.starts_with(stem); ++one) {
        family.push_back(one->second);
    }
    return std::find(family.begin(), family.end(), name) != family.end() ? std::optional(family) : std::nullopt;
}

} // namespace sitehazard
