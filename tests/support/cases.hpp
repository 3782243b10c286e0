#pragma once

#include "support/workspace.hpp"

#include <map>

namespace sitehazard::testing {

/// What `assess --json` printed, by the paths of its values, such as "levels.Roof.force".
struct Assessed {
    std::map<std::string, double> numbers;
    std::map<std::string, std::string> words;
    std::map<std::string, std::string> origins;
    std::map<std::string, double> replaced;
    std::string governs;
    std::string verdict;
    std::string warnings;
    std::string notes;

    /// A failure of the test if there is no such value.
    [[nodiscard]] double operator[](const std::string& path) const;
    [[nodiscard]] std::string word(const std::string& path) const;
    [[nodiscard]] bool has(const std::string& path) const { return origins.contains(path); }

    /// Expects each of some keys to have the figure at the same place in `figures`, to one in its last digit.
    /// Both are lists between spaces. In a key, * stands for `row`.
    void expect(const std::string& keys, const std::string& figures, const std::string& row = {}) const;
    /// The same for one key with a *, over a list of rows.
    void expect_rows(const std::string& key, const std::string& rows, const std::string& figures) const;
};

/// The text of a case of configs/cases.
std::string shipped_case(const std::string& name);

/// The text with its first `from` replaced, which must be there.
std::string changed(std::string text, const std::string& from, const std::string& to);

/// Works a case in this process, which is quicker than starting the program. @throws JobError as `assess` reports it.
Assessed assess_file(const std::string& path);

/// A test of calculators.
class CaseWorkspace : public Workspace {
protected:
    /// A shipped case, through the real program.
    [[nodiscard]] Assessed published(const std::string& name) const;
    [[nodiscard]] Assessed assess(const std::string& text) const;
    /// Expects a case to be refused, and gives the message.
    [[nodiscard]] std::string refused(const std::string& text) const;
};

} // namespace sitehazard::testing
