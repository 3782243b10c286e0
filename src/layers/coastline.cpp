#include "gis/dataset.hpp"
#include "gis/geometry/shoreline.hpp"
#include "hazards/coast/coast.hpp"
#include "layers/kinds.hpp"
#include "layers/parcel_reach.hpp"
#include "layers/reading/lines_in_degrees.hpp"

namespace sitehazard {
namespace {

/// m. Water behind less land than this may be tidal.
constexpr double least_barrier = 100;
/// m. A line that stops this near to another has only been broken, as at a river's mouth.
constexpr double widest_break = 500;

/// A layer of the coast, in longitudes and latitudes.
struct CoastPaths {
    Rings land;               ///< the rings of its polygons
    std::vector<bool> is_cut; ///< for each of those, whether the edge of the layer cuts it
    Rings lines;
    Rings shores; ///< all that is coast: the lines, the lagoons, and the rings without their cuts
};

/// Adds a ring of land. A long side that lies along the layer's box, in a ring that is otherwise drawn in detail, is
/// where the layer was clipped.
void add_land(std::span<const Point> ring, const Box& whole, const Projection& projection, CoastPaths& paths) {
    constexpr std::size_t least_detail = 50;
    const double unit = projection.metres_per_unit();
    const auto is_cut = [&](Point a, Point b) {
        const auto lies_at = [&](double Point::*axis, Point corner) {
            return std::max(std::abs(a.*axis - corner.*axis), std::abs(b.*axis - corner.*axis)) * unit < 0.01;
        };
        return ring.size() > least_detail && length(b - a) * unit > widest_break &&
               (lies_at(&Point::x, whole.min) || lies_at(&Point::x, whole.max) || lies_at(&Point::y, whole.min) ||
                lies_at(&Point::y, whole.max));
    };
    Rings shore{ring.front()};
    for (std::size_t i = 1; i < ring.size(); ++i) {
        if (is_cut(ring[i - 1], ring[i])) {
            shore.push_back(no_point);
        }
        shore.push_back(ring[i]);
    }
    paths.is_cut.push_back(shore.size() > ring.size());
    append_in_degrees(ring, projection, paths.land);
    for (const std::span<const Point> part : paths_of(shore)) {
        if (part.size() > 1) {
            append_in_degrees(part, projection, paths.shores);
        }
    }
}

CoastPaths read_coast(const LayerSource& source, Notices& notices) {
    std::vector<std::pair<ProjectionPtr, std::vector<std::string>>> by_crs;
    for (const std::string& path : source.all_files()) {
        const auto reader = open_features(path, source, notices);
        if (by_crs.empty() || by_crs.back().first != reader->projection()) {
            by_crs.emplace_back(reader->projection(), std::vector<std::string>());
        }
        for_each_feature(*reader, [&](const Feature& feature) { by_crs.back().second.emplace_back(feature.wkb); });
    }
    CoastPaths paths;
    try {
        for (const auto& [projection, features] : by_crs) {
            const Shoreline drawn = shoreline_of(features, least_barrier / projection->metres_per_unit());
            const Box whole = bounds(drawn.land);
            for (const std::span<const Point> ring : paths_of(drawn.land)) {
                add_land(ring, whole, *projection, paths);
            }
            append_in_degrees(drawn.lines, *projection, paths.lines);
            append_in_degrees(drawn.lagoons, *projection, paths.shores);
        }
    } catch (const ValueError& error) {
        throw JobError("{}: {}: {}", source.at("path"), source.all_files().front(), error.what());
    }
    paths.shores.insert(paths.shores.end(), paths.lines.begin(), paths.lines.end());
    if (paths.shores.empty()) {
        throw JobError("{}: {} has no lines or polygons. This layer needs the coastline, or polygons of the land.",
                       source.at("path"), source.all_files().front());
    }
    return paths;
}

/// The rings that are whole, and smaller than any mainland, unless the layer has nothing larger to be off the shore of.
LandRings islands_of(const CoastPaths& paths) {
    constexpr double largest = 3000; // km2; Stewart Island has 1,750
    std::vector<std::span<const Point>> candidates;
    double widest = 0;
    const auto width_of = [](std::span<const Point> path) { return length(bounds(path).max - bounds(path).min); };
    const auto offer = [&](std::span<const Point> path, bool is_whole) {
        const Point scale = metres_per_degree(path.front().y) * 0.001;
        widest = std::max(widest, is_whole ? width_of(path) : infinity);
        if (is_whole && std::abs(signed_area(path)) * scale.x * scale.y < largest) {
            candidates.push_back(path);
        }
    };
    const std::vector<std::span<const Point>> rings = paths_of(paths.land);
    for (std::size_t i = 0; i < rings.size(); ++i) {
        offer(rings[i], !paths.is_cut[i]);
    }
    for (const std::span<const Point> line : paths_of(paths.lines)) {
        offer(line, line.size() > 3 && line.front() == line.back());
    }
    Rings islands;
    for (const std::span<const Point> ring : candidates) {
        if (width_of(ring) < widest) {
            islands.insert(islands.end(), ring.begin(), ring.end());
            islands.push_back(no_point);
        }
    }
    return LandRings(std::move(islands));
}

/// The ends of lines that no other end is near.
Lines loose_ends_of(const Rings& lines) {
    std::vector<Point> ends;
    for (const std::span<const Point> line : paths_of(lines)) {
        if (line.front() != line.back()) {
            ends.insert(ends.end(), {line.front(), line.back()});
        }
    }
    std::sort(ends.begin(), ends.end(), [](Point a, Point b) { return a.y < b.y; });
    std::vector<bool> is_joined(ends.size());
    Rings loose;
    for (std::size_t i = 0; i < ends.size(); ++i) {
        for (std::size_t j = i + 1; j < ends.size() && ends[j].y - ends[i].y < widest_break / 110'000; ++j) {
            if (1000 * kilometres_between(ends[i], ends[j]) < widest_break) {
                is_joined[i] = is_joined[j] = true;
            }
        }
        if (!is_joined[i]) {
            loose.insert(loose.end(), {ends[i], no_point});
        }
    }
    return Lines(std::move(loose));
}

/// Metres inside a box of degrees, or 0.
double depth_in(const Box& box, Point position) {
    const Point scale = metres_per_degree(position.y);
    const Point low = position - box.min;
    const Point high = box.max - position;
    return std::max(0.0, std::min(std::min(low.x, high.x) * scale.x, std::min(low.y, high.y) * scale.y));
}

/// The sides of the lines' box through which a loose end leaves it: the layer was clipped there. The rest are open.
Box clip_of(const Box& box, const Lines& loose_ends) {
    constexpr double tilt = 0.1; // of the box's larger half, since it may have been clipped on another grid
    Box clip{{-infinity, -infinity}, {infinity, infinity}};
    const LocalPlane plane(box.centre());
    const Point half = plane.offset(box.max);
    const double slack = tilt * std::max(half.x, half.y);
    for (const std::span<const Point> end : paths_of(loose_ends.points())) {
        const Point offset = plane.offset(end.front());
        const auto reach = [&](double Point::*axis) {
            const double own = std::abs(offset.*axis);
            return own >= std::max(slack, half.*axis - slack) ? own : 0;
        };
        const auto axis = reach(&Point::x) > reach(&Point::y) ? &Point::x : &Point::y;
        if (reach(axis) > 0) {
            const auto corner = offset.*axis > 0 ? &Box::max : &Box::min;
            (clip.*corner).*axis = (box.*corner).*axis;
        }
    }
    return clip;
}

class CoastLayer final : public Layer {
public:
    explicit CoastLayer(CoastPaths paths)
        : islands_(islands_of(paths)), loose_ends_(loose_ends_of(paths.lines)), has_lines_(!paths.lines.empty()),
          land_(std::move(paths.land)), shores_(std::move(paths.shores)), clip_(clip_of(shores_.box(), loose_ends_)) {}

    bool read(Point position, const Rings& parcel, Readings& readings) const override {
        constexpr double longest_wharf = 2000; // m
        MappedCoast coast{.distance = metres_to_shore(position), .is_drawn = true};
        const double to_shore = coast.distance;
        bool is_reached = true;
        if (has_lines_) {
            coast.unseen = metres_to_undrawn(position, to_shore);
            is_reached = coast.unseen > 0 || to_shore == 0;
        } else {
            const Lines::Nearest edge = land_.lines().nearest_to(position);
            const bool is_by_cut = 1000 * edge.kilometres < to_shore - 1;
            if (land_.holds(position, edge)) {
                coast.unseen = is_by_cut ? 1000 * edge.kilometres : infinity;
            } else {
                is_reached = !is_by_cut && to_shore < longest_wharf;
                coast.distance = is_by_cut ? to_shore : 0;
                coast.unseen = is_reached ? infinity : 0;
            }
        }
        coast.nearest = nearest_of_parcel(position, parcel, coast.distance, 0,
                                          [this](Point corner) { return metres_to_shore(corner); });
        coast.is_island =
            islands_.holds(position, islands_.lines().nearest_to(position, to_shore / 1000 * 1.1 + 0.001));
        readings.put(coast);
        return is_reached;
    }

private:
    [[nodiscard]] double metres_to_shore(Point position) const { return 1000 * shores_.kilometres_to(position); }

    /// To where there may be coast that the lines leave out. Unlike polygons, they do not show how far they reach.
    [[nodiscard]] double metres_to_undrawn(Point position, double to_shore) const {
        double unseen = depth_in(clip_, position);
        if (1000 * loose_ends_.kilometres_to(position, to_shore / 1000 * 1.1) < to_shore + 0.01) {
            unseen = depth_in(shores_.box(), position); // the coast goes on from that end
        }
        if (const double limit = to_shore - coast::outline_error; limit > 0) {
            if (const double other = coast::distance_to_outline(position, limit); other < limit) {
                unseen = std::clamp(other - coast::outline_error, 0.0, depth_in(shores_.box(), position));
            }
        }
        return unseen;
    }

    LandRings islands_;
    Lines loose_ends_;
    bool has_lines_;
    LandRings land_;
    Lines shores_;
    Box clip_;
};

} // namespace

LayerKind coast_kind() {
    return {.spec = {.name = "coast",
                     .order = 110,
                     .holds = "Lines of the coast, or polygons of land",
                     .clues = {.place = 110, .margin = infinity},
                     .serves = Scope::coast,
                     .gap_cost = "They lie beyond its ends or far outside its land, and are taken to be by the sea.",
                     .absence = {.instead = {&input::coast_distance},
                                 .cost = "the sea is sought within 5 km in the elevation and land cover."}},
            .read = [](const Section& section,
                       const GivenLayers& job) { return GivenLayer{read_source(section, job.folder, {})}; },
            .open =
                [](const GivenLayer& given, const GivenLayers& /*job*/, const LayerContext& context) {
                    return std::make_unique<CoastLayer>(read_coast(given.source, *context.notices));
                }};
}

} // namespace sitehazard
