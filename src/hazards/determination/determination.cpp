#include "hazards/determination/determination.hpp"

namespace sitehazard {
namespace {
Hazard determination_hazard{"determination"};
} // namespace

namespace flag {
const Flag& determination_expired =
    determination_hazard.flag({.code = "determination_expired",
                               .words = "An engineer's determination for this land has expired, and was not used.",
                               .remedy = {"Have the engineer renew or replace it.", "engineer", 2},
                               .order = 32});
const Flag& determination_elsewhere = determination_hazard.flag(
    {.code = "determination_elsewhere",
     .words = "An engineer's determination covers part of the parcel but not the position assessed, and was not used.",
     .remedy = {"Ask about the building's own position, with site --at.", "engineer", 2},
     .order = 33});
} // namespace flag

const Hazard& declare_determination() {
    determination_hazard.columns_of<SiteDeterminations>()
        .text("determination", &SiteDeterminations::reference,
              "The reference of the engineer's determination that applies; of several, the latest")
        .watch();
    determination_hazard.panel = {{"determination", "Determination"}};
    return determination_hazard;
}

} // namespace sitehazard
