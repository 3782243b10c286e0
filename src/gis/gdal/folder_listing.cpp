#include "gis/gdal/folder_listing.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <filesystem>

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
        std::error_code error;
        for (std::filesystem::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
            const std::string name = entry->path().native().substr(folder.size());
            listed->second.emplace_back(lower(name), name);
        }
        if (error) {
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
