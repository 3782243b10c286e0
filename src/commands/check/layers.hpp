#pragma once

#include "commands/check/probes.hpp"
#include "job/job.hpp"
#include "layers/buildings.hpp"
#include "layers/cover_classes.hpp"
#include "layers/reading/layer.hpp"

namespace sitehazard {

// Each adds a layer's coverage and concerns to its check. What the readers have to say goes to the context's notices.

/// The assessments read the sites' words, so they are examined here too. What is said of them goes to `of_job`.
SiteSample check_sites(const Job& job, const LayerContext& context, Checkup& checkup, LayerCheck& check,
                       Notices& of_job);

void check_elevation(const ProbedRasters& ground, const SiteSample& sites, LayerCheck& check);
/// `ground` and `buildings` may be null.
void check_cover(const CoverJob& job, const ProbedRasters* ground, const BuildingLayer* buildings,
                 const SiteSample& sites, const LayerContext& context, LayerCheck& check);
void check_buildings(const BuildingLayer& layer, const SiteSample& sites, LayerCheck& check);
/// Measures the roofs round a few sites, as a run would, for what that brings to light.
void try_surface(const BuildingsJob& job, const BuildingLayer& layer, const ElevationLayer& ground,
                 const SiteSample& sites, Notices& notices);

/// Records the coverage of the sites themselves, with a concern if it is not whole.
void add_site_coverage(LayerCheck& check, const Coverage& coverage, CheckRemark if_short);

} // namespace sitehazard
