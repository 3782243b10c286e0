#pragma once

#include "commands/serve/district/served_district.hpp"
#include "commands/serve/http/messages.hpp"
#include "layers/site_changes.hpp"

namespace sitehazard {

/// What one question may ask. docs/serve.md and the API's description state these.
namespace question_limits {
inline constexpr std::size_t inputs = 100;
inline constexpr std::size_t buildings = 50;
inline constexpr std::size_t areas = 10;
inline constexpr std::size_t corners = 100;
inline constexpr double distance = 20'000; ///< m from the site, for a change
} // namespace question_limits

/// The parameters of a query, by name.
class QueryValues {
public:
    /// A misspelt parameter must not pass for a what-if that changes nothing. @throws JobError for one not `allowed`.
    QueryValues(const NamedTexts& query, const std::vector<std::string>& allowed);

    /// @throws JobError if it is given more than once, or `most` times.
    [[nodiscard]] std::optional<std::string> one(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> all(const std::string& name, std::size_t most) const;

private:
    std::map<std::string, std::vector<std::string>> values_;
};

/// A site, and what is supposed of it.
struct SiteQuestion {
    Site site;
    bool is_point = false;  ///< rather than one of the job's sites
    bool shares_id = false; ///< with another site
    InputValues set;
    SiteChanges changes;

    /// @throws JobError for a bad query, and NotFound for a site that the district lacks.
    SiteQuestion(const NamedTexts& query, const ServedDistrict& district);

    /// It refers to this object.
    [[nodiscard]] Request request() const { return {.set = set, .changes = changes.empty() ? nullptr : &changes}; }
    /// Each supposition in words: "Roof height set to 12 m". None for the site as it is.
    [[nodiscard]] std::vector<std::string> what_if() const;
};

} // namespace sitehazard
