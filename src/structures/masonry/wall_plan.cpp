#include "structures/masonry/masonry.hpp"

#include <algorithm>
#include <map>

namespace sitehazard {
namespace {

/// The walls without a start that stand on one line, which are spread along it in their order.
struct WallRun {
    double length = 0;
    double count = 0;
    double reached = 0;
};

} // namespace

void draw_walls(const Sheet& sheet, const WallDemands& demands, const std::vector<WallMark>& marks,
                std::string_view legend) {
    if (sheet.quiet() || sheet.incomplete()) {
        return;
    }
    const std::vector<Sheet> walls = sheet.rows("walls");
    const auto is_placed = [](const Sheet& wall) { return wall.has("direction") && wall.has("position"); };
    if (!sheet.has("plan_x") || !sheet.has("plan_y") || !std::all_of(walls.begin(), walls.end(), is_placed)) {
        sheet.note("No plan is drawn. That needs plan_x, plan_y, and each wall's direction and position.");
        return;
    }
    const auto line_of = [](const Sheet& wall) { return std::pair(wall.is("direction", "x"), wall["position"]); };
    std::map<std::pair<bool, double>, WallRun> runs;
    for (const Sheet& wall : walls) {
        if (!wall.has("start")) {
            runs[line_of(wall)].length += wall["length"];
            ++runs[line_of(wall)].count;
        }
    }
    PlanDrawing plan{"Plan of the walls", std::string(legend), {sheet["plan_x"], sheet["plan_y"]}};
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const auto [in_x, position] = line_of(walls[i]);
        const double length = walls[i]["length"];
        double start = walls[i].optional("start");
        if (!known(start)) {
            WallRun& run = runs[line_of(walls[i])];
            const double gap = ((in_x ? plan.size.x : plan.size.y) - run.length) / (run.count + 1);
            start = run.reached + gap;
            run.reached = start + length;
        }
        const Point from = in_x ? Point{start, position} : Point{position, start};
        plan.lines.push_back({std::string(walls[i].name()), from, from + (in_x ? Point{length, 0} : Point{0, length}),
                              marks[i].label, marks[i].fails});
    }
    plan.caption += " The x axis runs to the right.";
    plan.caption += runs.empty() ? "" : " Walls without a start are spread evenly along their line.";
    if (is_finite(demands.mass)) {
        plan.caption += " The dots are the centres of mass and of rigidity.";
        plan.centres = {{"Mass", demands.mass}, {"Rigidity", demands.rigidity}};
    }
    sheet.draw(std::move(plan));
}

} // namespace sitehazard
