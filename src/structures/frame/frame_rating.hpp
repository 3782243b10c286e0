#pragma once

#include "structures/frame/solver.hpp"
#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// The %NBS of frames whose actions and capacities were found elsewhere.
Calculator frame_rating_calculator();

/// What a frame that is rated needs beyond its geometry.
std::vector<Parameter> frame_column_inputs();

struct FrameScore {
    double nbs = no_value;
    std::string governs; ///< such as "joint rotation"
};

/// Finds each steel member's capacity, and scores the frame's response against them. A member that is steeper than 45
/// degrees is a column.
FrameScore rate_frame(const Sheet& sheet, const std::vector<Sheet>& sections, const PlaneFrame& frame,
                      const FrameResponse& response);

} // namespace sitehazard
