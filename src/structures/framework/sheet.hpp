#pragma once

#include "structures/framework/form.hpp"

#include <fmt/core.h>

namespace sitehazard {

struct Worklog;

inline constexpr Range not_negative{0, 1e15};
inline constexpr Range above_zero{1e-9, 1e15};
inline constexpr Range either_sign{-1e15, 1e15};

/// The declaration of one step, written where it is computed. Evidence marks go in the reference: [R] recalled,
/// [R+] recalled and agreeing with another implementation, [B] back-calculated, [D] our decision.
struct Step {
    std::string_view key; ///< its name in JSON and in [overrides]
    std::string_view meaning;
    std::string_view formula;
    std::string_view unit;
    std::string_view reference;
    Range range = not_negative; ///< of an override
};

/// What a calculator reads its inputs from and writes its working to: the whole case, or one row or table of it.
/// The same code runs quietly for a district, when nothing is formatted or kept but the declared outputs.
/// A sheet refers to the one that it came from, which must outlive it.
class Sheet {
public:
    Sheet(const Record& record, Worklog& log) : record_(&record), log_(&log) {}

    // Inputs. A key that this row does not declare is looked for in the tables that enclose it.

    /// A number. If it is absent it is noted as missing, no_value is returned, and no result will be given.
    [[nodiscard]] double operator[](std::string_view key) const;
    /// The same, but it may be absent.
    [[nodiscard]] double optional(std::string_view key) const;
    [[nodiscard]] bool has(std::string_view key) const;
    [[nodiscard]] Source source(std::string_view key) const { return find(key).source(); }
    /// What the site was screened with, which may differ from the input. no_value without a site.
    [[nodiscard]] double at_site(std::string_view key) const;
    /// Whether the user gave it for this building, rather than the site or a default.
    [[nodiscard]] bool is_given(std::string_view key) const { return source(key) <= Source::given; }
    /// Whether a default of the job or the assessment stands in for any of these.
    [[nodiscard]] bool any_default(std::initializer_list<std::string_view> keys) const;
    /// The index of a choice, as a number or an enumerator. If it is absent it is noted as missing, and is the first.
    template <typename Choice = std::size_t>
    [[nodiscard]] Choice choice(std::string_view key) const {
        const double index = (*this)[key];
        return static_cast<Choice>(known(index) ? static_cast<std::size_t>(index) : 0);
    }
    /// Whether a choice is this one. If it is absent it is noted as missing, and is the first.
    [[nodiscard]] bool is(std::string_view key, std::string_view word) const;
    /// The word of a choice, likewise.
    [[nodiscard]] std::string_view chosen(std::string_view key) const {
        return find(key).parameter().choices[choice(key)];
    }
    [[nodiscard]] bool flag(std::string_view key) const { return (*this)[key] == 1; }
    /// Empty if absent.
    [[nodiscard]] std::string_view text(std::string_view key) const;
    /// Shows an input that is only for the record, if it is given.
    void mention(std::string_view key) const { static_cast<void>(quiet() ? 0 : optional(key)); }
    /// Whether something that was needed is missing, so that there is no point in going on.
    [[nodiscard]] bool incomplete() const;
    /// Notes an input as missing.
    void require(std::string_view key) const;

    /// The rows of a list. A table counts as a list of none or one.
    [[nodiscard]] std::vector<Sheet> rows(std::string_view key) const;
    /// A row of results that has no inputs of its own, or with no name a single table of them.
    [[nodiscard]] Sheet scope(std::string_view list, std::string_view name = {}) const;
    [[nodiscard]] std::string_view name() const { return name_; }
    /// The sheet that this row is in, or itself at the top.
    [[nodiscard]] const Sheet& outer() const { return parent_ != nullptr ? *parent_ : *this; }
    /// "garage: " for a row of that name, and nothing for the whole case: to start a sentence with.
    [[nodiscard]] std::string lead() const { return name_.empty() ? "" : name_ + ": "; }
    /// Whether this row gives any input of its own.
    [[nodiscard]] bool is_written() const;

    // Working.

    /// Starts a part of the calculation.
    void heading(std::string_view text) const;
    /// Records a step, and returns the value to go on with. That is the first of: an override; this row's input of the
    /// same key, if given or if the job's value prevails; `computed`; that input from the site or by default. Pass
    /// no_value where only the input can tell. A step that comes out infinite or undefined is refused.
    double step(const Step& step, double computed) const; // NOLINT(modernize-use-nodiscard)
    /// A step that only an override can replace. An input of the same key goes unused.
    double derive(const Step& step, double computed) const; // NOLINT(modernize-use-nodiscard)

    /// A step whose value is a word.
    void word(const Step& step, std::string_view text) const;

    /// These are dropped when quiet(), so there is no need to make them then.
    void summarise(CalculationSummary summary) const;
    void draw(Drawing drawing) const;

    /// Something that the reader must weigh. A district gets only the code, so both must be literals.
    void warn(std::string_view code, std::string_view words) const;

    template <typename... Args>
    void note(fmt::format_string<Args...> format, Args&&... args) const {
        say(Remark::note, format, fmt::make_format_args(args...));
    }
    /// Each call adds a sentence.
    template <typename... Args>
    void governs(fmt::format_string<Args...> format, Args&&... args) const {
        say(Remark::governs, format, fmt::make_format_args(args...));
    }
    template <typename... Args>
    void verdict(fmt::format_string<Args...> format, Args&&... args) const {
        say(Remark::verdict, format, fmt::make_format_args(args...));
    }
    /// A sentence of the verdict that stands before those so far.
    template <typename... Args>
    void conclude(fmt::format_string<Args...> format, Args&&... args) const {
        say(Remark::conclusion, format, fmt::make_format_args(args...));
    }
    /// @throws ValueError that names the key and its place.
    template <typename... Args>
    [[noreturn]] void refuse(std::string_view key, fmt::format_string<Args...> format, Args&&... args) const {
        fail(key, fmt::vformat(format, fmt::make_format_args(args...)));
    }

    /// Whether nobody will read the working, so that steps which only explain may be skipped.
    [[nodiscard]] bool quiet() const;

private:
    enum class Remark : std::uint8_t { note, governs, verdict, conclusion };

    struct Found {
        const Sheet* sheet = nullptr;
        std::size_t index = 0;

        [[nodiscard]] const Parameter& parameter() const { return sheet->record_->form().parameters()[index]; }
        [[nodiscard]] Source source() const { return sheet->record_->source(index); }
    };

    [[nodiscard]] Found find(std::string_view key) const;
    [[nodiscard]] double use(Found found) const;
    [[nodiscard]] double settle(const Step& step, Sourced chosen, double replaced) const;
    [[nodiscard]] Quantity quantity(const Step& step) const;
    [[nodiscard]] std::string path(std::string_view key) const;
    void say(Remark kind, fmt::string_view format, fmt::format_args args) const;
    [[noreturn]] void fail(std::string_view key, std::string_view problem) const;

    const Record* record_; // null for a scope
    Worklog* log_;
    const Sheet* parent_ = nullptr;
    std::string_view list_;
    std::string name_;
};

} // namespace sitehazard
