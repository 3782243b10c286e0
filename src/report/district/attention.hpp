#pragma once

#include "report/district/result_table.hpp"

#include <compare>
#include <cstdint>
#include <map>
#include <set>
#include <tuple>

namespace sitehazard {

/// Why a site is on a list.
struct ListedWords {
    std::string reasons; ///< in plain sentences
    std::string topics;  ///< the same in a few words each, joined by semicolons

    bool operator<(const ListedWords& other) const {
        return std::tie(reasons, topics) < std::tie(other.reasons, other.topics);
    }
};

/// Kept small, since every site of a district may be on both lists.
struct ListedSite {
    std::uint32_t row = 0;
    int rank = 0;        ///< of its gravest reason; the lowest comes first
    double severity = 0; ///< the highest comes first within a rank
    double order = 0;    ///< and then the highest of this
    const ListedWords* words = nullptr;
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
    std::set<ListedWords> words_; ///< of the lists, whose many sites share few
};

} // namespace sitehazard
