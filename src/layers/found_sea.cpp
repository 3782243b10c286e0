#include "layers/found_sea.hpp"

#include "hazards/coast/coast.hpp"
#include "layers/parcel_reach.hpp"
#include "layers/seen_cells.hpp"
#include "model/geometry/lines.hpp"

// The grid is judged in blocks that are anchored on it, so no distance depends on which sites ask. Each block that
// holds a site then gathers, once, the edges that could be nearest to any part of it.

namespace sitehazard {
namespace {

constexpr int tide_block = 128; // cells
/// m. No zone or category reaches further from an estuary.
constexpr double channel_search = 1100;

/// One for each kind of Tide. That for land is not used.
template <typename T>
using ByTide = std::array<T, 4>;

std::size_t slot(Tide tide) {
    return static_cast<std::size_t>(tide);
}

Window window_of(TileKey key) {
    return {key.col * tide_block, key.row * tide_block, tide_block, tide_block};
}

TileKey block_at(Point cell) {
    return {cell_index(cell.y / tide_block), cell_index(cell.x / tide_block)};
}

struct TideBlock {
    Grid<Tide> tides; ///< empty if all its cells are `whole`
    Tide whole = Tide::land;
    ByTide<std::vector<Point>> edges; ///< the middle of each side of a cell that another kind lies across

    [[nodiscard]] Tide at(Point cell) const {
        return tides.cells.empty() ? whole : tides.at(cell_index(cell.x), cell_index(cell.y));
    }
    static std::size_t bytes_of(const TideBlock& block) {
        std::size_t bytes = sizeof block + block.tides.cells.size();
        for (const std::vector<Point>& points : block.edges) {
            bytes += points.size() * sizeof(Point);
        }
        return bytes;
    }
};

TideBlock judge_block(const SeenCells& cells, TileKey key) {
    const Window window = window_of(key);
    const Grid<Seen> own = cells.read(window.grown(1));
    const Tide first = tide_of(own.cells.front());
    if (std::all_of(own.cells.begin(), own.cells.end(), [first](Seen cell) { return tide_of(cell) == first; })) {
        return {.whole = first};
    }
    TideBlock block{find_tides(cells.read(window.grown(tide_margin + 1)))};
    for (int row = window.row; row < window.row + window.height; ++row) {
        for (int col = window.col; col < window.col + window.width; ++col) {
            const Tide tide = block.tides.at(col, row);
            const auto add = [&](Tide beside, Point middle) {
                if (beside != tide) {
                    block.edges[slot(tide)].push_back(SeenCells::position_of(middle));
                    block.edges[slot(beside)].push_back(SeenCells::position_of(middle));
                }
            };
            add(block.tides.at(col + 1, row), {col + 1.0, row + 0.5});
            add(block.tides.at(col, row + 1), {col + 0.5, row + 1.0});
        }
    }
    block.edges[slot(Tide::land)] = {};
    return block;
}

/// The edges that could be nearest to some part of one block.
struct NearbyEdges {
    std::shared_ptr<const TideBlock> home;
    ByTide<Lines> edges;
    double accuracy = 0; ///< m

    [[nodiscard]] double metres_to(Tide tide, Point position, double limit) const {
        return home->at(SeenCells::cell_of(position)) == tide
                   ? 0
                   : 1000 * edges[slot(tide)].kilometres_to(position, limit / 1000);
    }
    static std::size_t bytes_of(const NearbyEdges& near) {
        constexpr std::size_t per_point = 100; // with its index
        std::size_t bytes = sizeof near;
        for (const Lines& lines : near.edges) {
            bytes += lines.points().size() * per_point;
        }
        return bytes;
    }
};

/// The blocks that could hold an edge within the search, each with its gap in metres from the home block, nearest
/// first.
std::vector<std::pair<double, TileKey>> blocks_round(TileKey home, Point side) {
    constexpr double narrowest = 500; // m, so that there are few even near a pole
    const int across = static_cast<int>(sea_search / std::max(side.x, narrowest)) + 1;
    const int up = static_cast<int>(sea_search / side.y) + 1;
    std::vector<std::pair<double, TileKey>> blocks;
    for (int row = -up; row <= up; ++row) {
        for (int col = -across; col <= across; ++col) {
            const double gap =
                length({std::max(0, std::abs(col) - 1) * side.x, std::max(0, std::abs(row) - 1) * side.y});
            if (gap <= sea_search) {
                blocks.emplace_back(gap, TileKey{home.row + row, home.col + col});
            }
        }
    }
    std::sort(blocks.begin(), blocks.end());
    return blocks;
}

class FoundSea final : public Layer {
public:
    FoundSea(const ElevationLayer* elevation, const CoverClasses* cover)
        : cells_(elevation, cover),
          blocks_([this](TileKey key) { return judge_block(cells_, key); }, TideBlock::bytes_of),
          nearby_([this](TileKey key) { return gather(key); }, NearbyEdges::bytes_of) {}

    bool read(Point position, const Rings& parcel, Readings& readings) const override {
        const auto near = nearby_.get(block_at(SeenCells::cell_of(position)));
        MappedCoast coast{.distance = near->metres_to(Tide::sea, position, sea_search), .searched = sea_search};
        const double sought = std::min(coast.distance, sea_search);
        coast.channel = near->metres_to(Tide::channel, position, std::min(sought, channel_search));
        coast.unseen = std::min(sea_search, near->metres_to(Tide::unknown, position, sought));
        coast.nearest = nearest_of_parcel(position, parcel, coast.distance, near->accuracy, [this](Point corner) {
            return nearby_.get(block_at(SeenCells::cell_of(corner)))->metres_to(Tide::sea, corner, sea_search);
        });
        readings.put(coast);
        return true;
    }

private:
    [[nodiscard]] NearbyEdges gather(TileKey home) const {
        const Window window = window_of(home);
        const Point centre = SeenCells::position_of({window.col + tide_block / 2.0, window.row + tide_block / 2.0});
        const LocalPlane plane(centre);
        const Point side = plane.offset(centre + SeenCells::position_of({tide_block, tide_block}));
        const double radius = 0.51 * length(side);

        // No part of the block is further from an edge than its centre is, and its radius.
        ByTide<double> furthest{0, sea_search, channel_search, sea_search};
        std::vector<std::shared_ptr<const TideBlock>> blocks;
        for (const auto& [gap, key] : blocks_round(home, side)) {
            if (gap > furthest[slot(Tide::sea)]) {
                break;
            }
            const TideBlock& block = *blocks.emplace_back(blocks_.get(key));
            for (std::size_t kind = 0; kind < furthest.size(); ++kind) {
                for (const Point point : block.edges[kind]) {
                    furthest[kind] = std::min(furthest[kind], length(plane.offset(point)) + radius);
                }
            }
            // In the open sea there is nothing to seek.
            furthest[slot(Tide::sea)] = key == home && block.whole == Tide::sea ? -1 : furthest[slot(Tide::sea)];
        }
        NearbyEdges near{.home = blocks_.get(home), .accuracy = cells_.accuracy_in(window)};
        for (std::size_t kind = 0; kind < furthest.size(); ++kind) {
            const double reach = std::min(furthest[kind], furthest[slot(Tide::sea)]) + radius;
            Rings points;
            for (const auto& block : blocks) {
                for (const Point point : block->edges[kind]) {
                    if (length(plane.offset(point)) <= reach) {
                        points.insert(points.end(), {point, no_point});
                    }
                }
            }
            near.edges[kind] = Lines(std::move(points));
        }
        return near;
    }

    SeenCells cells_;
    mutable BlockCache<TideBlock> blocks_;
    mutable BlockCache<NearbyEdges> nearby_;
};

} // namespace

std::unique_ptr<Layer> open_found_sea(const ElevationLayer* elevation, const CoverClasses* cover) {
    return std::make_unique<FoundSea>(elevation, cover);
}

} // namespace sitehazard
