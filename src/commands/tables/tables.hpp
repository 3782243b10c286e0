#pragma once

#include <string>
#include <vector>

// Each of these gives what to print.

namespace sitehazard {

/// Writes our tables, the list in which their checks are recorded, and a page on how to do that.
/// @throws JobError if the folder exists without `overwrite`, or records a check, which would be lost.
std::string export_tables(const std::string& folder, bool overwrite);

/// How each table of a folder differs from ours, and who has checked it. @throws JobError if any is refused.
std::string describe_tables(const std::string& folder);

/// Records a check of some tables as they now stand; "all" names every one that the folder has.
std::string sign_tables(const std::string& folder, const std::vector<std::string>& names, const std::string& checker,
                        const std::string& date);

} // namespace sitehazard
