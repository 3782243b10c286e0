#pragma once

#include <string>

namespace sitehazard {

struct RunRecord;

/// The [report] of a job: in whose name its pages and statements go out. Any of it may be empty.
struct Letterhead {
    std::string title;
    std::string organisation;
    std::string logo; ///< the whole path of a picture
    std::string wording;

    /// That of a run. Its logo may have gone since.
    static Letterhead of(const RunRecord& record);
};

} // namespace sitehazard
