#include "structures/catalogue.hpp"

#include "structures/frame/frames.hpp"
#include "structures/iep/iep.hpp"
#include "structures/masonry/masonry.hpp"
#include "structures/seismic/actions.hpp"

namespace sitehazard {
namespace {

/// A level without a displacement of its own takes the largest sway of a frame at its height.
void feed_displacements(const Sheet& sheet, const FramesResult& frames, StaticForces& forces) {
    sheet.heading("Rayleigh period");
    for (LevelForce& level : forces.levels) {
        double sway = no_value;
        for (const auto& [height, moved] : frames.sways) {
            sway = std::abs(height - level.height) <= 0.05 * level.height ? std::fmax(sway, moved) : sway;
        }
        if (!known(level.displacement) && known(sway)) {
            level.displacement = sheet.scope("levels", level.name)
                                     .step({"displacement", "Elastic displacement",
                                            "the largest sway of a frame at that height", "mm", "[D]", above_zero},
                                           sway);
        }
    }
}

Lowest rate_elements(const Sheet& sheet, const SiteHazard& hazard) {
    Lowest lowest;
    if (sheet.has("levels") || sheet.has("frames") || sheet.has("weight") || sheet.has("unit_weight")) {
        StaticForces forces = static_forces(sheet, hazard);
        const FramesResult frames = assess_frames(sheet, forces, Frames::rated);
        feed_displacements(sheet, frames, forces);
        check_period(sheet, hazard, forces);
        lowest = frames.lowest;
    }
    sheet.heading("Parts");
    for (const Sheet& part : sheet.rows("parts")) {
        part_forces(part, hazard);
    }
    for (const Sheet& wall : sheet.rows("block_walls")) {
        const Lowest component = rate_block_wall(wall, hazard);
        lowest.offer(component.score, fmt::format("{} of block wall {}", component.name, wall.name()));
    }
    return lowest;
}

void work_isa(const Sheet& sheet) {
    const SiteHazard hazard = site_hazard(sheet);
    Lowest lowest = rate_elements(sheet, hazard);
    const IepScore iep = evaluate_iep(sheet.rows("iep").front(), hazard);
    sheet.heading("Rating");
    const double by_iep = sheet.step({"iep_nbs", "%NBS by the IEP", "", "%"}, iep.nbs);
    if (lowest.found()) {
        lowest.score = sheet.step({"element_nbs", "%NBS of the lowest element", "", "%"}, lowest.score);
    }
    if (lowest.score < by_iep) {
        sheet.verdict("But an element scores less, and so governs.");
        sheet.warn("element_below_iep", "An element scores less than the IEP, so the two conflict. The lower stands "
                                        "until a fuller analysis shows otherwise.");
    }
    lowest.offer(by_iep, iep.estimated ? "the IEP, on an estimated chart value" : "the IEP");
    conclude_rating(sheet, lowest, "the lesser of the IEP and the lowest element", hazard.basis);
}

} // namespace

Calculator isa_calculator() {
    const std::vector<Parameter> building =
        input::all({hazard_inputs(), {building_height_input().required("6")}, static_force_inputs()});
    std::vector<Parameter> evaluation = iep_inputs();
    std::erase_if(evaluation,
                  [shared = Form({building})](const Parameter& one) { return shared.find(one.name).has_value(); });
    return {"isa",
            "Initial seismic assessment: weight, forces, frames, parts and walls, beside the IEP",
            Form({building,
                  moment_frame_inputs(),
                  {input::rows("parts", "Parts whose forces are wanted", 100, part_inputs()),
                   input::rows("block_walls", "Block walls under face load", 100, block_wall_inputs()),
                   input::table("iep", "The initial evaluation", evaluation).required()}}),
            rating_outputs({{{"iep_nbs", FieldType::real}, "%", "%NBS by the IEP"},
                            {{"element_nbs", FieldType::real}, "%", "%NBS of the lowest element"}}),
            work_isa,
            not_a_rating,
            QuakeStandard::nzs1170_5};
}

} // namespace sitehazard
