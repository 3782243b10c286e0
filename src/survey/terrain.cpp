#include "survey/terrain.hpp"

#include "standards/wind_multipliers.hpp"

namespace sitehazard {
namespace {

// By Green's theorem the integral of f over a region is the integral of F dy round its edge, where F sums f along a
// row. Neighbouring ring sectors share their edges, so each arc and each radius is walked once.

constexpr double ring_width = 100;
constexpr int most_chords = 16;

/// Integrals over a region, in cells: of the category above 1, of gaps, and of 1.
struct Integral {
    double category = 0;
    double gaps = 0;
    double area = 0;

    Integral operator+(const Integral& o) const { return {category + o.category, gaps + o.gaps, area + o.area}; }
    Integral operator-(const Integral& o) const { return {category - o.category, gaps - o.gaps, area - o.area}; }
};

int floor_of(double value) {
    const auto whole = static_cast<int>(value);
    return whole - (value < whole ? 1 : 0);
}

/// Walks edges whose points are in cells from the corner of the site's own cell. F is counted from that cell too, so
/// nothing depends on where the window starts.
class EdgeWalker {
public:
    EdgeWalker(const CoverSums& cover, int col, int row)
        : site_(cover.at(col, row)), stride_(cover.window().width), has_gaps_(cover.has_gaps()) {}

    [[nodiscard]] Integral along(Point from, Point to) const {
        if (from.y == to.y) {
            return {};
        }
        const bool downwards = from.y < to.y;
        const Point top = downwards ? from : to;
        const Point bottom = downwards ? to : from;
        const double slope = (bottom.x - top.x) / (bottom.y - top.y);
        const int last = floor_of(bottom.y);
        Integral sum;
        double y = top.y;
        for (int row = floor_of(top.y); row <= last; ++row) {
            const double next = std::min<double>(row + 1, bottom.y);
            const double x = top.x + slope * ((y + next) / 2 - top.y);
            const int col = floor_of(x);
            const CoverSums::Sum* start = site_ + row * stride_;
            const CoverSums::Sum* cell = start + col;
            const double part = x - col;
            sum.category +=
                (next - y) * (cell->category - start->category + part * (cell[1].category - cell->category));
            if (has_gaps_) {
                sum.gaps += (next - y) * (cell->gaps - start->gaps + part * (cell[1].gaps - cell->gaps));
            }
            y = next;
        }
        sum.area = (top.x + bottom.x) / 2 * (bottom.y - top.y);
        return downwards ? sum : Integral{} - sum;
    }

private:
    const CoverSums::Sum* site_;
    std::ptrdiff_t stride_;
    bool has_gaps_;
};

/// The corners of a circle cut into `most_chords` chords a sector, from the western edge of the northern one.
const std::array<Point, direction_count * most_chords>& circle() {
    static const auto corners = [] {
        std::array<Point, direction_count * most_chords> all;
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = towards(-22.5 + 45.0 * static_cast<double>(i) / most_chords);
        }
        return all;
    }();
    return corners;
}

} // namespace

CoverSums::CoverSums(const Grid<CoverCell>& cover, bool cyclonic) {
    const Window& from = cover.window;
    sums_ = Grid<Sum>({from.col, from.row, from.width + 1, from.height}, {});
    for (int row = from.row; row < from.row + from.height; ++row) {
        const CoverCell* cells = &cover.at(from.col, row);
        Sum* sums = &sums_.at(from.col, row);
        for (int i = 0; i < from.width; ++i) {
            const int category = cyclonic ? cells[i].cyclonic : cells[i].category;
            sums[i + 1] = {sums[i].category + std::max(category - CoverCell::unit, 0),
                           sums[i].gaps + (category == 0 ? 1 : 0)};
        }
        has_gaps_ = has_gaps_ || sums[from.width].gaps > 0;
    }
}

double terrain_reach(double z) {
    return 1.01 * (lag_distance(z) + averaging_distance(z));
}

ByDirection<TerrainSector> survey_terrain(const CoverSums& cover, const Affine& to_cell, double z) {
    const int col = cell_index(to_cell.origin.x);
    const int row = cell_index(to_cell.origin.y);
    const EdgeWalker walker(cover, col, row);
    const Affine local{{to_cell.origin.x - col, to_cell.origin.y - row}, to_cell.x_axis, to_cell.y_axis};

    // Within a row an edge is read at its middle. Coarse cells have few rows, so their edges are cut shorter.
    const bool coarse = std::abs(to_cell.determinant()) < 1.0 / (15 * 15);
    const int chords = coarse ? most_chords : 4;
    const int corner_step = most_chords / chords;
    const int radial_steps = coarse ? 5 : 1;
    const double chord_angle = 45 * degree / chords;
    const double swell = std::sqrt(chord_angle / std::sin(chord_angle)); // gives the polygon the circle's area
    const auto corner = [&](std::size_t sector, int chord, double radius) {
        return local(circle()[(sector * most_chords + chord * corner_step) % circle().size()] * (radius * swell));
    };
    const auto arcs_at = [&](double radius) {
        ByDirection<Integral> arcs;
        Point from = corner(0, 0, radius);
        for (std::size_t d = 0; d < direction_count; ++d) {
            for (int chord = 1; chord <= chords; ++chord) {
                const Point to = corner(d, chord, radius);
                arcs[d] = arcs[d] + walker.along(from, to);
                from = to;
            }
        }
        return arcs;
    };

    const double end = lag_distance(z) + averaging_distance(z);
    const auto ring_count = static_cast<int>(std::ceil(averaging_distance(z) / ring_width - 1e-6));
    ByDirection<TerrainSector> sectors;
    for (TerrainSector& sector : sectors) {
        sector.reserve(ring_count);
    }
    ByDirection<Integral> inner_arcs = arcs_at(lag_distance(z));
    for (int ring = 0; ring < ring_count; ++ring) {
        const double inner = lag_distance(z) + ring * ring_width;
        const double width = std::min(ring_width, end - inner);
        const ByDirection<Integral> outer_arcs = arcs_at(inner + width);
        ByDirection<Integral> radii;
        for (std::size_t d = 0; d < direction_count; ++d) {
            for (int step = 0; step < radial_steps; ++step) {
                radii[d] = radii[d] + walker.along(corner(d, 0, inner + width * step / radial_steps),
                                                   corner(d, 0, inner + width * (step + 1) / radial_steps));
            }
        }
        for (std::size_t d = 0; d < direction_count; ++d) {
            const Integral sum = radii[d] + outer_arcs[d] - radii[(d + 1) % direction_count] - inner_arcs[d];
            // Rounded to drop the noise of the sums, so that uniform ground gives its category exactly.
            const auto share = [&sum](double part) { return std::nearbyint(part / sum.area * 1e6) / 1e6; };
            sectors[d].push_back({width, std::clamp(1 + share(sum.category) / CoverCell::unit, 1.0, 4.0),
                                  std::clamp(share(sum.gaps), 0.0, 1.0)});
        }
        inner_arcs = outer_arcs;
    }
    return sectors;
}

} // namespace sitehazard
