#pragma once

#include "model/footprint.hpp"

namespace sitehazard {

struct PlanSize {
    double length = no_value;
    double width = no_value;
};

/// The sides of the smallest rectangle round an outline in metres.
PlanSize plan_size(std::span<const Point> outline);

/// The least distance between two buildings in metres: 0 if they touch or overlap, and `most` if it is more than that.
double gap_between(const Footprint& a, const Footprint& b, double most);

} // namespace sitehazard
