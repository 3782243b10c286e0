#include "engine/surroundings.hpp"

#include "hazards/wind/table.hpp"
#include "layers/site_changes.hpp"
#include "model/geometry/geodesy.hpp"
#include "standards/wind/multipliers.hpp"
#include "survey/footprints/shielding.hpp"
#include "survey/footprints/towers.hpp"
#include "survey/hills/topography.hpp"

#include <tbb/parallel_for_each.h>

namespace sitehazard {
namespace {

/// Whether a frame is that of a grid which makes sense at the site. Far outside its zone a projection fails, or
/// stretches the ground beyond use.
bool is_usable(const Affine& frame) {
    constexpr double most_cells_a_metre = 0.5;
    return is_finite(frame.origin) && std::abs(frame.origin.x) < 1e8 && std::abs(frame.origin.y) < 1e8 &&
           length(frame.x_axis) < most_cells_a_metre && length(frame.y_axis) < most_cells_a_metre &&
           frame.determinant() != 0;
}

} // namespace

Surroundings::Surroundings(const Layers& layers, const Standards& standards, std::span<const Probe> probes, Scope scope,
                           const SiteChanges* changes, bool on_all_threads)
    : standards_(&standards), probes_(probes), scope_(scope), changes_(changes) {
    if (layers.elevation) {
        load_ground(*layers.elevation, on_all_threads);
    }
    if (layers.cover && scope.has(Scope::terrain)) {
        load_cover(*layers.cover);
    }
    if (layers.buildings && scope.has(Scope::shielding)) {
        load_buildings(*layers.buildings);
    }
}

std::vector<Affine> Surroundings::frames_in(const CellSource& source) {
    const Projection& projection = *source.crs().projection;
    std::vector<Affine>& shared = frames_[&projection];
    for (std::size_t i = shared.size(); i < probes_.size(); ++i) {
        shared.push_back(projection.frame_at(probes_[i].position));
    }
    std::vector<Affine> frames;
    frames.reserve(shared.size());
    for (const Affine& frame : shared) {
        frames.push_back(source.cell_frame(frame));
    }
    return frames;
}

void Surroundings::load_ground(const ElevationLayer& elevation, bool on_all_threads) {
    for (const auto& model : elevation.models()) {
        std::vector<Affine> frames = frames_in(*model->mosaic);
        Box needed;
        for (const Affine& frame : frames) {
            needed.add(is_usable(frame) ? frame.disc(profile_reach) : Box{});
        }
        const Window window = window_round(needed).grown(2).clipped(model->mosaic->extent().grown(2));
        if (!needed.empty() && window.width >= 2 && window.height >= 2) {
            if (const BlockGrid<float>& cells = model->cells; on_all_threads) {
                tbb::parallel_for_each(cells.blocks_under(window), [&cells](TileKey key) { cells.prepare(key); });
            }
            models_.push_back({model->cells.read(window), std::move(frames), model->mosaic->source_cell()});
        }
    }
}

void Surroundings::load_cover(const CoverLayer& cover) {
    cover_.frames = frames_in(cover.grid());
    Box needed;
    const double least_reach = needs_table(scope_, *standards_) ? open_ground_reach() : 0;
    for (std::size_t i = 0; i < probes_.size(); ++i) {
        const double reach = std::max(terrain_reach(probes_[i].z), least_reach);
        needed.add(is_usable(cover_.frames[i]) ? cover_.frames[i].disc(reach) : Box{});
    }
    if (!needed.empty()) {
        cover_.grid = cover.read(window_round(needed).grown(2), changes_);
    }
}

void Surroundings::load_buildings(const BuildingLayer& buildings) {
    Box needed;
    for (const Probe& probe : probes_) {
        needed.add(LocalPlane(probe.position).disc(shielding_radius(probe.z)));
    }
    buildings_ = buildings.within(needed);
    towers_ = buildings.within(needed.empty() ? needed : grown_by_metres(needed, tower_reach), Wanted::towers);
    if (changes_ != nullptr) {
        changes_->take_away(buildings_.footprints);
        changes_->take_away(towers_.footprints);
    }
    building_index_.emplace(buildings_.footprints);
    tower_index_ = FootprintIndex(towers_.footprints);
}

void Surroundings::add_surfaces(std::size_t index, std::vector<Surface>& surfaces) const {
    for (const View<float>& model : models_) {
        if (is_usable(model.frames[index])) {
            surfaces.push_back({&model.grid, model.frames[index], model.cell_size});
        }
    }
}

Ground Surroundings::ground(std::size_t index) {
    surfaces_.clear();
    add_surfaces(index, surfaces_);
    return surfaces_;
}

HillSearch Surroundings::hill_search(std::size_t index, const Surface& under) const {
    const double z = probes_[index].z;
    const double given = standards_->min_hill_height;
    return {z, known(given) ? given : smallest_hill(standards_->wind, standards_->hills, z, under.cell_size),
            standards_->hills};
}

/// @pre the ground has data under the probe
const Topography& Surroundings::topography(std::size_t index, TableMethod table) {
    constexpr std::size_t batch_size = 256;
    if (const auto found = std::lower_bound(hill_probes_.begin(), hill_probes_.end(), index);
        found != hill_probes_.end() && *found == index && table == hills_table_) {
        return hills_[found - hill_probes_.begin()];
    }
    std::vector<Surface> surfaces;
    surfaces.reserve(batch_size * models_.size()); // the sites point into it
    std::vector<TopographySite> sites;
    hill_probes_.clear();
    for (std::size_t i = index; i < std::min(index + batch_size, probes_.size()); ++i) {
        const std::size_t first = surfaces.size();
        add_surfaces(i, surfaces);
        const Ground land = Ground(surfaces).subspan(first);
        if (const Surface* under = surface_under(land)) {
            sites.push_back({land, hill_search(i, *under)});
            sites.back().search.table = table;
            hill_probes_.push_back(i);
        }
    }
    hills_table_ = table;
    hills_ = survey_topography(sites);
    return hills_.front();
}

SiteSurvey Surroundings::survey(std::size_t index, const SurveyBrief& brief) {
    const Probe& probe = probes_[index];
    const Ground land = ground(index);
    SiteSurvey survey;
    survey.table.position = probe.position;
    if (const Surface* surface = surface_under(land)) {
        survey.elevation = height_at(*surface, {});
        survey.elevation_cell = std::round(10 * surface->cell_size) / 10;
        survey.slope = scope_.has(Scope::slope) ? local_slope(*surface) : no_value;
        constexpr double half_hillside = 50; // m
        survey.hillside_slope = scope_.has(Scope::earthquake) ? local_slope(*surface, half_hillside) : no_value;
        if (scope_.has(Scope::topography)) {
            survey.smallest_hill = hill_search(index, *surface).min_hill_height;
            survey.topography = topography(index, brief.table);
            survey.table.ground = survey.topography.table;
        }
    }
    if (brief.regional_slope) {
        survey.regional_slope = regional_slope(land);
    }
    if (!cover_.frames.empty() && is_usable(cover_.frames[index])) {
        std::optional<CoverSums>& sums = cover_sums_[brief.cyclonic ? 1 : 0];
        survey.terrain =
            survey_terrain(sums ? *sums : sums.emplace(cover_.grid, brief.cyclonic), cover_.frames[index], probe.z);
        if (brief.table != TableMethod::none) {
            OpenGround& open = open_ground_ ? *open_ground_ : open_ground_.emplace(cover_.grid);
            open.survey(brief.table, cover_.frames[index], brief.cyclonic, survey.table);
        }
    }
    if (building_index_) {
        survey.has_buildings = true;
        survey.tall_neighbour = tallest_neighbour(tower_index_, {probe.position, probe.site->parcel, probe.z});
        survey.shielding =
            survey_shielding(*building_index_, {probe.position, probe.site->parcel, probe.z}, land, standards_->wind);
    }
    return survey;
}

} // namespace sitehazard
