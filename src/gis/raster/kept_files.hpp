#pragma once

// What is dear to find again, kept on the disk between runs. Runs may share a folder. A file that is damaged, or was
// made from something else, is passed over; and if a folder cannot be written, nothing is kept.

#include "model/geometry/grid.hpp"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sitehazard {

struct KeptBlock {
    Grid<float> grid;
    std::uint8_t findings = 0; ///< what its maker must tell again whenever it is used
};

/// `place` says which block it is, and `origin` describes all that it was made from.
KeptBlock kept_block(const std::string& folder, const std::string& place, const std::string& origin,
                     const Window& window, const std::function<KeptBlock()>& make);

/// A fact about each of a layer's many files, kept in the user's cache folder until that file or one of its side files
/// changes. Of a layer with few files, nothing is kept.
class TileIndex {
public:
    /// `subject` says what the facts are, with every setting that bears on them. The files must outlive this.
    TileIndex(std::string subject, const std::vector<std::string>& files);

    /// Empty if none is kept. Any thread may use these, each for its own files.
    [[nodiscard]] std::string_view recall(std::size_t file) const { return entries_[file].fact; }
    void keep(std::size_t file, std::string fact);
    /// Its own name, and those of the files beside it that share its stem. Empty if they were not listed.
    [[nodiscard]] const std::vector<std::string>& family(std::size_t file) const { return entries_[file].family; }

    /// Writes the index, if it has gained anything.
    void save() const;

private:
    struct Entry {
        std::vector<std::string> family;
        std::string stamps; ///< taken before the file is read; empty if they could miss a change
        std::string fact;
        bool is_new = false;
    };

    std::string subject_;
    const std::vector<std::string>* files_;
    std::string path_;
    std::vector<Entry> entries_;
};

} // namespace sitehazard
