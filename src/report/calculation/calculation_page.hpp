#pragma once

#include "model/run/run_record.hpp"
#include "report/html/view.hpp"
#include "structures/framework/calculation.hpp"

namespace sitehazard {

/// For the partial `calculation`.
View calculation_view(const Calculation& calculation);

/// A calculation as a page of its own. `run` is that which gave its site criteria, if any did.
std::string calculation_html(const Calculation& calculation, const RunFacts& run = {});

} // namespace sitehazard
