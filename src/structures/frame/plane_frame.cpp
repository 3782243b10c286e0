#include "structures/frame/frames.hpp"

#include "base/text.hpp"
#include "model/geometry/direction.hpp"
#include "structures/steel/steel.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// A function that records one result of the analysis.
auto analysis_steps(const Sheet& row) {
    return [&row](std::string_view key, std::string_view meaning, std::string_view unit, double value) {
        return row.step({key, meaning, "", unit, "Direct stiffness", either_sign}, value);
    };
}

void node_steps(const Sheet& row, const FrameNode& node, FrameResponse::Node& moved) {
    const auto result = analysis_steps(row);
    moved.x = result("sway", "Displacement to the right", "mm", 1000 * moved.x) / 1000;
    moved.y = result("rise", "Displacement upwards", "mm", 1000 * moved.y) / 1000;
    moved.rotation = result("rotation", "Rotation, clockwise", "degrees", moved.rotation / degree) * degree;
    if (node.support != FrameSupport::free) {
        moved.reaction = {result("reaction_x", "Reaction to the right", "kN", moved.reaction.x),
                          result("reaction_y", "Reaction upwards", "kN", moved.reaction.y),
                          result("reaction_moment", "Reaction, clockwise", "kNm", moved.reaction.moment)};
    }
}

void member_steps(const Sheet& row, FrameResponse::Member& actions) {
    const auto result = analysis_steps(row);
    actions = {result("axial", "Axial force, tension positive", "kN", actions.axial),
               result("shear", "Shear: the sum of the end moments over the length", "kN", actions.shear),
               result("moment_from", "Moment that it puts on its first node, clockwise", "kNm", actions.moment_from),
               result("moment_to", "Moment that it puts on its second node, clockwise", "kNm", actions.moment_to)};
}

FrameDrawing frame_drawing(const Sheet& sheet, const PlaneFrame& frame, const FrameResponse& response) {
    FrameDrawing drawing{sheet.name().empty() ? "The frame" : fmt::format("Frame {}", sheet.name())};
    for (const FrameNode& node : frame.nodes) {
        drawing.nodes.push_back(
            {node.name, {node.x, node.y}, node.support, {node.load.x, node.load.y}, node.load.moment});
    }
    for (std::size_t i = 0; i < frame.members.size(); ++i) {
        // A member that turns its first node clockwise has tension on its left there, and at its second on its right.
        drawing.members.push_back({frame.members[i].from, frame.members[i].to, -response.members[i].moment_from,
                                   response.members[i].moment_to});
    }
    return drawing;
}

void work_plane_frame(const Sheet& sheet) {
    const PlaneFrame frame = read_frame(sheet, sheet.rows("sections"));
    if (sheet.incomplete()) {
        return;
    }
    sheet.heading("Frame analysis");
    const FrameResponse response = response_steps(sheet, frame, analyse_frame(sheet, frame));
    const auto peak = [](const FrameResponse::Member& one) {
        return std::max(std::abs(one.moment_from), std::abs(one.moment_to));
    };
    const auto member = std::max_element(response.members.begin(), response.members.end(),
                                         [&peak](const auto& a, const auto& b) { return peak(a) < peak(b); });
    const auto node = std::max_element(response.nodes.begin(), response.nodes.end(),
                                       [](const auto& a, const auto& b) { return std::abs(a.x) < std::abs(b.x); });
    const double sway = sheet.step({"largest_sway", "Largest sway", "", "mm"}, 1000 * std::abs(node->x));
    const double moment = sheet.step({"largest_moment", "Largest end moment", "", "kNm"}, peak(*member));
    sheet.governs("Node {} sways most, and member {} has the largest moment.",
                  frame.nodes[node - response.nodes.begin()].name,
                  frame.members[member - response.members.begin()].name);
    sheet.verdict("The frame is stable and in equilibrium, with a sway of {} mm and a moment of {} kNm.",
                  rounded(sway, "mm"), rounded(moment, "kNm"));
}

} // namespace

Parameter sections_input(const std::vector<Parameter>& further) {
    std::vector<Parameter> each = input::all({steel_stiffness_inputs(), further});
    each.push_back(
        input::number("shear_area", "Shear area A_v, for shear deformation", "mm2", {1, 1e8}).example("5900|5500"));
    return input::rows("sections", "The cross-sections, by name", 200, each).example("column|beam");
}

Parameter shear_deformation_input() {
    return input::flag("shear_deformation", "Allow for the members' deformation in shear").or_else(1);
}

Parameter nodes_input() {
    constexpr Range metres{-1e4, 1e4};
    constexpr Range load{-1e8, 1e8};
    return input::rows(
        "nodes", "The joints and supports", most_frame_nodes,
        {input::number("x", "Position to the right", "m", metres).required("0|0|5|5"),
         input::number("y", "Position upwards", "m", metres).required("0|3|3|0"),
         input::choice("support", "A roller holds only vertically", {"free", "fixed", "pinned", "roller"})
             .or_else(0)
             .example("fixed|||fixed"),
         input::number("fx", "Load to the right", "kN", load).example("|100||"),
         input::number("fy", "Load upwards", "kN", load),
         input::number("moment", "Applied moment, clockwise", "kNm", load)});
}

Parameter members_input() {
    return input::rows("members", "The members, rigidly joined at their nodes", most_frame_members,
                       {input::text("from", "Name of its first node").required("A|B|D"),
                        input::text("to", "Name of its second node").required("B|C|C"),
                        input::text("section", "Name of its section").required("column|beam|column")});
}

RowNames::RowNames(const std::vector<Sheet>& rows) {
    for (const Sheet& row : rows) {
        index_.emplace(row.name(), names_.size());
        names_.emplace_back(row.name());
    }
}

std::size_t RowNames::named_by(const Sheet& sheet, std::string_view key) const {
    if (!sheet.has(key)) {
        sheet.require(key);
    }
    const auto found = index_.find(sheet.text(key));
    if (found == index_.end()) {
        sheet.refuse(key, "nothing is named {}. {}", quote(sheet.text(key)), suggest(sheet.text(key), names_));
    }
    return found->second;
}

FrameMember member_of(const Sheet& frame, const std::vector<Sheet>& sections, std::size_t section, std::string name,
                      std::size_t from, std::size_t to) {
    const Sheet& own = sections[section]; // GPa x mm^2 is kN
    return {std::move(name),
            from,
            to,
            own["elastic_modulus"] * own["area"],
            flexural_rigidity(own),
            frame.flag("shear_deformation") ? own["shear_modulus"] * own["shear_area"] : infinity,
            section};
}

PlaneFrame read_frame(const Sheet& sheet, const std::vector<Sheet>& sections) {
    PlaneFrame frame;
    const std::vector<Sheet> nodes = sheet.rows("nodes");
    for (const Sheet& row : nodes) {
        const auto load = [&row](std::string_view key) { return row.has(key) ? row[key] : 0; };
        frame.nodes.push_back({std::string(row.name()),
                               row["x"],
                               row["y"],
                               row.choice<FrameSupport>("support"),
                               {load("fx"), load("fy"), load("moment")}});
    }
    const RowNames node_names(nodes);
    const RowNames section_names(sections);
    std::vector<bool> joined(nodes.size());
    for (const Sheet& row : sheet.rows("members")) {
        const std::size_t from = node_names.named_by(row, "from");
        const std::size_t to = node_names.named_by(row, "to");
        frame.members.push_back(
            member_of(sheet, sections, section_names.named_by(row, "section"), std::string(row.name()), from, to));
        if (frame.length(frame.members.back()) < 0.001) {
            row.refuse("to", "the member has no length. Its nodes must be at least 0.001 m apart.");
        }
        joined[from] = joined[to] = true;
    }
    if (const auto loose = std::find(joined.begin(), joined.end(), false); loose != joined.end()) {
        sheet.refuse("nodes", "no member meets node {}. Join it, or remove it.",
                     quote(nodes[loose - joined.begin()].name()));
    }
    return frame;
}

FrameResponse analyse_frame(const Sheet& sheet, const PlaneFrame& frame) {
    if (const std::optional<std::size_t> node = node_of_mechanism(frame)) {
        sheet.refuse("nodes",
                     "the frame is a mechanism: the part with node {} can slide or turn. It needs a fixed support, or "
                     "a pin and a second support that stops it turning.",
                     quote(frame.nodes[*node].name));
    }
    std::optional<FrameResponse> response = solve_frame(frame);
    if (!response) {
        sheet.refuse("members", "the frame is nearly a mechanism, or its stiffnesses differ too widely to solve. Check "
                                "the supports, and the units of the sections.");
    }
    sheet.note("The frame analysis is linear, with rigid joints and centre-line lengths. It leaves out self-weight and "
               "P-delta effects.");
    return std::move(*response);
}

FrameResponse response_steps(const Sheet& sheet, const PlaneFrame& frame, FrameResponse response) {
    for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
        node_steps(sheet.scope("nodes", frame.nodes[i].name), frame.nodes[i], response.nodes[i]);
    }
    for (std::size_t i = 0; i < frame.members.size(); ++i) {
        member_steps(sheet.scope("members", frame.members[i].name), response.members[i]);
    }
    if (!sheet.quiet()) {
        sheet.draw(frame_drawing(sheet, frame, response));
    }
    return response;
}

Calculator plane_frame_calculator() {
    return {"plane_frame",
            "Linear analysis of any plane frame, with shear deformation",
            Form({{shear_deformation_input(), sections_input().required("column|beam"),
                   nodes_input().required("A|B|C|D"), members_input().required("AB|BC|DC")}}),
            {{{"largest_sway", FieldType::real}, "mm", "Largest horizontal displacement"},
             {{"largest_moment", FieldType::real}, "kNm", "Largest end moment"}},
            work_plane_frame};
}

} // namespace sitehazard
