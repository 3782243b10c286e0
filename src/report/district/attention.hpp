#pragma once

#include "report/district/result_table.hpp"

#include <map>
#include <unordered_set>

namespace sitehazard {

/// Why one site is on a list.
struct ListedSite {
    std::size_t row = 0;
    int rank = 0;             ///< of its gravest reason; the lowest comes first
    double severity = 0;      ///< the highest comes first within a rank
    double order = 0;         ///< and then the highest of this
    std::string_view reasons; ///< in plain sentences
    std::string_view topics;  ///< the same in a few words each, joined by semicolons
};

/// The sites of a district that someone should look at.
struct Attention {
    std::vector<ListedSite> engineer; ///< both in the order in which to take them
    std::vector<ListedSite> data;
    std::map<std::string, std::size_t> flag_counts;
    /// Flags on so many sites that they are said once, and put no site on the list for better data.
    std::vector<std::string> widespread;

    explicit Attention(const ResultTable& table);
    Attention(const Attention&) = delete;
    Attention& operator=(const Attention&) = delete;

private:
    std::unordered_set<std::string> texts_; ///< of the lists, whose many sites share few
};

} // namespace sitehazard
