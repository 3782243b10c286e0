#pragma once

#include "base/notices.hpp"
#include "report/district/background.hpp"

#include <string>

namespace sitehazard {

class Layers;

/// The background of a district's map, from layers that are open or else from those of the job file at `job_path`.
/// A layer that is no longer to hand is left out: the background's note says so, and `notices` hears why.
Background job_background(const ResultTable& table, const std::string& job_path, const Layers* open, Notices& notices);

} // namespace sitehazard
