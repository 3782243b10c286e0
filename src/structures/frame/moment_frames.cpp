#include "structures/frame/frames.hpp"

#include "structures/steel/steel.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

constexpr double unit_load = 1000; // kN

/// The share of a frame's load at each of its floors. Its top floor takes that of any levels above.
std::vector<double> floor_shares(std::size_t storeys, const std::vector<LevelForce>& levels) {
    if (levels.size() < storeys) {
        std::vector<LevelForce> alike;
        for (std::size_t i = 1; i <= storeys; ++i) {
            alike.push_back({static_cast<double>(i), 1});
        }
        return force_shares(alike);
    }
    std::vector<double> shares(storeys);
    for (std::size_t i = 0; i < levels.size(); ++i) {
        shares[std::min(i, storeys - 1)] += levels[i].force;
    }
    return shares;
}

/// Equal bays and storeys, loaded on the left. Node B2 is on the second line of columns, at the second floor.
PlaneFrame regular_frame(const Sheet& row, const std::vector<Sheet>& sections, const std::vector<LevelForce>& levels) {
    const RowNames names(sections);
    const double span = row["span"];
    const double height = row["storey_height"];
    const std::size_t column = names.named_by(row, "column");
    const std::size_t beam = names.named_by(row, "beam");
    const auto lines = static_cast<std::size_t>(row["bays"]) + 1;
    const std::vector<double> shares = floor_shares(static_cast<std::size_t>(row["storeys"]), levels);
    const FrameSupport base = row.is("base", "fixed") ? FrameSupport::fixed : FrameSupport::pinned;
    PlaneFrame frame;
    const auto join = [&](std::size_t from, std::size_t section) {
        frame.members.push_back(member_of(row, sections, section,
                                          frame.nodes[from].name + "-" + frame.nodes.back().name, from,
                                          frame.nodes.size() - 1));
    };
    for (std::size_t floor = 0; floor <= shares.size(); ++floor) {
        for (std::size_t line = 0; line < lines; ++line) {
            frame.nodes.push_back({fmt::format("{}{}", static_cast<char>('A' + line), floor),
                                   span * static_cast<double>(line),
                                   height * static_cast<double>(floor),
                                   floor == 0 ? base : FrameSupport::free,
                                   {floor > 0 && line == 0 ? shares[floor - 1] : 0}});
            if (floor > 0) {
                join(frame.nodes.size() - 1 - lines, column);
            }
            if (floor > 0 && line > 0) {
                join(frame.nodes.size() - 2, beam);
            }
        }
    }
    return frame;
}

/// Scales the horizontal loads to a total.
void load_frame(const Sheet& row, PlaneFrame& frame, double total) {
    double sum = 0;
    for (const FrameNode& node : frame.nodes) {
        if (node.load.x < 0 || node.load.y != 0 || node.load.moment != 0) {
            row.refuse("nodes", "here fx gives the pattern of the load, so it cannot be negative, and there can be no "
                                "fy or moment. For other loads use the calculator plane_frame.");
        }
        sum += node.support == FrameSupport::free ? node.load.x : 0;
    }
    if (!(sum > 0)) {
        row.refuse("nodes", "no free node has an fx. Give each floor's share of the load as its fx.");
    }
    for (FrameNode& node : frame.nodes) {
        node.load.x *= total / sum;
    }
}

std::vector<std::pair<double, double>> loaded_sways(const PlaneFrame& frame, const FrameResponse& response) {
    double base = infinity;
    for (const FrameNode& node : frame.nodes) {
        base = std::min(base, node.y);
    }
    std::vector<std::pair<double, double>> sways;
    for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
        if (frame.nodes[i].load.x > 0) {
            sways.emplace_back(frame.nodes[i].y - base, 1000 * response.nodes[i].x);
        }
    }
    return sways;
}

void share_base_shear(const Sheet& sheet, const std::vector<Sheet>& rows, std::vector<PlaneFrame>& frames,
                      double base_shear) {
    sheet.heading("Load on each frame");
    std::vector<double> stiffness;
    double mean = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        load_frame(rows[i], frames[i], unit_load);
        const auto sways = loaded_sways(frames[i], analyse_frame(rows[i], frames[i]));
        stiffness.push_back(1 / rows[i].step({"unit_sway", "Sway under 1000 kN", "Delta, at the highest loaded joint",
                                              "mm", "Direct stiffness", above_zero},
                                             std::max_element(sways.begin(), sways.end())->second));
        mean += stiffness.back() / static_cast<double>(rows.size());
    }
    const bool shared =
        sheet.has("share") || std::any_of(rows.begin(), rows.end(), [](const Sheet& row) { return !row.has("load"); });
    for (std::size_t i = 0; i < rows.size(); ++i) {
        double load = no_value;
        if (shared) {
            const double factor = rows[i].step(
                {"stiffness_factor", "Stiffness factor", "(1 / Delta) / mean(1 / Delta)"}, stiffness[i] / mean);
            load = (known(base_shear) ? base_shear : sheet["base_shear"]) * sheet["share"] * factor *
                   sheet["eccentricity_factor"];
        }
        load_frame(rows[i], frames[i],
                   rows[i].step({"load", "Earthquake load on the frame",
                                 "E_u = V x share x stiffness factor x eccentricity factor", "kN", "", above_zero},
                                load));
    }
}

void work_moment_frames(const Sheet& sheet) {
    const std::vector<Sheet> sections = sheet.rows("sections");
    const bool rate =
        std::any_of(sections.begin(), sections.end(), [](const Sheet& one) { return one.has("section_modulus"); });
    if (!sheet.has("frames")) {
        sheet.require("frames");
    }
    const FramesResult result = assess_frames(sheet, {}, rate ? Frames::rated : Frames::analysed);
    if (rate) {
        conclude_rating(sheet, result.lowest, "the lowest frame", stated_basis(sheet));
    } else {
        sheet.verdict("The frames are analysed but not rated, since no section has a section_modulus.");
    }
}

} // namespace

std::vector<Parameter> moment_frame_inputs() {
    const std::vector<Parameter> shape{
        input::number("span", "Span of each bay", "m", {0.5, 100}).example("4.9|8.6"),
        input::number("storey_height", "Height of each storey", "m", {0.5, 50}).example("3"),
        input::whole("bays", "Bays", {1, 20}).or_else(1),
        input::whole("storeys", "Storeys", {1, 20}).or_else(1),
        input::choice("base", "How the columns are held", {"fixed", "pinned"}).example("fixed"),
        input::text("column", "Name of the columns' section").example("column"),
        input::text("beam", "Name of the beams' section").example("beam"),
        shear_deformation_input().inherited(),
        input::number("unit_sway", "Sway under 1000 kN, in place of that from the analysis", "mm", {0.001, 1e5}),
        input::number("load", "Load on the frame, in place of its share of the base shear", "kN", {0.001, 1e7})};
    return {input::number("share", "Fraction of the base shear on an average frame", "", {0.0001, 1}).example("0.1"),
            input::number("eccentricity_factor", "Allowance for accidental eccentricity", "", {1, 2}).or_else(1.1),
            shear_deformation_input(), sections_input(steel_strength_inputs()),
            input::rows("frames", "Each type of frame: equal bays and storeys, or else its own nodes and members", 12,
                        input::all({shape, frame_column_inputs(), {nodes_input(), members_input()}}))
                .example("short|long")};
}

FramesResult assess_frames(const Sheet& sheet, const StaticForces& forces, Frames are) {
    const std::vector<Sheet> sections = sheet.rows("sections");
    const std::vector<Sheet> rows = sheet.rows("frames");
    std::vector<PlaneFrame> frames;
    frames.reserve(rows.size());
    for (const Sheet& row : rows) {
        frames.push_back(row.has("nodes") || row.has("members") ? read_frame(row, sections)
                                                                : regular_frame(row, sections, forces.levels));
    }
    FramesResult result;
    if (!sheet.incomplete()) {
        share_base_shear(sheet, rows, frames, forces.base_shear);
    }
    for (std::size_t i = 0; i < rows.size() && !sheet.incomplete(); ++i) {
        sheet.heading("Frame analysis");
        const FrameResponse response = response_steps(rows[i], frames[i], analyse_frame(rows[i], frames[i]));
        const auto sways = loaded_sways(frames[i], response);
        result.sways.insert(result.sways.end(), sways.begin(), sways.end());
        if (are == Frames::rated) {
            const FrameScore score = rate_frame(rows[i], sections, frames[i], response);
            result.lowest.offer(score.nbs, fmt::format("{} in frame {}", score.governs, rows[i].name()));
        }
    }
    return result;
}

Calculator moment_frames_calculator() {
    return {"moment_frames",
            "Steel moment frames: share of the base shear, analysis and %NBS",
            Form({{input::number("base_shear", "Base shear V of the building", "kN", {0.001, 1e8}).example("1500"),
                   input::like(input::ductility, "Ductility mu behind that shear, for a rating")
                       .or_else(no_value)
                       .example("3"),
                   stated_level_input()},
                  moment_frame_inputs()}),
            rating_outputs(),
            work_moment_frames,
            not_a_rating};
}

} // namespace sitehazard
