#pragma once

#include "model/site/flags.hpp"
#include "model/site/ledger.hpp"

#include <any>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// At most one value of each type, so that a hazard or a layer can pass on its own without the others knowing it.
class Parts {
public:
    /// Null if there is none.
    template <typename T>
    [[nodiscard]] const T* find() const {
        for (const auto& [type, value] : parts_) {
            if (type == &tag<T>) {
                return std::any_cast<T>(&value);
            }
        }
        return nullptr;
    }
    /// An empty one if there is none.
    template <typename T>
    [[nodiscard]] const T& of() const {
        static const T none{};
        const T* found = find<T>();
        return found != nullptr ? *found : none;
    }
    /// Puts an empty one first, if there is none.
    template <typename T>
    T& edit() {
        for (auto& [type, value] : parts_) {
            if (type == &tag<T>) {
                return std::any_cast<T&>(value);
            }
        }
        return std::any_cast<T&>(parts_.emplace_back(&tag<T>, T{}).second);
    }
    /// @pre there is none of its type
    template <typename T>
    void put(T value) {
        constexpr std::size_t usual_count = 6;
        parts_.reserve(usual_count);
        parts_.emplace_back(&tag<T>, std::move(value));
    }

private:
    template <typename T>
    static inline char tag = 0;

    std::vector<std::pair<const char*, std::any>> parts_;
};

/// What is found for one site. Each hazard puts its own part: result.of<WindResult>(). The meaning and unit of a member
/// are declared with its column. Views point at built-in tables, so a result outlives its job and its engine.
struct SiteResult : Parts {
    std::string id;
    Flags flags;
    std::string codes;
    std::string message;
    std::string doubts;
    Point position = no_point;
    double elevation = no_value;
    double elevation_cell = no_value;
    double height = no_value;
    double importance_level = no_value;
    std::string sources;
    std::string overridden;
    InputUse input_use;
    std::string assessed; ///< the cells of the job's assessments, as put_cell() writes them

    // Columns and their values, to be counted in the run's summary.
    std::vector<std::pair<std::string_view, std::string_view>> classes; ///< zones and classes
    std::vector<std::pair<std::string, std::string>> labels;            ///< of comparisons, joins and assessments
};

} // namespace sitehazard
