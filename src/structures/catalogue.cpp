#include "structures/catalogue.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "structures/bracing/bracing.hpp"
#include "structures/ec8/ec8_check.hpp"
#include "structures/frame/frames.hpp"
#include "structures/iep/iep.hpp"
#include "structures/masonry/masonry.hpp"
#include "structures/priority/priority.hpp"
#include "structures/seismic/actions.hpp"
#include "structures/steel/steel.hpp"
#include "structures/wind/site_wind.hpp"

namespace sitehazard {

const std::vector<Calculator>& calculators() {
    static const std::vector<Calculator> all{
        wind_calculator(),
        isa_calculator(),
        iep_calculator(),
        iep_2006_calculator(),
        seismic_weight_calculator(),
        base_shear_calculator(),
        rayleigh_period_calculator(),
        parts_calculator(),
        plane_frame_calculator(),
        moment_frames_calculator(),
        frame_rating_calculator(),
        steel_members_calculator(),
        section_strength_calculator(),
        block_wall_calculator(),
        boundary_wall_calculator(),
        urm_calculator(),
        wall_torsion_calculator(),
        reinforced_masonry_calculator(),
        damage_ratio_calculator(),
        bracing_calculator(),
        ec8_check_calculator(),
        priority_calculator(),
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
