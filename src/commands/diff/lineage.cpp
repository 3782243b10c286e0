#include "commands/diff/lineage.hpp"

#include "base/cancellation.hpp"
#include "commands/diff/row_index.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"
#include "model/geometry/geodesy.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace sitehazard {
namespace {

constexpr double least_kin_share = 0.1; // of the smaller parcel; less is a sliver or a boundary adjustment
constexpr double same_parcel_share = 0.99;

bool result_has_polygons(const StoredResult& result) {
    for (std::size_t row = 0; row < result.size(); ++row) {
        if (const std::uint32_t type = wkb_type(result.wkb(row)) % 1000; type == 3 || type == 6) {
            return true;
        }
    }
    return false;
}

/// Pairs of rows that share one id: the nearest first, and otherwise in order.
std::vector<std::pair<std::size_t, std::size_t>> likely_pairs(const StoredResult& before, const StoredResult& after,
                                                              const std::vector<std::size_t>& olds,
                                                              const std::vector<std::size_t>& news) {
    constexpr std::size_t most_pairs = 1'000'000;
    std::vector<std::tuple<double, std::size_t, std::size_t>> candidates;
    if (olds.size() * news.size() <= most_pairs) {
        for (const std::size_t old_row : olds) {
            for (const std::size_t new_row : news) {
                const double metres = metres_moved(before.position(old_row), after.position(new_row));
                candidates.emplace_back(known(metres) ? std::round(metres) : infinity, old_row, new_row);
            }
        }
    } else {
        // Too many to try each with each: those that stayed put, and then the rest in order.
        const auto spot = [](Point p) {
            return is_finite(p) ? std::pair(std::llround(p.x * 1e6), std::llround(p.y * 1e6)) : std::pair(0LL, 0LL);
        };
        std::multimap<std::pair<long long, long long>, std::size_t> unpaired;
        for (const std::size_t old_row : olds) {
            unpaired.emplace(spot(before.position(old_row)), old_row);
        }
        for (const std::size_t new_row : news) {
            const auto key = spot(after.position(new_row));
            if (const auto same = unpaired.lower_bound(key); same != unpaired.end() && same->first == key) {
                candidates.emplace_back(0, same->second, new_row);
                unpaired.erase(same);
            }
        }
    }
    std::sort(candidates.begin(), candidates.end());
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    pairs.reserve(candidates.size());
    for (const auto& [metres, old_row, new_row] : candidates) {
        pairs.emplace_back(old_row, new_row);
    }
    return pairs;
}

/// A parcel of one result, with its bounds in the CRS of the later. Rounding keeps their order, and so parts no two
/// that meet.
struct BoxedRow {
    std::uint32_t row;
    float south;
    float north;
};

/// The shapes of some parcels: as many as are to be in memory at once.
struct ShapeBatch {
    std::vector<std::size_t> rows;
    std::vector<std::string> shapes;
    std::size_t bytes = 0;

    void add(std::size_t row, std::string shape) {
        rows.push_back(row);
        bytes += shapes.emplace_back(std::move(shape)).size();
    }
    /// GEOS takes several times as much.
    [[nodiscard]] bool is_full() const { return bytes > memory_for(MemoryUse::records) / 8; }
};

/// Visits every overlap between some old parcels and some new ones, by their rows, a strip of the ground at a time.
void for_each_overlap(const StoredResult& before, const StoredResult& after, const std::vector<bool>& olds,
                      const std::vector<bool>& news, const std::function<void(const Overlap&)>& visit) {
    const auto shape_of = [&after](const StoredResult& result, std::size_t row) {
        return reprojected(result.wkb(row), *result.projection(), after.projection().get());
    };
    const auto boxed = [&](const StoredResult& result, const std::vector<bool>& chosen) {
        std::vector<BoxedRow> rows;
        rows.reserve(std::count(chosen.begin(), chosen.end(), true));
        for (std::size_t row = 0; row < result.size(); ++row) {
            const Box box = chosen[row] ? wkb_box(shape_of(result, row)) : Box{};
            if (!box.empty() && is_finite(box.centre())) {
                rows.push_back(
                    {static_cast<std::uint32_t>(row), static_cast<float>(box.min.y), static_cast<float>(box.max.y)});
            }
        }
        return rows;
    };
    std::vector<BoxedRow> old_rows = boxed(before, olds);
    const std::vector<BoxedRow> new_rows = boxed(after, news);
    std::sort(old_rows.begin(), old_rows.end(), [](BoxedRow a, BoxedRow b) { return a.south < b.south; });
    for (auto old = old_rows.begin(); old != old_rows.end();) {
        ShapeBatch strip;
        const float south = old->south;
        float north = old->north;
        for (; old != old_rows.end() && !strip.is_full(); ++old) {
            strip.add(old->row, shape_of(before, old->row));
            north = std::max(north, old->north);
        }
        for (auto next = new_rows.begin(); next != new_rows.end();) {
            ShapeBatch near;
            for (; next != new_rows.end() && !near.is_full(); ++next) {
                if (next->north >= south && next->south <= north) {
                    near.add(next->row, std::string(after.wkb(next->row)));
                }
            }
            for (Overlap overlap : overlaps_between(strip.shapes, near.shapes)) {
                overlap.first = strip.rows[overlap.first];
                overlap.second = near.rows[overlap.second];
                visit(overlap);
            }
        }
    }
}

} // namespace

double metres_moved(Point before, Point after) {
    return length(LocalPlane(before).offset(after));
}

Lineage::Lineage(const StoredResult& before, const StoredResult& after, Notices& notices)
    : old_rows_(after.size(), unmatched), new_rows_(before.size(), unmatched) {
    match_ids(before, after, notices);
    if (std::count(old_rows_.begin(), old_rows_.end(), unmatched) +
            std::count(new_rows_.begin(), new_rows_.end(), unmatched) >
        0) {
        link_parcels(before, after, notices);
    }
}

void Lineage::match_ids(const StoredResult& before, const StoredResult& after, Notices& notices) {
    const RowIndex old_ids(before, &StoredResult::id);
    const RowIndex new_ids(after, &StoredResult::id);
    const auto join_rows = [this](std::size_t earlier, std::size_t later) {
        if (!new_row(earlier) && !old_row(later)) {
            new_rows_[earlier] = static_cast<std::uint32_t>(later);
            old_rows_[later] = static_cast<std::uint32_t>(earlier);
        }
    };
    std::vector<bool> old_seen(before.size());
    std::vector<bool> new_seen(after.size());
    std::size_t repeated = 0;
    const auto match = [&](std::string_view id) {
        stop_if_interrupted();
        std::vector<std::size_t> olds = old_ids.rows_with(id);
        std::vector<std::size_t> news = new_ids.rows_with(id);
        std::ranges::for_each(olds, [&old_seen](std::size_t row) { old_seen[row] = true; });
        std::ranges::for_each(news, [&new_seen](std::size_t row) { new_seen[row] = true; });
        if (olds.size() > 1 || news.size() > 1) {
            ++repeated;
            for (const auto& [earlier, later] : likely_pairs(before, after, olds, news)) {
                join_rows(earlier, later);
            }
            std::erase_if(olds, [this](std::size_t row) { return new_row(row).has_value(); });
            std::erase_if(news, [this](std::size_t row) { return old_row(row).has_value(); });
        }
        for (std::size_t i = 0; i < std::min(olds.size(), news.size()); ++i) {
            join_rows(olds[i], news[i]);
        }
    };
    for (std::size_t row = 0; row < after.size(); ++row) {
        if (!new_seen[row]) {
            match(after.id(row));
        }
    }
    for (std::size_t row = 0; row < before.size(); ++row) {
        if (!old_seen[row]) {
            match(before.id(row));
        }
    }
    if (repeated > 0) {
        notices.add("repeated_ids",
                    fmt::format("Sites that share an id were paired by position. Ids that repeat: {}.", repeated));
    }
}

void Lineage::link_parcels(const StoredResult& before, const StoredResult& after, Notices& notices) {
    if (!result_has_polygons(before) || !result_has_polygons(after)) {
        notices.add("no_parcels", "Added and removed sites are linked only where both results hold polygons.");
        return;
    }
    // A parcel may keep its id while it gives or takes ground, so any whose outline differs may be kin.
    std::vector<bool> olds(before.size(), true);
    std::vector<bool> news(after.size(), true);
    for (std::size_t row = 0; row < after.size(); ++row) {
        if (const std::optional<std::size_t> namesake = old_row(row);
            namesake && before.wkb(*namesake) == after.wkb(row)) {
            olds[*namesake] = news[row] = false;
        }
    }
    std::vector<bool> unaltered(before.size());
    for_each_overlap(before, after, olds, news, [&](const Overlap& overlap) {
        if (new_rows_[overlap.first] == overlap.second &&
            std::min(overlap.share_of_first, overlap.share_of_second) > same_parcel_share) {
            unaltered[overlap.first] = true;
        } else if (std::max(overlap.share_of_first, overlap.share_of_second) >= least_kin_share) {
            parents_.push_back({static_cast<std::uint32_t>(overlap.second), static_cast<std::uint32_t>(overlap.first),
                                overlap.share_of_second, overlap.share_of_first});
        }
    });
    std::erase_if(parents_, [&](const Tie& tie) {
        const std::optional<std::size_t> former_self = old_row(tie.own_row);
        return unaltered[tie.other_row] || (former_self && unaltered[*former_self]);
    });
    children_.reserve(parents_.size());
    for (const Tie& tie : parents_) {
        children_.push_back({tie.other_row, tie.own_row, tie.other_share, tie.own_share});
    }
    for (Ties* ties : {&parents_, &children_}) {
        // The largest share comes first. Equal shares stay in the order of their rows, however they were rounded.
        std::ranges::sort(*ties, {}, [](const Tie& tie) {
            return std::tuple(tie.own_row, -std::lround(1e4 * tie.own_share), tie.other_row);
        });
    }
}

std::span<const Lineage::Tie> Lineage::ties_of(std::size_t row, const Ties& ties) {
    const auto first =
        std::partition_point(ties.begin(), ties.end(), [row](const Tie& tie) { return tie.own_row < row; });
    return {first, std::partition_point(first, ties.end(), [row](const Tie& tie) { return tie.own_row == row; })};
}

Lineage::Kin Lineage::kin_of(std::size_t row, const Ties& own, const Ties& back, std::string_view to_many,
                             std::string_view from_many) {
    const std::span<const Tie> ties = ties_of(row, own);
    if (ties.empty()) {
        return {};
    }
    Kin kin{{}, "redrawn"};
    bool exclusive = true;
    for (const Tie& tie : ties) {
        kin.rows.push_back(tie.other_row);
        exclusive = exclusive && ties_of(tie.other_row, back).size() == 1;
    }
    if (ties.size() > 1 && exclusive) {
        kin.link = to_many;
    } else if (ties.size() == 1 && !exclusive) {
        kin.link = from_many;
    } else if (exclusive && std::min(ties.front().own_share, ties.front().other_share) > same_parcel_share) {
        kin.link = "renumbered";
    }
    return kin;
}

Lineage::Kin Lineage::parents(std::size_t new_row) const {
    return kin_of(new_row, parents_, children_, "merged", "subdivided");
}

Lineage::Kin Lineage::children(std::size_t old_row) const {
    return kin_of(old_row, children_, parents_, "subdivided", "merged");
}

} // namespace sitehazard
