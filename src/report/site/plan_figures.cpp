#include "base/table.hpp"
#include "hazards/wind/wind.hpp"
#include "report/html/figure.hpp"
#include "report/site/table_steps.hpp"
#include "report/site/views.hpp"
#include "report/style/isolines.hpp"
#include "report/style/wording.hpp"
#include "standards/wind/table_methods.hpp"

namespace sitehazard {
namespace {

/// A square plan centred on the site, with north up.
struct SitePlan {
    Figure figure;
    Point centre;
    double scale; ///< units to a metre

    SitePlan(double side, double half_width, std::string description)
        : figure({side, side}, std::move(description)), centre{side / 2, side / 2}, scale(side / 2 / half_width) {}

    [[nodiscard]] Point operator()(Point metres) const { return centre + Point{metres.x, -metres.y} * scale; }
    [[nodiscard]] std::string outline(Rings rings) const {
        std::transform(rings.begin(), rings.end(), rings.begin(), [this](Point p) { return (*this)(p); });
        return svg::rings(rings);
    }
    /// The lines between the sectors, between two distances in metres.
    [[nodiscard]] std::string spokes(double inner, double outer) const {
        std::string path;
        for (std::size_t d = 0; d < direction_count; ++d) {
            const double bearing = 22.5 + 45.0 * static_cast<double>(d);
            path += svg::line(svg::polar(centre, inner * scale, bearing), svg::polar(centre, outer * scale, bearing));
        }
        return path;
    }
    View finish() {
        figure.add_site(centre);
        figure.add_scale_and_north(scale);
        return figure.view();
    }
};

double patch_value(const Patch& patch, int col, int row) {
    return patch.values[static_cast<std::size_t>(row) * patch.side + col];
}

/// Metres from the site to a place among a patch's samples.
Point patch_offset(const Patch& patch, Point place) {
    const double middle = (patch.side - 1) / 2.0;
    return Point{place.x - middle, middle - place.y} * patch.step;
}

double outer_ring(const SiteWorking& working) {
    return working.of<WindWorking>().lag_distance + working.of<WindWorking>().averaging_distance;
}

SitePlan terrain_plan(const SiteWorking& working, std::string description) {
    return {420, 1.14 * outer_ring(working), std::move(description)};
}

/// Paints a patch a run of equal samples at a time. `paint` gives each sample's colour, or none.
void paint_patch(SitePlan& plan, const Patch& patch, const std::function<std::string(double)>& paint) {
    std::map<std::string, std::string> by_colour;
    const double cell = patch.step * plan.scale;
    for (int row = 0; row < patch.side; ++row) {
        for (int col = 0, end = 1; col < patch.side; col = end++) {
            const double value = patch_value(patch, col, row);
            const std::string colour = paint(value);
            while (end < patch.side &&
                   (patch_value(patch, end, row) == value || paint(patch_value(patch, end, row)) == colour)) {
                ++end;
            }
            if (!colour.empty()) { // each run laps the next row, so that no hairline shows between them
                by_colour[colour] += svg::rectangle(plan(patch_offset(patch, {col - 0.5, row - 0.5})),
                                                    {(end - col) * cell + 0.3, cell + 0.3});
            }
        }
    }
    for (auto& [colour, path] : by_colour) {
        plan.figure.draw("patch", std::move(path), colour);
    }
}

std::string building_tip(const NearbyBuilding& building) {
    return fmt::format("{}. {}, {:.0f} m away", shelter_words(building.shelter),
                       known(building.height) ? fmt::format("{:.1f} m high{}", building.height,
                                                            building.height_assumed ? " (assumed)" : "")
                                              : "No height",
                       length(building.centroid));
}

} // namespace

Colour category_colour(double category) {
    static const Curve place{{1, 0}, {2, 0.25}, {2.5, 0.5}, {3, 0.75}, {4, 1}};
    return known(category) ? terrain_legend().colour_along(place(category)) : no_result_colour;
}

View cover_figure(const SiteWorking& working) {
    if (working.cover.values.empty()) {
        return {};
    }
    SitePlan plan = terrain_plan(working, "The land cover round the site, by terrain category");
    paint_patch(plan, working.cover, [](double category) { return category_colour(category).hex(); });
    const double inner = working.of<WindWorking>().lag_distance;
    const double outer = outer_ring(working);
    const std::string edge = svg::circle(plan.centre, outer * plan.scale);
    plan.figure.draw("mask", svg::rectangle({-1, -1}, plan.figure.size() + Point{2, 2}) + edge);
    plan.figure.draw("overlay", plan.spokes(inner, outer) + svg::circle(plan.centre, inner * plan.scale));
    plan.figure.draw("axis", edge);
    plan.figure.add_compass(plan.centre, outer * plan.scale + 14);
    return plan.finish();
}

Colour open_ground_colour(TableMethod method, double category) {
    if (method == TableMethod::as4055 || !known(category)) {
        return category_colour(category);
    }
    return from_rgb(category < rough_category ? 0xf6f0c8 : 0x8fb89c);
}

View open_ground_figure(const SiteWorking& working) {
    if (working.table_cover.values.empty()) {
        return {};
    }
    const TableMethod method = working.brief.table;
    SitePlan plan(420, terrain_fringe + open_terrain_width, "The open ground round the site");
    paint_patch(plan, working.table_cover,
                [method](double category) { return open_ground_colour(method, category).hex(); });
    for (const double radius : {two_rows, terrain_fringe}) {
        plan.figure.draw("ink", svg::circle(plan.centre, radius * plan.scale));
        plan.figure.label("small dark halo", plan({0, -radius}) + Point{0, 9}, fmt::format("{} m", radius));
    }
    for (const OpeningFound& found : openings_found(working)) {
        const double radius = found.width / 2;
        const Point centre = plan(found.opening.centre);
        plan.figure.draw("opening", svg::circle(centre, radius * plan.scale), {}, found.words);
        if (found.opening.distance > 0) {
            const Point edge = found.opening.centre * (found.opening.distance / length(found.opening.centre));
            plan.figure.draw("dimension", svg::line(plan.centre, plan(edge)));
        }
    }
    return plan.finish();
}

View terrain_figure(const SiteWorking& working) {
    if (working.survey.terrain.front().empty()) {
        return {};
    }
    SitePlan plan = terrain_plan(working, "The mean terrain category of each ring in each direction");
    for (std::size_t d = 0; d < direction_count; ++d) {
        for (std::size_t i = 0; i < working.survey.terrain[d].size(); ++i) {
            const TerrainRing& ring = working.survey.terrain[d][i];
            const auto [inner, outer, mz] = working.of<WindWorking>().sectors[d].rings[i];
            const bool roomy = ring.width * plan.scale >= 21;
            plan.figure.draw(roomy ? "ring" : "patch",
                             svg::sector(plan.centre, inner * plan.scale, outer * plan.scale, d),
                             category_colour(ring.category).hex(),
                             fmt::format("{}, {:.0f} to {:.0f} m: category {:.2f}", direction_names[d], inner, outer,
                                         ring.category));
            if (roomy) {
                plan.figure.label(
                    ring.category > 2.72 ? "small light" : "small dark",
                    svg::polar(plan.centre, (inner + outer) / 2 * plan.scale, 45.0 * static_cast<double>(d)),
                    fixed_number(ring.category, 1));
            }
        }
    }
    plan.figure.add_compass(plan.centre, outer_ring(working) * plan.scale + 14);
    return plan.finish();
}

View shielding_figure(const SiteWorking& working) {
    if (!working.survey.has_buildings) {
        return {};
    }
    const double radius = working.of<WindWorking>().shielding_radius;
    const double half_width = 1.2 * std::max(radius, 60.0);
    SitePlan plan(540, half_width, "The buildings round the site, and which of them shield it");
    plan.figure.draw("disc", svg::circle(plan.centre, radius * plan.scale));
    plan.figure.draw("parcel", plan.outline(working.parcel));
    const bool crowded = working.buildings.size() > 1500; // then one path a kind keeps the page light
    std::map<Shelter, std::string> by_kind;
    for (const NearbyBuilding& building : working.buildings) {
        if (crowded) {
            by_kind[building.shelter] += plan.outline(building.outline);
        } else {
            plan.figure.draw(fmt::format("building {}", shelter_name(building.shelter)), plan.outline(building.outline),
                             {}, building_tip(building));
        }
    }
    for (auto& [shelter, path] : by_kind) {
        plan.figure.draw(fmt::format("building {}", shelter_name(shelter)), std::move(path));
    }
    plan.figure.draw("guide", plan.spokes(0, radius) + svg::circle(plan.centre, radius * plan.scale));
    for (const NearbyBuilding& building : working.buildings) {
        const Box box = bounds(building.outline);
        if (known(building.height) && building.shelter != Shelter::too_far && building.shelter != Shelter::own &&
            std::min(box.max.x - box.min.x, box.max.y - box.min.y) * plan.scale >= 18) {
            plan.figure.label(building.shelter == Shelter::counts ? "tiny light" : "tiny dark", plan(building.centroid),
                              fixed_number(building.height, 1));
        }
    }
    plan.figure.add_compass(plan.centre, radius * plan.scale + 18);
    return plan.finish();
}

View contour_figure(const SiteWorking& working) {
    const Patch& ground = working.ground;
    Range heights{infinity, -infinity};
    for (const float height : ground.values) {
        heights = {std::fmin(heights.min, height), std::fmax(heights.max, height)};
    }
    if (!(heights.min <= heights.max)) {
        return {};
    }
    const double half_width = ground.step * (ground.side - 1) / 2;
    const double interval = round_step(std::max(2.0, (heights.max - heights.min) / 14));
    SitePlan plan(276, half_width, "Contours round the site, with the bearing that governs each direction");
    paint_patch(plan, ground, [](double height) -> std::string {
        if (!known(height)) {
            return "#e2e2e2";
        }
        return height <= 0.5 ? "#e3f1fb" : "";
    });
    std::string contours;
    for (int i = 1; (std::floor(heights.min / interval) + i) * interval < heights.max; ++i) {
        Rings segments = isoline(ground, (std::floor(heights.min / interval) + i) * interval + 1e-3,
                                 Box{{}, {}}.grown({half_width, half_width}));
        std::transform(segments.begin(), segments.end(), segments.begin(), [&plan](Point p) { return plan(p); });
        contours += svg::line(segments);
    }
    plan.figure.draw("contour", std::move(contours));
    for (const TopographySector& sector : working.survey.topography.directions) {
        if (known(sector.bearing)) {
            const Point crest = svg::polar(plan.centre, sector.found.hill.distance * plan.scale, sector.bearing);
            plan.figure.draw("bearing", svg::line(plan.centre, svg::polar(plan.centre, 200, sector.bearing)));
            plan.figure.draw("crest", svg::circle(crest, 3));
        }
    }
    plan.figure.label("small halo", plan.figure.size() - Point{8, 12}, fmt::format("{:g} m contours", interval),
                      Anchor::end);
    return plan.finish();
}

} // namespace sitehazard
