#pragma once

#include "model/site/doubt.hpp"
#include "model/site/scope.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sitehazard {

/// Which statuses a flag lowers.
enum class Effect : std::uint8_t { advice, wind, quake, both, failure };

enum class Status : std::uint8_t { ok, partial, failed };

std::string_view status_name(Status status);

/// What a report advises for a flag.
struct Remedy {
    std::string_view text;
    std::string_view list; ///< "engineer" or "data", if the flag puts a site on one of the district's lists
    int rank = 0;          ///< on that list; the lowest comes first
};

/// The declaration of one flag. Hazard::flag() makes it, and it is known by its address.
struct Flag {
    std::string_view code;
    Effect effect = Effect::advice;
    std::string_view words;
    Remedy remedy;
    int order = 1000;            ///< its place in a list of flags; equals go by their codes
    std::optional<unsigned> bit; ///< in flags.tif, where it never changes. Those without one share a bit
    Scope rests_on;              ///< it means nothing unless all this work was done
    std::string_view notice;     ///< said once for a job in which any site has the flag
    /// Said once, with the share of sites, for a job in which any site has the doubt but not the flag.
    std::string_view unflagged;
    std::string_view hazard; ///< the one that declares it

    bool operator==(const Flag& other) const { return this == &other; }
    [[nodiscard]] bool precedes(const Flag& other) const {
        return order != other.order ? order < other.order : code < other.code;
    }
};

/// The flags of one site, in order.
class Flags {
public:
    void raise(const Flag& flag, bool when = true) {
        if (when) {
            insert(flag);
        }
    }
    /// Raises it if the doubt matters, and keeps by how much. Otherwise it is only waived.
    void weigh(const Flag& flag, const Doubt& doubt);
    /// Records a doubt that touches the site but is no reason to flag it. It is counted, unless the flag is raised too.
    void waive(const Flag& flag);
    /// Takes it back, as when the result that it doubts is replaced.
    void withdraw(const Flag& flag);

    [[nodiscard]] bool has(const Flag& flag) const;
    [[nodiscard]] const std::vector<const Flag*>& raised() const { return raised_; }
    [[nodiscard]] const std::vector<const Flag*>& waived() const { return waived_; }

    /// By how much a flag could change the answer. It is empty for one whose other side cannot be worked.
    [[nodiscard]] const Doubt& doubt_of(const Flag& flag) const;
    /// A flag's words, followed by those of its doubt.
    [[nodiscard]] std::string words_of(const Flag& flag) const;
    /// "soil_borderline: soil_class=C (or D), c_design=0.73 (or 0.93);lee_zone: ..."
    [[nodiscard]] std::string doubts() const;

    /// Drops those that come only of work that was left out.
    void keep_within(Scope scope);

    /// The status of one hazard, or with Effect::both the worse of the two.
    [[nodiscard]] Status status(Effect hazard = Effect::both) const;

    /// The codes, or their words, as one text.
    [[nodiscard]] std::string list(std::string_view Flag::*part, std::string_view separator) const;

private:
    void insert(const Flag& flag);

    std::vector<const Flag*> raised_;
    std::vector<const Flag*> waived_;
    std::vector<std::pair<const Flag*, Doubt>> doubts_;
};

} // namespace sitehazard
