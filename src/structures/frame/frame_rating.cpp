#include "structures/frame/frames.hpp"

#include "structures/framework/rating.hpp"
#include "structures/steel/steel.hpp"

namespace sitehazard {
namespace {

constexpr std::string_view frame_source = "2017 assessment guidelines, C6";

/// A demand and its capacity. Of several, the one that is nearest to its capacity is kept.
struct Utilised {
    double demand = 0;
    double capacity = 1;

    void offer(double other_demand, double other_capacity) {
        if (other_demand * capacity > demand * other_capacity) {
            *this = {other_demand, other_capacity};
        }
    }
};

struct FrameChecks {
    Utilised beam;     // kNm
    Utilised column;   // kNm
    Utilised rotation; // radians
    Utilised drift;    // elastic sway in mm, and the storey's height in m
};

FrameScore score_frame(const Sheet& sheet, const FrameChecks& checks) {
    Lowest lowest;
    const auto score = [&](std::string_view key, std::string_view what, std::string_view formula, Utilised check) {
        if (check.demand > 1e-9 * check.capacity) {
            lowest.offer(sheet.step({key, what, formula, "%", frame_source}, 100 * check.capacity / check.demand),
                         what);
        }
    };
    score("beam_nbs", "beam bending", "100 M_prob / M*", checks.beam);
    score("column_nbs", "column bending", "100 M_prob / M*", checks.column);
    score("rotation_nbs", "joint rotation", "100 x least theta_y / joint rotation", checks.rotation);
    if (checks.drift.demand > 0) {
        const double sway = sheet.step({"inelastic_sway", "Storey sway at the ultimate limit state",
                                        "mu x elastic sway", "mm", "NZS 1170.5 7.2.1.1 [R]", above_zero},
                                       sheet["ductility"] * checks.drift.demand);
        const double limit =
            sheet.step({"sway_limit", "Its limit", "2.5 % of the storey's height", "mm", "NZS 1170.5 7.5.1"},
                       25 * checks.drift.capacity);
        score("drift_nbs", "storey drift", "100 x limit / sway", {sway, limit});
    }
    const double nbs = sheet.step({"nbs", "%NBS of the frame", "the least of these", "%", frame_source}, lowest.score);
    sheet.word({"governs", "What governs it"}, lowest.name);
    return {nbs, lowest.name};
}

/// Shows, and lets a case override, the values that are scored.
void governing_steps(const Sheet& sheet, FrameChecks& checks) {
    const auto show = [&sheet](Utilised& check, const Step& demand, const Step& capacity) {
        if (check.demand > 0) {
            check = {sheet.step(demand, check.demand), sheet.step(capacity, check.capacity)};
        }
    };
    show(checks.beam, {"beam_moment", "Moment M* in the governing beam", "", "kNm"},
         {"beam_capacity", "Its M_prob", "", "kNm"});
    show(checks.column, {"column_moment", "Moment M* in the governing column", "", "kNm"},
         {"column_capacity", "Its M_prob", "", "kNm"});
    show(checks.rotation, {"joint_rotation", "Largest rotation of a joint", "", "rad"},
         {"yield_rotation", "Least yield rotation of a member", "", "rad"});
    show(checks.drift, {"storey_sway", "Elastic sway of the governing storey", "", "mm"},
         {"drift_height", "Its height", "", "m", "", above_zero});
}

void work_frame_rating(const Sheet& sheet) {
    sheet.heading("Frame rating");
    Lowest lowest;
    for (const Sheet& row : sheet.rows("frames")) {
        const FrameScore score = score_frame(row, {{row["beam_moment"], row["beam_capacity"]},
                                                   {row["column_moment"], row["column_capacity"]},
                                                   {row["joint_rotation"], row["yield_rotation"]},
                                                   {row["storey_sway"], row["storey_height"]}});
        lowest.offer(score.nbs, fmt::format("{} in frame {}", score.governs, row.name()));
    }
    conclude_rating(sheet, lowest, "the lowest frame", stated_basis(sheet));
}

} // namespace

std::vector<Parameter> frame_column_inputs() {
    return {
        input::number("column_load", "Axial compression N* in the columns, for a rating", "kN", {0, 1e6}).example("90"),
        input::number("column_length_factor", "Effective length factor k_e of the columns", "", {0.5, 5}).or_else(1)};
}

FrameScore rate_frame(const Sheet& sheet, const std::vector<Sheet>& sections, const PlaneFrame& frame,
                      const FrameResponse& response) {
    sheet.heading("Capacity of the frames' members");
    FrameChecks checks;
    checks.rotation.capacity = infinity;
    double ductility = infinity;
    for (std::size_t i = 0; i < frame.members.size(); ++i) {
        const FrameMember& member = frame.members[i];
        const Sheet row = sheet.scope("members", member.name);
        const Sheet& section = sections[member.section];
        const double length = frame.length(member);
        const double rise = std::abs(frame.nodes[member.to].y - frame.nodes[member.from].y);
        const bool is_column = rise * std::sqrt(2.0) > length;
        double axial_share = 0;
        if (is_column && sheet["column_load"] > 0) {
            const double capacity = compression_capacity(row, section, sheet["column_length_factor"] * length);
            axial_share = share_of_compression(sheet, "column_load", capacity);
        }
        const SteelYield yield = steel_yield(row, section, length, axial_share);
        const FrameResponse::Member& actions = response.members[i];
        (is_column ? checks.column : checks.beam)
            .offer(std::max(std::abs(actions.moment_from), std::abs(actions.moment_to)), yield.moment);
        if (is_column) {
            checks.drift.offer(1000 * std::abs(response.nodes[member.to].x - response.nodes[member.from].x), rise);
        }
        checks.rotation.capacity = std::min(checks.rotation.capacity, yield.rotation);
        ductility = std::min(ductility, known(yield.ductility) ? yield.ductility : section["total_rotation"]);
    }
    for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
        if (frame.nodes[i].support == FrameSupport::free) {
            checks.rotation.demand = std::max(checks.rotation.demand, std::abs(response.nodes[i].rotation));
        }
    }
    sheet.heading("Frame rating");
    if (sheet.step({"ductility_capacity", "Ductility that the frame can give", "that of its least ductile member", "",
                    frame_source},
                   ductility) < sheet["ductility"]) {
        sheet.warn("ductility_exceeded", "The forces assume more ductility than the frame can give. Lower ductility.");
    }
    sheet.note("The frames are rated on their earthquake moments alone, without gravity moments.");
    governing_steps(sheet, checks);
    return score_frame(sheet, checks);
}

Calculator frame_rating_calculator() {
    constexpr Range moment{0.001, 1e7};
    constexpr Range radians{1e-7, 0.2};
    return {"frame_rating",
            "%NBS of frames, from actions and capacities found elsewhere",
            Form({{input::like(input::ductility, "Ductility mu of the forces, which multiplies the elastic sway")
                       .required("3"),
                   stated_level_input(),
                   input::rows(
                       "frames", "The frames", 200,
                       {input::number("beam_moment", "Beam moment M*", "kNm", moment).required("100"),
                        input::number("beam_capacity", "Beam's M_prob", "kNm", moment).required("500"),
                        input::number("column_moment", "Column moment M*", "kNm", moment).required("200"),
                        input::number("column_capacity", "Column's M_prob", "kNm", moment).required("700"),
                        input::number("joint_rotation", "Largest joint rotation", "rad", radians).required("0.0012"),
                        input::number("yield_rotation", "Least yield rotation", "rad", radians).required("0.0035"),
                        input::number("storey_sway", "Elastic sway of the storey", "mm", {0.001, 1e4}).required("4.5"),
                        input::number("storey_height", "Its height", "m", {0.5, 50}).required("3")})
                       .required("Grid 1")}}),
            rating_outputs(),
            work_frame_rating,
            not_a_rating};
}

} // namespace sitehazard
