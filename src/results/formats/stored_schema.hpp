#pragma once

#include "base/notices.hpp"
#include "results/formats/formats.hpp"

namespace sitehazard {

/// A schema under the names that stored_fields() gives, in its notes and styles too.
Schema stored_schema(Schema schema, Format format, Notices& notices);

} // namespace sitehazard
