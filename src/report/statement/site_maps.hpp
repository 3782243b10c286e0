#pragma once

#include "model/site/working.hpp"
#include "report/statement/canvas.hpp"

namespace sitehazard {

/// Draws the site among its neighbours, and below that the lie of the land if there is room and it is known. Each has
/// a scale, north and a key.
void draw_site_maps(PdfCanvas& canvas, const SiteWorking& working, const Box& space);

} // namespace sitehazard
