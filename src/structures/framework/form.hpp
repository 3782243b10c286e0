#pragma once

#include "structures/framework/calculation.hpp"

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace sitehazard {

class Form;
struct Column;
struct Standards;

/// What a footprint says of a site's building.
enum class Measure : std::uint8_t { plan_area, plan_length, plan_width, building_height, gap, neighbour_height };

const std::vector<std::string>& measure_names();
std::optional<Measure> find_measure(std::string_view name);

/// What a calculator's input stands for at a site. Any of these may be unset.
struct SiteLink {
    const Input* input = nullptr;   ///< a case imposes its own value on this. Without a result, the job's value serves
    const Column* result = nullptr; ///< supplies it. For an input that goes by direction, each direction has its own
    std::optional<Measure> measure;
    std::string (*standard)(const Standards&) = nullptr; ///< names the choice that the job follows
    bool job_prevails = false;
};

/// One input of a calculator. Cases, templates, jobs and messages all come from it.
/// Make one with the functions of namespace `input`, then qualify it: input::number(...).required("2.4").
/// For a list, `range` limits the count of rows, and `choices` are the names of named rows.
struct Parameter : Input {
    enum class Kind : std::uint8_t { number, choice, flag, text, rows, named_rows, table };

    Kind kind = Kind::number;
    std::shared_ptr<const Form> form; ///< of each row, or of the table
    bool is_required = false;
    bool is_inherited = false;
    bool rows_stand_alone = false;
    SiteLink link;
    std::string sample;

    /// The calculator cannot start without it. `text` is as for example().
    [[nodiscard]] Parameter required(std::string text = {}) &&;
    /// Its value in the template, as a user would type it but without quotes. Rows differ by "2.9|5.6". For rows or a
    /// table it gives the rows' names. An optional input without an example is shown commented out.
    [[nodiscard]] Parameter example(std::string text) &&;
    /// The default: a number, the index of a choice, or 0 or 1 for a flag.
    [[nodiscard]] Parameter or_else(double value) &&;
    /// It stands for a site's input, and is supplied by the result of the same name if there is one.
    [[nodiscard]] Parameter from_site(const Input& input) &&;
    /// A value that the job gives for that input replaces the one that the calculator derives, as it does in `run`.
    [[nodiscard]] Parameter job_prevails() &&;
    /// It stands for the site's result of its own name. @throws std::logic_error if there is none
    [[nodiscard]] Parameter from_result() &&;
    [[nodiscard]] Parameter from_footprint(Measure measure) &&;
    [[nodiscard]] Parameter from_standards(std::string (*standard)(const Standards&)) &&;
    /// For a row or table: where it is not given there, the enclosing table's input of the same key serves.
    [[nodiscard]] Parameter inherited() &&;

    /// For a list whose rows are each worked in place of the whole: where it has any, they answer for the required
    /// inputs.
    [[nodiscard]] Parameter standing_alone() &&;

    [[nodiscard]] bool is_nested() const { return form != nullptr; }

    /// One number, choice or flag. @throws ValueError, saying what is allowed.
    [[nodiscard]] double read_value(const Cell& cell) const;
    /// As allowed(), for every kind.
    [[nodiscard]] std::string described() const;
};

/// The inputs of a calculator, or of one of its rows.
class Form {
public:
    Form() = default;
    /// The groups are joined in order, so that calculators can share some.
    explicit Form(const std::vector<std::vector<Parameter>>& groups);

    [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
    [[nodiscard]] std::vector<std::string> keys() const;
    /// The index of a key, in a few nanoseconds.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view key) const;

private:
    std::vector<Parameter> parameters_;
    std::array<std::uint8_t, 256> slots_{}; // an open hash table of index + 1
};

namespace input {

/// With the name, unit, range, choices and default of a site's input, and its meaning unless another is given.
Parameter like(const Input& input, std::string meaning = {});
/// The same, and it stands for that input.
Parameter of_site(const Input& input, std::string meaning = {});
Parameter number(std::string key, std::string meaning, std::string unit, Range range);
Parameter whole(std::string key, std::string meaning, Range range);
Parameter choice(std::string key, std::string meaning, std::vector<std::string> choices);
/// Yes or no; no by default.
Parameter flag(std::string key, std::string meaning);
/// Yes or no, without a default.
Parameter yes_or_no(std::string key, std::string meaning);
Parameter text(std::string key, std::string meaning);
/// [[key]], up to `most` times. Each row may have a `name`, and otherwise goes by its number.
Parameter rows(std::string key, std::string meaning, std::size_t most, std::vector<Parameter> each);
/// [key.NAME] for a fixed set of names. Every row exists, whether or not the case writes it.
Parameter named_rows(std::string key, std::string meaning, std::vector<std::string> names, std::vector<Parameter> each);
/// [key], at most once.
Parameter table(std::string key, std::string meaning, std::vector<Parameter> inputs);

/// Several groups of inputs as one.
std::vector<Parameter> all(const std::vector<std::vector<Parameter>>& groups);
/// Each, as Parameter::inherited gives it.
std::vector<Parameter> inherited(std::vector<Parameter> outer);

} // namespace input

/// The values of a form, addressed by the index that Form::find gives. Assigning one record to another of the same form
/// reuses its memory. The form must outlive it.
class Record {
public:
    /// With the form's defaults, and its named rows.
    explicit Record(const Form& form, std::string name = {});

    [[nodiscard]] const Form& form() const { return *form_; }
    [[nodiscard]] const std::string& name() const { return name_; }

    /// A value that Parameter::read_value gave, or that is known to be allowed.
    void set(std::size_t index, double value, Source source) { values_[index] = {value, source, at_site(index)}; }
    /// What the site has for it, whether or not that is taken.
    void set_at_site(std::size_t index, double value) { values_[index].at_site = value; }
    /// Any input but a nested one. @throws ValueError, saying what is allowed.
    void read(std::size_t index, const Cell& cell, Source source);

    [[nodiscard]] double value(std::size_t index) const { return values_[index].number; }
    [[nodiscard]] Source source(std::size_t index) const { return values_[index].source; }
    [[nodiscard]] double at_site(std::size_t index) const { return values_[index].at_site; }
    [[nodiscard]] std::string_view text(std::size_t index) const;

    /// The rows of a nested input. A table has none or one.
    [[nodiscard]] const std::vector<Record>& rows(std::size_t index) const;
    std::vector<Record>& rows(std::size_t index);

    /// Says where a key stands in its file, as "case.toml:12", for messages. May be empty.
    std::function<std::string(const std::string& key)> locate;

private:
    struct Value {
        double number = no_value; // for text or rows, their index
        Source source = Source::none;
        double at_site = no_value;
    };

    const Form* form_;
    std::string name_;
    std::vector<Value> values_;
    std::vector<std::string> texts_;
    std::vector<std::vector<Record>> lists_;
};

/// A value imposed on a step.
struct Override {
    std::string path; ///< as Quantity::path gives it
    double value = no_value;
    std::string reason;
    std::string place; ///< "case.toml:12"
};

} // namespace sitehazard
