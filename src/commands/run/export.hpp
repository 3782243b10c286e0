#pragma once

#include "commands/run/delivery.hpp"

namespace sitehazard {

/// Writes a stored result again, in another format or with fewer columns, and screens nothing. The copy keeps the
/// run's id and record. Of the options, it takes `output`, `overwrite` and `columns`.
RunSummary export_result(const std::string& path, const DeliveryOptions& options);

} // namespace sitehazard
