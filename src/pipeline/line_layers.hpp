#pragma once

#include "gis/layer_source.hpp"
#include "model/lines.hpp"
#include "model/notices.hpp"
#include "standards/lee_zones.hpp"

namespace sitehazard {

/// The traces of a layer of faults. @throws JobError if it has none.
Lines read_faults(const LayerSource& source, Notices& notices);

/// The crests or areas of a layer of lee zones. Where it has a column `edition`, only that edition's are read.
std::vector<LeeZone> read_lee_zones(const LayerSource& source, Edition edition, Notices& notices);

} // namespace sitehazard
