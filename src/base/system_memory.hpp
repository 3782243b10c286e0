#pragma once

#include <cstddef>
#include <optional>
#include <string>

/// What Linux says of memory, in bytes. Each gives nothing if it cannot tell. `root` stands for "/".
namespace sitehazard {

std::optional<std::size_t> machine_memory(const std::string& root = {});

/// The tightest limit on this process's control groups and those above them, in either version of cgroups.
std::optional<std::size_t> control_group_memory(const std::string& root = {});

/// What this process holds now.
std::optional<std::size_t> resident_memory();

/// Hands the system what has been freed.
void return_free_memory();

} // namespace sitehazard
