#pragma once

#include "commands/site/site_inquiry.hpp"

namespace sitehazard {

/// What `determine` did, and how the site now stands.
struct Recorded {
    std::string text;
    std::string warning; ///< empty if the determination now applies
};

/// Adds a determination to the job's layer: for a parcel's outline, or else for a point. Its values are the job's
/// --set.
/// @throws JobError, before anything is written, if it is incomplete or would make the site fail.
Recorded record_determination(Job job, const SiteChoice& choice, Determination record);

} // namespace sitehazard
