#include "report/style/input_words.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {

std::string input_title(const Input& input) {
    if (input.name == "height") {
        return "Roof height";
    }
    if (input.name == "wind_zone" || input.name == "wind_class") {
        return heading_of(input.name);
    }
    const Input& whole = input.general != nullptr ? *input.general : input;
    // Its meaning, as far as the first pause or symbol. The name of a standard at its head is no pause.
    std::string title = whole.meaning;
    for (const std::string_view pause : {", ", ". ", "; ", " (", " M_"}) {
        title.resize(std::min(title.find(pause), title.size()));
    }
    if (const std::size_t colon = title.find(": "); colon != std::string::npos && !is_digit(title[colon - 1])) {
        title.resize(colon);
    }
    const auto own = std::ranges::find(whole.directions, &input);
    return own == whole.directions.end()
               ? title
               : fmt::format("{} from the {}", title, direction_names.at(own - whole.directions.begin()));
}

std::string with_input_unit(const std::string& name, const std::string& value) {
    const Input* input = find_input(name);
    if (name == "height" && lower(value) == "building") {
        return "that of each site's building";
    }
    return input != nullptr && !input->unit.empty() && known(plain_number(value)) ? value + " " + input->unit : value;
}

} // namespace sitehazard
