#pragma once

#include "model/result.hpp"
#include "pipeline/context.hpp"
#include "pipeline/site.hpp"

namespace sitehazard {

class Layers;
struct Job;

/// The calculators that a job runs for every site. Any thread may use it.
class Assessments {
public:
    /// The job and the layers, which are open by now, outlive it.
    Assessments(const Job& /*job*/, const Layers& /*layers*/, const LayerContext& /*context*/) {}

    /// The columns that it adds.
    [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }

    /// Gives each result one cell for each field, whether or not its site has failed.
    void assess(const std::vector<Site>& /*sites*/, std::vector<SiteResult>& /*results*/) const {}

private:
    std::vector<Field> fields_;
};

} // namespace sitehazard
