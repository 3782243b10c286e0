#pragma once

#include "model/site/inputs.hpp"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace sitehazard {

/// An engineer's finding for some land. Dates are as 2026-01-31.
struct Determination {
    std::string reference;
    std::string author;
    std::string date;
    std::string expires; ///< the last day on which it holds; empty if it does not lapse
    std::string note;
    std::string gives;  ///< "mt=1.2; wind_zone=High"
    InputValues values; ///< the same; none in one that was read from a run record

    /// "RC-12 by A. Engineer, 2026-03-01"
    [[nodiscard]] std::string heading() const;
};

/// How a determination bears on one site.
enum class Standing : std::uint8_t {
    applies,
    superseded, ///< by a later one
    expired,
    pending,  ///< it is dated in the future
    elsewhere ///< it covers part of the parcel, but not the position assessed
};

std::string_view standing_name(Standing standing);

/// One value of a determination at one site, as a user would write it.
struct DeterminedValue {
    std::string name;
    std::string value;
    std::string replaced; ///< what the site would have had; empty if nothing. "1 to 1.2" where directions differ
    std::string unused;   ///< why it played no part, if so
};

struct SiteDetermination {
    std::shared_ptr<const Determination> record;
    Standing standing = Standing::applies;
    std::vector<DeterminedValue> values; ///< only Engine::explain() fills these in

    [[nodiscard]] std::string heading() const { return record->heading(); }
    /// "mt = 1.2 (was 1.05), wind_zone = High (was Medium)"
    [[nodiscard]] std::string values_text() const;
    /// One sentence: the heading, and the values or why they do not apply.
    [[nodiscard]] std::string words() const;
};

/// The determinations that touch a site: result.of<SiteDeterminations>().
struct SiteDeterminations {
    std::vector<SiteDetermination> all; ///< the latest first
    std::string reference;              ///< of the latest that applies
    InputValues values;                 ///< what those that apply give between them
    bool has_final_zone = false;        ///< whether one gives the site's wind zone or class
    /// "Without it: wind_zone Medium.", if it changes a zone or class. Only Engine::explain() fills this in.
    std::string without;
};

} // namespace sitehazard
