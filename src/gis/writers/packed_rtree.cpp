#include "gis/writers/packed_rtree.hpp"

#include "base/text.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <bit>

// The layout is that of SQLite's ext/rtree/rtree.c. A node is its depth (in the root only) and its count, 16 bits each,
// then for each entry a 64-bit id and four floats, all big-endian. The root is node 1.

namespace sitehazard {
namespace {

using TreeEntries = std::deque<PackedRTree::Entry>;

/// The nearest float on the side of `outwards`.
float float_beyond(double value, float outwards) {
    const auto nearest = static_cast<float>(std::clamp(value, -3e38, 3e38));
    return (outwards < 0 ? nearest > value : nearest < value) ? std::nextafter(nearest, outwards) : nearest;
}

void put_big_endian(std::string& bytes, std::uint64_t value, unsigned size) {
    while (size-- > 0) {
        bytes += static_cast<char>(value >> (8 * size));
    }
}

/// Sorts entries into upright slices, and each slice from south to north.
void tile_entries(TreeEntries& entries, std::size_t capacity) {
    const auto along = [](std::size_t axis) {
        return [axis](const PackedRTree::Entry& a, const PackedRTree::Entry& b) {
            return std::pair(a.sides[axis] + a.sides[axis + 1], a.id) <
                   std::pair(b.sides[axis] + b.sides[axis + 1], b.id);
        };
    };
    tbb::parallel_sort(entries.begin(), entries.end(), along(0));
    const auto nodes = static_cast<double>(entries.size()) / static_cast<double>(capacity);
    const std::size_t slice = capacity * static_cast<std::size_t>(std::ceil(std::sqrt(nodes)));
    tbb::parallel_for(std::size_t{0}, entries.size(), slice, [&](std::size_t first) {
        std::sort(entries.begin() + first, entries.begin() + std::min(first + slice, entries.size()), along(2));
    });
}

} // namespace

void PackedRTree::add(std::int64_t id, const Box& box) {
    constexpr float far = std::numeric_limits<float>::infinity();
    entries_.push_back({id,
                        {float_beyond(box.min.x, -far), float_beyond(box.max.x, far), float_beyond(box.min.y, -far),
                         float_beyond(box.max.y, far)}});
}

void PackedRTree::write(const SqliteFile& file, const std::string& table) {
    const auto shadow = [&table](const char* suffix) { return sql_name(table + suffix); };
    std::size_t node_size = 0;
    for (auto root = file.prepare("SELECT length(data) FROM " + shadow("_node")); root.step();) {
        node_size = std::stoul(root.text(0));
    }
    const std::size_t capacity = (node_size - 4) / 24;
    auto put_node = file.prepare("INSERT OR REPLACE INTO " + shadow("_node") + " VALUES (?, ?)");
    std::int64_t next_node = 2;
    for (unsigned depth = 0; !entries_.empty(); ++depth) {
        const bool is_root = entries_.size() <= capacity;
        tile_entries(entries_, capacity);
        TreeEntries nodes;
        std::vector<std::pair<std::int64_t, std::int64_t>> holders; // of each entry
        holders.reserve(entries_.size());
        for (std::size_t first = 0; first < entries_.size(); first += capacity) {
            const std::size_t end = std::min(first + capacity, entries_.size());
            Entry node{is_root ? 1 : next_node++, entries_[first].sides};
            std::string bytes;
            put_big_endian(bytes, is_root ? depth : 0, 2);
            put_big_endian(bytes, end - first, 2);
            for (std::size_t i = first; i < end; ++i) {
                put_big_endian(bytes, entries_[i].id, 8);
                for (std::size_t side = 0; side < node.sides.size(); ++side) {
                    const float value = entries_[i].sides[side];
                    put_big_endian(bytes, std::bit_cast<std::uint32_t>(value), 4);
                    node.sides[side] =
                        side % 2 == 0 ? std::min(node.sides[side], value) : std::max(node.sides[side], value);
                }
                holders.emplace_back(entries_[i].id, node.id);
            }
            bytes.resize(node_size);
            put_node.bind_blob(1, bytes);
            put_node.run({node.id});
            nodes.push_back(node);
        }
        tbb::parallel_sort(holders.begin(), holders.end());
        auto put_holder = file.prepare("INSERT INTO " + shadow(depth == 0 ? "_rowid" : "_parent") + " VALUES (?, ?)");
        for (const auto& [id, node] : holders) {
            put_holder.run({id, node});
        }
        entries_ = is_root ? TreeEntries{} : std::move(nodes);
    }
}

} // namespace sitehazard
