#include "model/geometry/lines.hpp"

#include "base/number.hpp"
#include "model/geometry/geodesy.hpp"

#include <array>
#include <bit>

namespace sitehazard {

Rings parse_path(std::string_view text) {
    Rings points;
    std::vector<double> pair;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(" |", start), text.size());
        if (end > start) {
            pair.push_back(plain_number(text.substr(start, end - start)));
        }
        if (pair.size() == 2) {
            points.push_back({pair[0], pair[1]});
            pair.clear();
        }
        if (end == text.size() || text[end] == '|') {
            points.push_back(no_point);
        }
        start = end + 1;
    }
    return points;
}

double kilometres_between(Point a, Point b) {
    const Point scale = metres_per_degree((a.y + b.y) / 2);
    return length({wrap_longitude(a.x - b.x) * scale.x, (a.y - b.y) * scale.y}) / 1000;
}

std::vector<std::span<const Point>> paths_of(std::span<const Point> rings) {
    std::vector<std::span<const Point>> paths;
    for (auto start = std::find_if(rings.begin(), rings.end(), is_finite); start != rings.end();) {
        const auto end = std::find_if_not(start, rings.end(), is_finite);
        paths.emplace_back(start, end);
        start = std::find_if(end, rings.end(), is_finite);
    }
    return paths;
}

double signed_area(std::span<const Point> ring) {
    double twice = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) {
        twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
    }
    return twice / 2;
}

Lines::Lines(Rings points) : points_(std::move(points)), box_(bounds(points_)) {
    constexpr std::size_t segments_in_run = 8;
    for (const std::span<const Point> line : paths_of(points_)) {
        for (std::size_t i = 0; i == 0 || i + 1 < line.size(); i += segments_in_run) {
            const auto run = line.subspan(i, std::min(segments_in_run + 1, line.size() - i));
            runs_.push_back({static_cast<std::uint32_t>(run.data() - points_.data()),
                             static_cast<std::uint32_t>(run.size()), bounds(run)});
        }
    }
    build_tree();
}

void Lines::build_tree() {
    tree_.resize(2 * std::bit_ceil(runs_.size()));
    for (std::vector<Branch> pending{{1, 0, runs_.size()}}; !pending.empty();) {
        const Branch branch = pending.back();
        pending.pop_back();
        Box& box = tree_[branch.node];
        for (std::size_t i = branch.first; i < branch.last; ++i) {
            box.add(runs_[i].box);
        }
        if (branch.last - branch.first > 1) {
            const auto axis = box.max.x - box.min.x > box.max.y - box.min.y ? &Point::x : &Point::y;
            std::nth_element(&runs_[branch.first], &runs_[branch.middle()], runs_.data() + branch.last,
                             [axis](const Run& a, const Run& b) { return a.box.min.*axis < b.box.min.*axis; });
            pending.insert(pending.end(), {branch.left(), branch.right()});
        }
    }
}

Lines::Nearest Lines::nearest_to(Point position, double limit) const {
    constexpr double kilometres_per_degree = 110; // of latitude, at the least
    if (box_.empty() || std::max(box_.min.y - position.y, position.y - box_.max.y) * kilometres_per_degree > limit) {
        return {};
    }
    const Point scale = metres_per_degree(position.y) * 0.001;
    const double turns = std::round((box_.centre().x - position.x) / 360);
    const Point from{position.x + 360 * turns, position.y};
    const auto offset = [&](Point p) { return Point{(p.x - from.x) * scale.x, (p.y - from.y) * scale.y}; };
    const auto gap_squared = [&](const Branch& branch) {
        const Box& box = tree_[branch.node];
        const Point gap = offset({std::clamp(from.x, box.min.x, box.max.x), std::clamp(from.y, box.min.y, box.max.y)});
        return dot(gap, gap);
    };

    double least = limit * limit;
    Nearest nearest;
    const auto measure = [&](const Run& run) {
        for (std::size_t i = run.first; i == run.first || i + 1 < run.first + run.count; ++i) {
            const Point start = offset(points_[i]);
            const Point span = offset(points_[run.count > 1 ? i + 1 : i]) - start;
            const double along = dot(span, span) > 0 ? std::clamp(-dot(start, span) / dot(span, span), 0.0, 1.0) : 0;
            if (const Point found = start + span * along; dot(found, found) < least) {
                least = dot(found, found);
                nearest = {0, found, i, along};
            }
        }
    };
    constexpr std::size_t deepest = 40;
    std::array<Branch, deepest> pending;
    pending[0] = {1, 0, runs_.size()};
    for (std::size_t count = 1; count > 0;) {
        const Branch branch = pending[--count];
        if (!(gap_squared(branch) < least)) {
            continue;
        }
        if (branch.last - branch.first == 1) {
            measure(runs_[branch.first]);
            continue;
        }
        // The nearer is taken first, so that most of the others can be dismissed.
        const bool left_first = gap_squared(branch.left()) < gap_squared(branch.right());
        pending[count++] = left_first ? branch.right() : branch.left();
        pending[count++] = left_first ? branch.left() : branch.right();
    }
    if (is_finite(nearest.offset)) {
        nearest.kilometres =
            kilometres_between(from, from + Point{nearest.offset.x / scale.x, nearest.offset.y / scale.y});
    }
    return nearest;
}

LandRings::LandRings(Rings rings) {
    Rings tidy;
    tidy.reserve(rings.size() + 1);
    rings.erase(std::unique(rings.begin(), rings.end()), rings.end());
    for (const std::span<const Point> ring : paths_of(rings)) {
        starts_.push_back(tidy.size());
        if (signed_area(ring) > 0) {
            tidy.insert(tidy.end(), ring.begin(), ring.end());
        } else {
            tidy.insert(tidy.end(), ring.rbegin(), ring.rend());
        }
        tidy.push_back(no_point);
    }
    starts_.push_back(tidy.size());
    lines_ = Lines(std::move(tidy));
}

std::size_t LandRings::ring_of(const Lines::Nearest& nearest) const {
    return std::upper_bound(starts_.begin(), starts_.end(), nearest.start) - starts_.begin() - 1;
}

bool LandRings::holds(Point position, const Lines::Nearest& nearest) const {
    if (!is_finite(nearest.offset)) {
        return false;
    }
    const Rings& points = lines_.points();
    if (nearest.along > 0 && nearest.along < 1) { // the ground is on the left of every ring
        const Point start = points[nearest.start];
        return cross(points[nearest.start + 1] - start, {wrap_longitude(position.x - start.x), position.y - start.y}) >=
               0;
    }
    // At a corner that juts out the ground is on the left of both sides, and at one that cuts in on the left of either.
    const std::size_t ring = ring_of(nearest);
    const std::size_t first = starts_[ring];
    const std::size_t corners = std::max<std::size_t>(1, starts_[ring + 1] - first - 2);
    const std::size_t corner = nearest.start - first + (nearest.along > 0 ? 1 : 0);
    const auto at = [&](std::size_t ahead) { return points[first + (corner + ahead) % corners]; };
    const double turn = cross(at(0) - at(corners - 1), at(1) - at(0));
    const Point to_position{wrap_longitude(position.x - at(0).x), position.y - at(0).y};
    const bool left_of_first = cross(at(0) - at(corners - 1), to_position) >= 0;
    const bool left_of_second = cross(at(1) - at(0), to_position) >= 0;
    return turn > 0 ? left_of_first && left_of_second : left_of_first || left_of_second;
}

} // namespace sitehazard
