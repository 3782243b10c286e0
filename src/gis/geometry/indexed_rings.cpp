#include "gis/geometry/indexed_rings.hpp"

#include "model/geometry/lines.hpp"

#include <array>

namespace sitehazard {

IndexedRings::IndexedRings(Rings rings) : points_(std::move(rings)) {
    std::vector<Box> boxes;
    for (const std::span<const Point> ring : paths_of(points_)) {
        const auto first = static_cast<std::size_t>(ring.data() - points_.data());
        rings_.push_back({first, first + ring.size() - 1, nodes_.size()});
        add_nodes(rings_.back());
        boxes.push_back(nodes_[rings_.back().node].box);
    }
    nodes_.shrink_to_fit();
    index_ = BoxIndex(std::move(boxes));
}

void IndexedRings::add_nodes(const Stretch& ring) {
    constexpr std::size_t most_edges = 24; // of a stretch that is not halved
    // While it waits, a stretch's node is that of the one it was halved from. The second half is the last to say so.
    for (std::vector<Stretch> pending{ring}; !pending.empty();) {
        const Stretch stretch = pending.back();
        pending.pop_back();
        const std::size_t own = nodes_.size();
        if (own != ring.node) {
            nodes_[stretch.node].second_half = own;
        }
        nodes_.emplace_back();
        if (stretch.last - stretch.first > most_edges) {
            const std::size_t middle = (stretch.first + stretch.last) / 2;
            pending.insert(pending.end(), {{middle, stretch.last, own}, {stretch.first, middle, own}});
        } else {
            nodes_.back().box = bounds(points_of(stretch));
        }
    }
    for (std::size_t i = nodes_.size(); i-- > ring.node;) {
        if (Node& node = nodes_[i]; node.second_half != 0) {
            node.box = nodes_[i + 1].box;
            node.box.add(nodes_[node.second_half].box);
        }
    }
}

std::span<const Point> IndexedRings::points_of(const Stretch& stretch) const {
    return std::span(points_).subspan(stretch.first, stretch.last - stretch.first + 1);
}

template <typename Matters, typename Take>
bool IndexedRings::follow(const Stretch& ring, Matters matters, Take take) const {
    constexpr std::size_t deepest = 40;
    std::array<Stretch, deepest> pending;
    pending[0] = ring;
    for (std::size_t count = 1; count > 0;) {
        const Stretch stretch = pending[--count];
        const Node& node = nodes_[stretch.node];
        const bool is_wanted = matters(node.box);
        if (is_wanted && node.second_half != 0) {
            const std::size_t middle = (stretch.first + stretch.last) / 2;
            pending[count++] = {middle, stretch.last, node.second_half};
            pending[count++] = {stretch.first, middle, stretch.node + 1};
        } else if (const std::array chord{points_[stretch.first], points_[stretch.last]};
                   !take(is_wanted ? points_of(stretch) : std::span<const Point>(chord))) {
            return false;
        }
    }
    return true;
}

std::vector<IndexedRings::Ring> IndexedRings::near(const Box& box) const {
    std::vector<Ring> found;
    for (const std::size_t number : index_.meeting(box)) {
        const Stretch& ring = rings_[number];
        // GEOS tells a ring's inside from the way that it turns at its top.
        const double top = nodes_[ring.node].box.max.y;
        std::vector<Point> corners{points_[ring.first]};
        follow(
            ring, [&](const Box& own) { return own.meets(box) || (own.max.y == top && own.min.y < top); },
            [&corners](std::span<const Point> line) {
                corners.insert(corners.end(), line.begin() + 1, line.end());
                return true;
            });
        found.push_back({number, std::move(corners)});
    }
    return found;
}

bool IndexedRings::has_edge_within(Point point, double distance) const {
    const auto is_near = [&](Point other) { return length(other - point) <= distance; };
    const auto may_be_near = [&](const Box& box) {
        return is_near({std::clamp(point.x, box.min.x, box.max.x), std::clamp(point.y, box.min.y, box.max.y)});
    };
    // A chord lies within its box, and so is no nearer than that.
    const auto is_far = [&](std::span<const Point> line) { return !is_near(nearest_on(line, point)); };
    const std::vector<std::size_t> numbers = index_.meeting(Box{point, point}.grown({distance, distance}));
    return std::any_of(numbers.begin(), numbers.end(),
                       [&](std::size_t number) { return !follow(rings_[number], may_be_near, is_far); });
}

} // namespace sitehazard
