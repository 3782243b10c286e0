#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

/// The names in some local folders, each listed once. Among thousands of tiles, that is far quicker than asking the
/// disk for each side file that a tile might have.
class FolderListings {
public:
    /// The names in a file's folder that share its stem, whatever their case: for "a/x.tif", such as "x.tif", "X.TFW"
    /// and "x.tif.aux.xml". Nothing if the file is not found in a folder that can be listed.
    std::optional<std::vector<std::string>> family_of(const std::string& path);

private:
    /// For each folder, its names in lower case and as they are, sorted.
    std::map<std::string, std::vector<std::pair<std::string, std::string>>, std::less<>> folders_;
};

} // namespace sitehazard
