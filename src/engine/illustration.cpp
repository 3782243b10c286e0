#include "engine/engine.hpp"

#include "engine/surroundings.hpp"
#include "layers/site_changes.hpp"
#include "model/geometry/geodesy.hpp"
#include "standards/wind/multipliers.hpp"
#include "standards/wind/table_methods.hpp"
#include "survey/footprints/shielding.hpp"
#include "survey/hills/profile.hpp"

namespace sitehazard {
namespace {

GroundProfile profile_along(Ground ground, double bearing) {
    // As in the survey, a bearing past south is the reverse of its opposite.
    Profile profile;
    sample_profile(ground, towards(std::fmod(bearing, 180)), profile);
    if (bearing >= 180) {
        reverse_profile(profile);
    }
    GroundProfile drawn{bearing};
    for (int i = 0; i < profile_size; ++i) {
        drawn.distance.push_back(station_distances[i]);
        drawn.height.push_back(profile.height[i]);
        drawn.filled.push_back(profile.has_gap && profile.gap[i]);
    }
    return drawn;
}

Patch patch_of(double reach, const std::function<double(Point)>& value_at) {
    constexpr int half = 70;
    Patch patch{2 * half + 1, reach / half};
    for (int north = half; north >= -half; --north) {
        for (int east = -half; east <= half; ++east) {
            patch.values.push_back(static_cast<float>(value_at({east * patch.step, north * patch.step})));
        }
    }
    return patch;
}

Patch cover_patch(const CoverLayer& cover, const SiteChanges* changes, Point position, double reach, bool cyclonic,
                  bool for_table = false) {
    const Affine frame = cover.grid().cell_frame_at(position);
    const Window window = window_round(frame.disc(1.5 * reach)).grown(1);
    if (constexpr std::size_t most_cells = 1U << 24U; window.size() > most_cells) { // a projection far from its zone
        return {};
    }
    const Grid<CoverCell> cells = cover.read(window, changes);
    return patch_of(reach, [&](Point offset) {
        const int col = cell_index(frame(offset).x);
        const int row = cell_index(frame(offset).y);
        const CoverCell cell = window.contains(col, row) ? cells.at(col, row) : CoverCell{};
        const int plain = cyclonic ? cell.cyclonic : cell.category;
        const double category = for_table ? cell.for_table(cyclonic) : plain;
        return category > 0 ? category / CoverCell::unit : no_value;
    });
}

} // namespace

void Engine::illustrate(const Site& site, SiteWorking& working, const Request& request) const {
    if (working.result.flags.status() == Status::failed) {
        return;
    }
    const Layers& layers = *layers_;
    const Point position = working.result.position;
    const Probe probe{&site, position, working.result.height};
    Surroundings surroundings(layers, job_->standards, {&probe, 1}, Scope::nothing);

    const LocalPlane plane(position);
    for (const Point corner : site.parcel) {
        working.parcel.push_back(plane.offset(corner));
    }
    const Ground ground = surroundings.ground(0);
    const double reach = 1.05 * terrain_reach(probe.z);
    if (surface_under(ground) != nullptr) {
        for (std::size_t d = 0; d < direction_count; ++d) {
            const double bearing = working.survey.topography.directions[d].bearing;
            working.profiles[d] = profile_along(ground, known(bearing) ? bearing : 45.0 * static_cast<double>(d));
        }
        working.ground = patch_of(reach, [ground](Point offset) { return height_at(ground, offset); });
    }
    if (layers.cover && !working.survey.terrain.front().empty()) {
        working.cover = cover_patch(*layers.cover, request.changes, position, reach, working.brief.cyclonic);
    }
    if (const TableSurvey& table = working.survey.table; working.brief.table != TableMethod::none) {
        if (known(table.ground.hill.bearing)) {
            const Probe own{&site, table.position, probe.z};
            working.table_profile = profile_along(
                Surroundings(layers, job_->standards, {&own, 1}, Scope::nothing).ground(0), table.ground.hill.bearing);
        }
        if (table.has_cover) {
            working.table_cover = cover_patch(*layers.cover, request.changes, table.position,
                                              terrain_fringe + open_terrain_width, working.brief.cyclonic, true);
        }
    }
    if (layers.buildings) {
        const double plan_reach = 1.35 * std::max(shielding_radius(probe.z), 60.0);
        Buildings buildings = layers.buildings->within(plane.disc(plan_reach));
        if (request.changes != nullptr) {
            request.changes->take_away(buildings.footprints);
        }
        working.buildings = nearby_buildings(FootprintIndex(buildings.footprints), {position, site.parcel, probe.z},
                                             ground, job_->standards.wind, plan_reach);
    }
}

} // namespace sitehazard
