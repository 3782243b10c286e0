#pragma once

#include "model/site/determination.hpp"

#include <bitset>
#include <span>

namespace sitehazard {

/// Where a value of a site or of a calculation came from, in order of precedence.
enum class Source : std::uint8_t {
    imposed,       ///< on a step of a calculation, by its [overrides]
    set,           ///< by --set, or by a request
    determination, ///< an engineer's, for the land
    column,        ///< of the sites
    given,         ///< in a case, or among the constants of an assessment
    overrides,     ///< of the job
    computed,      ///< by a calculator, from its other inputs
    footprint,     ///< measured for a calculator
    site,          ///< passed from the site's criteria to a calculator
    layer,
    defaults, ///< of the job, or of an assessment
    built_in,
    assumed,
    none
};

/// As in the column `sources`.
std::string_view source_name(Source source);
/// For a report: "Given: column".
std::string_view source_words(Source source);
/// As in the `origin` of a calculation's values, which tells fewer apart.
std::string_view origin_name(Source source);

struct Sourced {
    double value = no_value;
    Source source = Source::none;

    explicit operator bool() const { return known(value); }
    /// Whether the user typed it, wherever that was.
    [[nodiscard]] bool is_given() const { return source < Source::computed || source == Source::defaults; }
    [[nodiscard]] std::size_t choice() const { return static_cast<std::size_t>(value); }
};

inline Sourced sourced(double value, Source source) {
    return known(value) ? Sourced{value, source} : Sourced{};
}

/// One input that played a part.
struct UsedInput {
    const Input* input = nullptr;
    Sourced chosen;
    double displaced = no_value; ///< what the program had found, if a given value replaced it

    [[nodiscard]] bool was_replaced() const { return chosen && known(displaced) && displaced != chosen.value; }
};

/// Which of a job's [defaults] served a site, and which gave way to a layer; and which inputs were given in any way,
/// and which of those played a part.
struct InputUse {
    std::bitset<most_inputs> used;
    std::bitset<most_inputs> outranked;
    std::bitset<most_inputs> given;
    std::bitset<most_inputs> played;

    void add(const InputUse& other) {
        used |= other.used;
        outranked |= other.outranked;
        given |= other.given;
        played |= other.played;
    }
};

/// Chooses each input of one site by precedence, and remembers the choice for the result.
class Ledger {
public:
    /// All must outlive it. `determined` is what determinations give there, or null.
    Ledger(const JobInputs& job, const InputValues& columns, const InputValues* determined = nullptr)
        : job_(&job), columns_(&columns), determined_(determined) {}

    /// The best value that the user gave, or else the input's built-in one. Nothing is recorded.
    /// Within one source, an input for one direction outranks that for all.
    [[nodiscard]] Sourced given(const Input& input) const { return given_except(input, no_value); }

    /// The same, passing over any source that gives this value.
    [[nodiscard]] Sourced given_except(const Input& input, double unwanted) const;

    /// Chooses between what was given and what the program found, and records the outcome.
    Sourced settle(const Input& input, Sourced found = {});

    /// Records a choice that the caller made, and the value that it displaced.
    void record(const Input& input, Sourced chosen, double displaced = no_value);

    /// Records that a given value lost to another that came from `winner`.
    void pass_over(const Input& input, Source winner);

    /// What was recorded. An input that played no part has no source.
    [[nodiscard]] UsedInput use_of(const Input& input) const;
    [[nodiscard]] InputUse input_use() const;

    // Each of these lists some of the `inputs`, in their order.
    /// "height=defaults;tc=layer;ms=set"
    [[nodiscard]] std::string sources(std::span<const Input* const> inputs) const;
    /// "ms_n=1 (was 0.8734)"
    [[nodiscard]] std::string overridden(std::span<const Input* const> inputs) const;

private:
    /// The best that was given by `best` or a lesser source.
    [[nodiscard]] Sourced given_from(Source best, const Input& input, double unwanted = no_value) const;
    /// What an input would be without the determinations, given what the program found.
    [[nodiscard]] double undetermined(const Input& input, Sourced found) const;
    void keep(const Input& input, Sourced chosen, double displaced);
    [[nodiscard]] const Input& default_behind(const Input& input) const;

    const JobInputs* job_;
    const InputValues* columns_;
    const InputValues* determined_;
    std::vector<UsedInput> used_;
    std::array<std::uint8_t, most_inputs> places_{}; ///< in `used_`, from 1
    InputUse input_use_;
};

} // namespace sitehazard
