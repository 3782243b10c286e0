#pragma once

#include "pipeline/run.hpp"

#include <string>
#include <vector>

namespace sitehazard {

enum ExitCode : int { done = 0, could_not_finish = 1, wrong_request = 2, some_sites_failed = 3 };

struct RunArguments {
    std::string job;
    std::vector<std::string> assignments;
    RunOptions options;
};

ExitCode run_command(const RunArguments& arguments);

} // namespace sitehazard
