#pragma once

#include "cli/command.hpp"

namespace sitehazard {

/// Adds --memory, unless the command only prints what is built in.
Command with_memory_option(Command command);

/// Runs a command within its budget of memory. One that outgrows it is stopped, with a message.
ExitCode run_within_memory(const Command& command, const Arguments& arguments);

} // namespace sitehazard
