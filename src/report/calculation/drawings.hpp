#pragma once

#include "report/html/view.hpp"
#include "structures/framework/drawing.hpp"

namespace sitehazard {

/// Its title, figure and caption.
View drawing_view(const Drawing& drawing);

} // namespace sitehazard
