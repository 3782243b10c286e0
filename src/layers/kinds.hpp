#pragma once

#include "layers/reading/layer.hpp"

namespace sitehazard {

// Each is declared in the file that reads it.

LayerKind elevation_kind();
LayerKind land_cover_kind();
LayerKind buildings_kind();
LayerKind development_kind();
LayerKind soil_kind();
LayerKind faults_kind();
LayerKind active_faults_kind();
LayerKind coast_kind();
LayerKind lee_zones_kind();
LayerKind ts_tables_kind();
LayerKind urban_areas_kind();

/// For a layer that a hazard declares.
LayerKind mapped_kind(const MappedLayer& layer);

} // namespace sitehazard
