#pragma once

#include "commands/run/delivery.hpp"

#include <functional>

namespace sitehazard {

/// Lets a command write to `--output -`. The result is made whole in a temporary folder, as a CSV, so a run that fails
/// prints nothing. For any other output this does nothing.
class StandardOutput {
public:
    /// Points the options at that folder. @throws JobError if they need a result that stays.
    explicit StandardOutput(DeliveryOptions& options);
    ~StandardOutput();
    StandardOutput(const StandardOutput&) = delete;
    StandardOutput& operator=(const StandardOutput&) = delete;

    /// Hands the finished result to `print`, piece by piece, and names it in the summary.
    void send(RunSummary& summary, const std::function<void(std::string_view)>& print) const;

private:
    std::string folder_;
};

} // namespace sitehazard
