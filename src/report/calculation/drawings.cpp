#include "report/calculation/drawings.hpp"

#include "base/text.hpp"
#include "report/html/figure.hpp"
#include "report/style/wording.hpp"
#include "structures/framework/calculation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

constexpr double drawing_width = 400; // so that its text can be read on a phone

/// A figure with a box of metres fitted into it, to one scale both ways.
class Draught {
public:
    Draught(const Box& metres, Point margin, double tallest, std::string description)
        : scale_(std::min((drawing_width - 2 * margin.x) / std::max(metres.max.x - metres.min.x, 1e-6),
                          tallest / std::max(metres.max.y - metres.min.y, 1e-6))),
          centre_(metres.centre()),
          figure_({drawing_width, std::ceil((metres.max.y - metres.min.y) * scale_ + 2 * margin.y)},
                  std::move(description)) {}

    [[nodiscard]] Point operator()(Point metres) const {
        return figure_.size() * 0.5 + Point{metres.x - centre_.x, centre_.y - metres.y} * scale_;
    }
    Figure& figure() { return figure_; }

    /// Writes a label at the first of some places where it covers no other. Returns whether there was one.
    bool label(std::string_view style, std::initializer_list<Point> places, std::string_view text,
               bool upright = false) {
        const auto letters = std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
        const double reach = 3.3 * static_cast<double>(letters) + 1;
        const Point half = upright ? Point{6, reach} : Point{reach, 6};
        for (Point at : places) {
            at.x = std::max(half.x, std::min(at.x, drawing_width - half.x));
            const Box box{at - half, at + half};
            if (std::none_of(taken_.begin(), taken_.end(), [&box](const Box& other) { return other.meets(box); })) {
                taken_.push_back(box);
                if (upright) {
                    figure_.upright_label(style, at, text);
                } else {
                    figure_.label(style, at, text);
                }
                return true;
            }
        }
        return false;
    }

    /// The width below the box, and the height to its right.
    void add_dimensions(const Box& metres, double offset) {
        const Point low = (*this)(metres.min);
        const Point high = (*this)(metres.max);
        if (const double y = low.y + offset; metres.max.x > metres.min.x) {
            figure_.draw("axis", svg::dimension({low.x, y}, {high.x, y}));
            label("small", {{(low.x + high.x) / 2, y + 9}}, short_number(metres.max.x - metres.min.x) + " m");
        }
        if (const double x = high.x + offset; metres.max.y > metres.min.y) {
            figure_.draw("axis", svg::dimension({x, high.y}, {x, low.y}));
            label("small", {{x + 9, (low.y + high.y) / 2}}, short_number(metres.max.y - metres.min.y) + " m", true);
        }
    }

private:
    double scale_;
    Point centre_;
    Figure figure_;
    std::vector<Box> taken_;
};

std::string drawn_name(const std::string& name) {
    const std::string_view start = first_bytes(name, 16);
    return start.size() < name.size() ? std::string(start) + "…" : name;
}

std::string support_path(FrameSupport support, Point at) {
    if (support == FrameSupport::free) {
        return {};
    }
    std::string path;
    if (support != FrameSupport::fixed) {
        path = svg::rings(std::array{at, at + Point{-6, 9}, at + Point{6, 9}});
        at.y += support == FrameSupport::roller ? 13 : 9;
    }
    path += svg::line(at - Point{10, 0}, at + Point{10, 0});
    for (int x = -8; x <= 8; x += 4) {
        path += svg::line(at + Point{x + 2.0, 0}, at + Point{x - 2.0, 5});
    }
    return path;
}

void draw_node_load(Draught& draught, const FrameDrawing::Node& node) {
    const Point at = draught(node.at);
    if (const double size = length(node.force); size > 0) {
        const Point way = Point{node.force.x, -node.force.y} * (1 / size);
        const Point side{-3 * way.y, 3 * way.x};
        const Point tip = at - way * 3;
        const Point tail = at - way * 48;
        draught.figure().draw("load", svg::line(tail, tip) +
                                          svg::rings(std::array{tip, tip - way * 8 + side, tip - way * 8 - side}));
        draught.label("site-name halo", {tail + Point{0, -10}, tail + Point{0, 10}}, rounded(size, "kN") + " kN");
    }
    if (node.moment != 0) {
        draught.label("site-name halo", {at + Point{0, -24}, at + Point{0, 24}},
                      fmt::format("{} {} kNm", node.moment > 0 ? "↻" : "↺", rounded(std::abs(node.moment), "kNm")));
    }
}

/// One end of a member's moment diagram, in the figure's units.
struct MomentEnd {
    std::size_t node;
    double moment;
    Point tip;
    Point outward;
    Point inward; ///< along the member
};

std::vector<MomentEnd> draw_moments(Draught& draught, const FrameDrawing& frame) {
    double peak = 1e-6;
    double shortest = infinity;
    for (const FrameDrawing::Member& member : frame.members) {
        peak = std::max({peak, std::abs(member.moment_from), std::abs(member.moment_to)});
        shortest =
            std::min(shortest, length(draught(frame.nodes[member.to].at) - draught(frame.nodes[member.from].at)));
    }
    const double scale = std::clamp(0.35 * shortest, 6.0, 34.0) / peak;
    std::vector<MomentEnd> ends;
    std::string members;
    for (const auto& [first, second, moment_from, moment_to] : frame.members) {
        const Point from = draught(frame.nodes[first].at);
        const Point to = draught(frame.nodes[second].at);
        const Point way = (to - from) * (1 / length(to - from));
        const Point right{-way.y, way.x}; // y runs down the figure
        const Point start = from + right * (moment_from * scale);
        const Point end = to + right * (moment_to * scale);
        draught.figure().draw("moment", svg::rings(std::array{from, start, end, to}), {},
                              fmt::format("{} to {}: {} and {} kNm", frame.nodes[first].name, frame.nodes[second].name,
                                          rounded(std::abs(moment_from), "kNm"), rounded(std::abs(moment_to), "kNm")));
        members += svg::line(from, to);
        ends.push_back({first, std::abs(moment_from), start, right * std::copysign(1.0, moment_from), way});
        ends.push_back({second, std::abs(moment_to), end, right * std::copysign(1.0, moment_to), way * -1});
    }
    draught.figure().draw("member", members);
    std::erase_if(ends, [peak](const MomentEnd& end) { return end.moment < 1e-3 * peak; });
    std::stable_sort(ends.begin(), ends.end(), [](const auto& a, const auto& b) { return a.moment > b.moment; });
    // Two members that meet at a knee have one moment.
    const auto same = [peak](const auto& a, const auto& b) {
        return a.node == b.node && a.moment - b.moment < 1e-9 * peak;
    };
    ends.erase(std::unique(ends.begin(), ends.end(), same), ends.end());
    return ends;
}

View view_of_drawing(const FrameDrawing& frame) {
    constexpr std::size_t most_labels = 24;
    Box box;
    for (const FrameDrawing::Node& node : frame.nodes) {
        box.add(node.at);
    }
    Draught draught(box, {72, 56}, 400, frame.title + ", with its loads and bending moments");
    const std::vector<MomentEnd> ends = draw_moments(draught, frame);
    for (const FrameDrawing::Node& node : frame.nodes) {
        draught.figure().draw("support", support_path(node.support, draught(node.at)));
        draw_node_load(draught, node);
    }
    draught.add_dimensions(box, 40);
    bool all_shown = ends.size() <= most_labels;
    for (const MomentEnd& end : std::span(ends).first(std::min(ends.size(), most_labels))) {
        const Point at = end.tip + Point{15 * end.outward.x + 14 * end.inward.x, 8 * end.outward.y + 9 * end.inward.y};
        all_shown = draught.label("measure halo", {at, at + end.inward * 13, at + end.inward * 26},
                                  rounded(end.moment, "kNm")) &&
                    all_shown;
    }
    for (std::size_t i = 0; frame.nodes.size() <= most_labels && i < frame.nodes.size(); ++i) {
        const Point at = draught(frame.nodes[i].at);
        const double side = at.x > drawing_width / 2 ? 13 : -13;
        const double below = frame.nodes[i].support == FrameSupport::free ? -9 : 22;
        draught.label("small halo", {at + Point{side, below}, at + Point{-side, below}},
                      drawn_name(frame.nodes[i].name));
    }
    return {
        {"title", frame.title},
        {"figure", draught.figure().view()},
        {"caption", fmt::format("Bending moments in kNm, drawn on the side that is in tension.{}",
                                all_shown ? "" : " The largest are marked, and the table of members has them all.")}};
}

void draw_piles(Draught& draught, const PlanDrawing::Line& line) {
    constexpr std::size_t most_drawn = 40;
    std::string path;
    for (std::size_t i = 0; line.piles <= most_drawn && i < line.piles; ++i) {
        // Clear of the ends, where they would be taken for those of a line that crosses.
        const double share = (static_cast<double>(i) + 0.5) / static_cast<double>(line.piles);
        path += svg::rectangle(draught(line.from + (line.to - line.from) * share) - Point{3, 3}, {6, 6});
    }
    draught.figure().draw(line.fails ? "pile fails" : "pile", path);
}

bool label_plan_line(Draught& draught, const PlanDrawing& plan, const PlanDrawing::Line& line) {
    const bool upright = line.from.x == line.to.x;
    const Point middle = (line.from + line.to) * 0.5;
    const double outward = (upright ? middle.x > plan.size.x / 2 : middle.y < plan.size.y / 2) ? 12 : -12;
    const Point side = upright ? Point{outward, 0} : Point{0, outward};
    const Point at = draught(middle);
    const Point shift = (draught(line.to) - at) * 0.55;
    return draught.label(
        line.fails ? "strong halo fails" : "halo",
        {at + side, at - side, at + side + shift, at + side - shift, at - side + shift, at - side - shift},
        fmt::format("{}{}: {}", line.fails ? "✕ " : "", drawn_name(line.name), line.label), upright);
}

View view_of_drawing(const PlanDrawing& plan) {
    const Box floor{{0, 0}, plan.size};
    Box box = floor;
    for (const PlanDrawing::Line& line : plan.lines) {
        box.add(line.from);
        box.add(line.to);
    }
    Draught draught(box, {48, 48}, 360, plan.title);
    Figure& figure = draught.figure();
    const Point corner = draught({0, plan.size.y});
    figure.draw("floor", svg::rectangle(corner, draught({plan.size.x, 0}) - corner));
    for (const PlanDrawing::Line& line : plan.lines) {
        figure.draw(fmt::format("{}{}{}", plan.lines_are == PlanDrawing::Lines::walls ? "wall" : "bracing",
                                line.is_placed ? "" : " sketched", line.fails ? " fails" : ""),
                    svg::line(draught(line.from), draught(line.to)), {}, line.name + ": " + line.label);
        draw_piles(draught, line);
    }
    draught.add_dimensions(floor, 30);
    // Those that fail come first, so that they always find room.
    std::vector<PlanDrawing::Line> lines = plan.lines;
    std::stable_partition(lines.begin(), lines.end(), [](const PlanDrawing::Line& line) { return line.fails; });
    bool all_shown = true;
    for (const PlanDrawing::Line& line : lines) {
        all_shown = label_plan_line(draught, plan, line) && all_shown;
    }
    for (const auto& [name, metres] : plan.centres) {
        const Point at = draught(metres);
        figure.draw(&name == &plan.centres.front().name ? "crest" : "toe", svg::circle(at, 4), {}, name);
        draught.label("measure halo", {at + Point{0, -12}, at + Point{0, 12}, at + Point{32, 0}}, name);
    }
    return {{"title", plan.title},
            {"figure", figure.view()},
            {"caption", plan.caption + (all_shown ? "" : " Some have no room for a label: see the tables.")}};
}

} // namespace

View drawing_view(const Drawing& drawing) {
    return std::visit([](const auto& one) { return view_of_drawing(one); }, drawing);
}

} // namespace sitehazard
