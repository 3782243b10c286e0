#pragma once

#include "structures/framework/calculation.hpp"
#include "structures/framework/form.hpp"

#include <functional>

namespace sitehazard {

/// The values of a form, addressed by the index that Form::find gives. Assigning one record to another of the same form
/// reuses its memory. The form must outlive it.
class Record {
public:
    /// With the form's defaults, and its named rows.
    explicit Record(const Form& form, std::string name = {});

    [[nodiscard]] const Form& form() const { return *form_; }
    [[nodiscard]] const std::string& name() const { return name_; }

    /// A value that Parameter::read gave, or that is known to be allowed.
    void set(std::size_t index, double value, Origin origin) { values_[index] = {value, origin}; }
    /// Any input but a nested one. @throws ValueError, saying what is allowed.
    void read(std::size_t index, const Cell& cell, Origin origin);

    [[nodiscard]] double value(std::size_t index) const { return values_[index].number; }
    [[nodiscard]] Origin origin(std::size_t index) const { return values_[index].origin; }
    [[nodiscard]] std::string_view text(std::size_t index) const;

    /// The rows of a nested input. A table has none or one.
    [[nodiscard]] const std::vector<Record>& rows(std::size_t index) const;
    std::vector<Record>& rows(std::size_t index);

    /// Says where a key stands in its file, as "case.toml:12", for messages. May be empty.
    std::function<std::string(const std::string& key)> locate;

private:
    struct Value {
        double number = no_value; // for text or rows, their index
        Origin origin = Origin::none;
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
