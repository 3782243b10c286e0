#include "structures/catalogue.hpp"

#include "model/error.hpp"
#include "model/text.hpp"
#include "structures/iep/iep.hpp"
#include "structures/seismic/parts.hpp"
#include "structures/seismic/static_forces.hpp"
#include "structures/seismic/weight.hpp"

namespace sitehazard {

const std::vector<Calculator>& calculators() {
    static const std::vector<Calculator> all{
        iep_calculator(),        iep_2006_calculator(),        seismic_weight_calculator(),
        base_shear_calculator(), rayleigh_period_calculator(), parts_calculator(),
    };
    return all;
}

std::vector<std::string> calculator_names() {
    std::vector<std::string> names;
    for (const Calculator& calculator : calculators()) {
        names.push_back(calculator.name);
    }
    return names;
}

const Calculator& find_calculator(std::string_view name) {
    for (const Calculator& calculator : calculators()) {
        if (name_key(calculator.name) == name_key(name)) {
            return calculator;
        }
    }
    throw ValueError("{} is not a calculator. {}", quote(name), suggest(name, calculator_names()));
}

} // namespace sitehazard
