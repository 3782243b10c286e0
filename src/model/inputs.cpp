#include "model/inputs.hpp"

#include "model/number.hpp"
#include "model/text.hpp"

namespace sitehazard {
namespace {

using Specs = std::array<InputSpec, input_count>;

void declare_site(Specs& specs) {
    specs[index_of(Input::height)] = {"height", "Average roof height, z", "m", {0.5, 200}, 8};
    specs[index_of(Input::importance_level)] = {"importance_level", "Importance level", "", {1, 4}, 2, true};
    specs[index_of(Input::design_life)] = {"design_life", "Design working life", "years", {0.01, 1000}, 50};
    specs[index_of(Input::elevation)] = {"elevation", "Ground level above the sea", "m", {-500, 9000}};
}

void declare_wind(Specs& specs) {
    specs[index_of(Input::wind_region)] = {.name = "wind_region",
                                           .meaning = "Wind region, of the job's edition",
                                           .choices = {"A0", "A1", "A2", "A3", "A4", "A5", "A6", "A7", "B", "B1", "B2",
                                                       "C", "D", "W", "NZ1", "NZ2", "NZ3", "NZ4"}};
    specs[index_of(Input::wind_return_period)] = {
        "wind_return_period", "Ultimate return period, in place of that of the level and life", "years", {5, 10000}};
    specs[index_of(Input::v_r)] = {"v_r", "Ultimate regional speed V_R, with any F_C or F_D", "m/s", {20, 150}};
    specs[index_of(Input::tc)] = {"tc", "Terrain category", "", {1, 4}};
    specs[index_of(Input::mz)] = {"mz", "Terrain and height multiplier M_z,cat", "", {0.7, 1.5}};
    specs[index_of(Input::ms)] = {"ms", "Shielding multiplier M_s", "", {0.7, 1}};
    specs[index_of(Input::mt)] = {"mt", "Topographic multiplier M_t, with any lee and elevation factors", "", {1, 4}};
    specs[index_of(Input::md)] = {"md", "Direction multiplier M_d", "", {0.7, 1}};
}

void declare_earthquake(Specs& specs) {
    specs[index_of(Input::period)] = {"period", "Fundamental period T", "s", {0, 20}, 0.4};
    specs[index_of(Input::ductility)] = {"ductility", "Structural ductility factor", "", {1, 8}, 1.25};
    specs[index_of(Input::sp)] = {"sp", "Structural performance factor S_p, in place of the standard's", "", {0.6, 1}};
    specs[index_of(Input::soil_class)] = {.name = "soil_class",
                                          .meaning = "Site subsoil class",
                                          .choices = {"A", "B", "C", "D", "E", "Ae", "Be", "Ce", "De", "Ee"}};
    specs[index_of(Input::vs30)] = {"vs30", "The site's own Vs30, for a site without a class", "m/s", {30, 4000}};
    specs[index_of(Input::hazard_factor)] = {"hazard_factor", "Hazard factor Z", "", {0.01, 1.5}};
    specs[index_of(Input::fault_distance)] = {"fault_distance", "Distance D to a major fault", "km", {0, 2000}};
    specs[index_of(Input::return_factor)] = {
        "return_factor", "Return period factor, in place of that of the level and life", "", {0.2, 3}};
}

Specs declare() {
    Specs specs;
    declare_site(specs);
    declare_wind(specs);
    declare_earthquake(specs);
    for (std::size_t i = index_of(Input::tc); i < input_count; i += 1 + direction_count) {
        for (std::size_t d = 0; d < direction_count; ++d) {
            InputSpec& one = specs[i + 1 + d] = specs[i];
            one.name += fmt::format("_{}", direction_suffixes[d]);
            one.general = static_cast<Input>(i);
        }
    }
    return specs;
}

} // namespace

const InputSpec& spec_of(Input input) {
    static const Specs specs = declare();
    return specs[index_of(input)];
}

std::vector<std::string> input_names() {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < input_count; ++i) {
        names.push_back(spec_of(static_cast<Input>(i)).name);
    }
    return names;
}

std::optional<Input> find_input(std::string_view name) {
    for (std::size_t i = 0; i < input_count; ++i) {
        if (spec_of(static_cast<Input>(i)).name == name) {
            return static_cast<Input>(i);
        }
    }
    return {};
}

double read_input(Input input, const Cell& cell) {
    const InputSpec& spec = spec_of(input);
    if (!spec.choices.empty()) {
        const std::string text = to_text(cell);
        const std::string key = name_key(text);
        for (std::size_t i = 0; i < spec.choices.size(); ++i) {
            if (name_key(spec.choices[i]) == key) {
                return static_cast<double>(i);
            }
        }
        throw ValueError("{} is not known. Choose from: {}.", quote(text), join(spec.choices));
    }
    const double value = read_number(cell, spec.range, spec.unit);
    if (spec.whole && value != std::floor(value)) {
        throw ValueError("{} is not whole. Give a whole number from {} to {}.", value, spec.range.min, spec.range.max);
    }
    return value;
}

std::string input_text(Input input, double value) {
    const InputSpec& spec = spec_of(input);
    return spec.choices.empty() ? fmt::format("{:.5g}", value) : spec.choices.at(static_cast<std::size_t>(value));
}

} // namespace sitehazard
