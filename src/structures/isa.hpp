#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// An initial seismic assessment of a whole building. Its weight gives the forces, the forces load the frames, and the
/// frames and block walls are rated beside the IEP, all on one soil class and one ductility.
Calculator isa_calculator();

} // namespace sitehazard
