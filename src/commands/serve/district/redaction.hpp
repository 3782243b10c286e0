#pragma once

#include "job/job.hpp"
#include "model/run/run_record.hpp"

namespace sitehazard {

/// Takes out of what a server says the folders, databases and web addresses that its data comes from, and so any
/// password too. A file keeps its own name.
class Redaction {
public:
    /// `result` is the path or connection of the district's result.
    Redaction(const Job& job, const std::string& result);

    /// What a file, table or service is called.
    static std::string name_of(const std::string& path);

    [[nodiscard]] std::string operator()(std::string text) const;
    [[nodiscard]] std::vector<Notice> operator()(std::vector<Notice> notices) const;
    [[nodiscard]] RunFacts operator()(RunFacts run) const;

private:
    std::vector<std::pair<std::string, std::string>> replacements_; ///< the longest first
};

} // namespace sitehazard
