#include "structures/bracing/bracing.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace sitehazard::bracing {
namespace {

constexpr double widest_spacing = 5;    // m
constexpr double furthest_wall = 200;   // mm from a line
constexpr double least_piles = 4;       // in each direction
constexpr double rounding_slack = 1e-9; // so that equality passes, as it does on paper
constexpr std::string_view subfloor_clause = "NZS 3604 section 5";

/// One of the two ways in which the lines run.
struct Way {
    std::string_view key;
    std::string_view piles_key;
    double wind;
    double earthquake;
    double line_length; ///< of the building, this way
    double spread;      ///< the other way, over which the lines are set out
};

/// Bracing units against each action.
struct Units {
    double wind = 0;
    double earthquake = 0;
};

double units_needed(double amount, double each) {
    return std::ceil(amount / each - rounding_slack);
}

double piles_for(const Sheet& sheet, Units demand) {
    return std::max(units_needed(demand.wind, sheet["pile_wind_rating"]),
                    units_needed(demand.earthquake, sheet["pile_earthquake_rating"]));
}

/// Records each check, and remembers those that fail.
class Checks {
public:
    void add(const Sheet& sheet, const Step& step, bool passes) {
        sheet.word(step, passes ? "pass" : "fail");
        if (!passes) {
            append_item(failures_,
                        sheet.name().empty() ? std::string(step.key) : fmt::format("{} ({})", step.key, sheet.name()),
                        ", ");
        }
    }
    [[nodiscard]] const std::string& failures() const { return failures_; }

private:
    std::string failures_;
};

bool covers(Units capacity, Units demand) {
    return capacity.wind + rounding_slack >= demand.wind && capacity.earthquake + rounding_slack >= demand.earthquake;
}

Units line_minimum(const Sheet& line, const Way& way, double length, double count) {
    const auto least = [&](double demand) { return std::max({100.0, 15 * length, 0.5 * demand / count}); };
    return {line.step({"wind_minimum", "Least for wind", "max(100, 15 x length, 0.5 x demand / lines)", "BU",
                       subfloor_clause},
                      least(way.wind)),
            line.step({"earthquake_minimum", "Least for earthquake", "max(100, 15 x length, 0.5 x demand / lines)",
                       "BU", subfloor_clause},
                      least(way.earthquake))};
}

double piles_on_line(const Sheet& line, Units minimum) {
    return line.step({"piles_needed", "Fewest piles on the line",
                      "the larger of each minimum over its rating, rounded up", "", "[D]"},
                     piles_for(line, minimum));
}

Units line_capacity(const Sheet& line) {
    Units sum{line["piles"] * line["pile_wind_rating"], line["piles"] * line["pile_earthquake_rating"]};
    for (const Sheet& element : line.rows("elements")) {
        sum.wind += element["amount"] * element["wind_rating"];
        sum.earthquake += element["amount"] * element["earthquake_rating"];
    }
    if (line["shared_piles"] > line["piles"]) {
        line.refuse("shared_piles", "is more than the line's piles. Give a number from 0 to {}.", line["piles"]);
    }
    if (line["shared_piles"] > 0) {
        line.warn("shared_piles", "A pile is assigned to two parts of the house. Count it in only one.");
    }
    return {
        line.step({"wind_capacity", "Capacity for wind", "sum of rating x amount", "BU", subfloor_clause}, sum.wind),
        line.step({"earthquake_capacity", "Capacity for earthquake", "sum of rating x amount", "BU", subfloor_clause},
                  sum.earthquake)};
}

void check_spacing(const Sheet& totals, const Way& way, const std::vector<Sheet>& lines, Checks& checks) {
    const Step check{"spacing_check", "Lines at most 5 m apart", "", "", subfloor_clause};
    if (std::none_of(lines.begin(), lines.end(), [](const Sheet& line) { return line.has("position"); })) {
        if (static_cast<double>(lines.size() - 1) < units_needed(way.spread, widest_spacing)) {
            checks.add(totals, check, false); // too few, wherever they stand
        } else {
            totals.word(check, "not checked");
            totals.outer().warn("spacing_unchecked",
                                "Some lines have no positions. Check that they are at most 5 m apart.");
        }
        return;
    }
    std::vector<double> positions{0, way.spread};
    for (const Sheet& line : lines) {
        if (line["position"] > way.spread) {
            line.refuse("position", "lies outside the building. Give a number from 0 to {} m.", way.spread);
        }
        positions.push_back(std::fmax(line["position"], 0));
    }
    std::sort(positions.begin(), positions.end());
    const double inset = std::max(positions[1], way.spread - positions[positions.size() - 2]);
    if (inset > furthest_wall / 1000 + rounding_slack) {
        totals.warn("edge_unbraced", "An outer wall has no bracing line within 200 mm. Set lines round the perimeter.");
    }
    double widest = 0;
    for (std::size_t i = 1; i < positions.size(); ++i) {
        widest = std::max(widest, positions[i] - positions[i - 1]);
    }
    widest = totals.step({"spacing", "Widest spacing", "between lines, or a line and the edge", "m", subfloor_clause},
                         widest);
    checks.add(totals, check, widest <= widest_spacing + rounding_slack);
}

/// A line on the plan, whose x runs along the ridge. Without a position, the lines are spread from edge to edge.
PlanDrawing::Line drawn_line(const Sheet& line, const Way& way, double length, double share_of_spread) {
    const double position = line.has("position") ? line["position"] : share_of_spread * way.spread;
    const double start = (way.line_length - length) / 2;
    const bool across = way.key == "across";
    const Point from = across ? Point{position, start} : Point{start, position};
    return {.name = std::string(line.name()),
            .from = from,
            .to = from + (across ? Point{0, length} : Point{length, 0}),
            .is_placed = line.has("position"),
            .piles = static_cast<std::size_t>(line["piles"])};
}

/// Gives the sum of the piles that the lines need.
double check_lines(const Sheet& sheet, const Way& way, Checks& checks, PlanDrawing& plan) {
    const std::vector<Sheet> lines = sheet.rows(way.key);
    if (lines.empty()) {
        sheet.refuse(way.key, "has no bracing line, and both directions need them. Add [[{}]].", way.key);
    }
    Units sum;
    double needed = 0;
    double piles = 0;
    bool has_elements = false;
    for (const Sheet& line : lines) {
        const double length = line.step({"length", "Length", "the building's, unless given", "m"}, way.line_length);
        const Units minimum = line_minimum(line, way, length, static_cast<double>(lines.size()));
        needed += piles_on_line(line, minimum);
        const Units capacity = line_capacity(line);
        checks.add(line, {"line_check", "Both minimums are met", "", "", subfloor_clause}, covers(capacity, minimum));
        if (!sheet.quiet()) {
            const auto last = static_cast<double>(lines.size() - 1);
            PlanDrawing::Line& drawn = plan.lines.emplace_back(
                drawn_line(line, way, length, last > 0 ? static_cast<double>(&line - lines.data()) / last : 0.5));
            drawn.label = fmt::format("{:.0f} / {:.0f}", capacity.wind, capacity.earthquake);
            drawn.fails = !covers(capacity, minimum);
        }
        sum = {sum.wind + capacity.wind, sum.earthquake + capacity.earthquake};
        piles += line["piles"];
        has_elements = has_elements || line.has("elements");
    }
    const Sheet totals = sheet.scope("directions", way.key);
    sum = {totals.step({"wind_capacity", "Capacity for wind", "sum over the lines", "BU", subfloor_clause}, sum.wind),
           totals.step({"earthquake_capacity", "Capacity for earthquake", "sum over the lines", "BU", subfloor_clause},
                       sum.earthquake)};
    checks.add(totals, {"capacity_check", "Each capacity meets its own demand", "", "", subfloor_clause},
               covers(sum, {way.wind, way.earthquake}));
    piles = totals.step({"piles", "Braced or anchor piles", "sum over the lines", "", subfloor_clause}, piles);
    if (piles > 0 || !has_elements) {
        checks.add(totals, {"pile_check", "At least four piles", "", "", subfloor_clause}, piles >= least_piles);
    }
    check_spacing(totals, way, lines, checks);
    const bool wind_governs = way.wind * sum.earthquake > way.earthquake * sum.wind;
    sheet.governs("{}{} {}: {:.0f} BU against a capacity of {:.0f}.", sheet.lead(),
                  wind_governs ? "Wind" : "Earthquake", way.key, wind_governs ? way.wind : way.earthquake,
                  wind_governs ? sum.wind : sum.earthquake);
    return needed;
}

/// The same sum for a subfloor that has not been set out yet.
double piles_on_fewest_lines(const Sheet& sheet, const Way& way) {
    const Sheet line = sheet.scope("least_layout", way.key);
    const double count =
        line.step({"lines", "Fewest lines", "one at each edge, and at most 5 m apart", "", "[D]", {1, 1000}},
                  units_needed(way.spread, widest_spacing) + 1);
    return count * piles_on_line(line, line_minimum(line, way, way.line_length, count));
}

void check_layout(const Sheet& sheet, Checks& checks) {
    sheet.heading("Layout");
    const double limit =
        sheet.step({"height_limit", "Greatest height on piles alone", "1.7 x width", "m", subfloor_clause},
                   1.7 * std::min(sheet["plan_width"], sheet["plan_length"]));
    // The height from the ground includes the subfloor, and so errs on the safe side.
    const double height = sheet.has("frame_height") ? sheet["frame_height"] : sheet["apex_height"];
    checks.add(sheet, {"height_check", "Within it, or on a continuous foundation wall", "", "", subfloor_clause},
               height <= limit + rounding_slack || sheet.flag("foundation_wall"));
    if (sheet.has("wall_offset")) {
        checks.add(sheet, {"wall_check", "Walls within 200 mm of a pile line", "", "", subfloor_clause},
                   sheet["wall_offset"] <= furthest_wall);
    } else {
        sheet.warn("walls_unchecked", "Check that braced and loadbearing walls lie within 200 mm of a pile line.");
    }
    sheet.note("Set the piles symmetrically round the perimeter, and near the corners where practical.");
}

void draw_lines(const Sheet& sheet, PlanDrawing plan) {
    plan.title = sheet.name().empty() ? "Plan of the bracing lines" : fmt::format("Bracing lines: {}", sheet.name());
    plan.caption =
        "The ridge runs from left to right. Each line shows its capacity in BU, for wind / earthquake, and is "
        "red and marked ✕ if below its minimum. Squares count its piles, and do not place them.";
    if (std::any_of(plan.lines.begin(), plan.lines.end(), [](const auto& line) { return !line.is_placed; })) {
        plan.caption += " A dashed line has no position, and is only sketched.";
    }
    sheet.draw(std::move(plan));
}

} // namespace

std::vector<Parameter> line_inputs() {
    const auto lines = [](const char* key, const char* meaning, const char* names, const char* piles) {
        return input::rows(
                   key, meaning, 200,
                   {input::whole("piles", "Braced or anchor piles on the line", {0, 1000}).or_else(0).example(piles),
                    input::number("length", "Length of the line; if absent, the building's", "m", {0.1, 200}),
                    input::number("position", "Distance from one edge of the building", "m", {0, 200}),
                    input::whole("shared_piles", "Those of its piles that another part counts too", {0, 1000})
                        .or_else(0),
                    input::rows(
                        "elements", "Other bracing on the line", 100,
                        {input::number("amount", "Their count, or their length in m", "", {0, 1000}).required("1"),
                         input::number("wind_rating", "Wind rating, each or per metre", "BU", {0, 1e4}).required("100"),
                         input::number("earthquake_rating", "Earthquake rating, each or per metre", "BU", {0, 1e4})
                             .required("100")})})
            .example(names);
    };
    return {lines("across", "Subfloor bracing lines that run across the ridge", "B|C|D|E", "2|2|2|2"),
            lines("along", "Subfloor bracing lines that run along the ridge", "M|N", "4|4")};
}

std::vector<Parameter> subfloor_inputs() {
    return {
        input::number("pile_wind_rating", "Rating of one pile for wind", "BU", {1, 1e4}).or_else(160),
        input::number("pile_earthquake_rating", "Rating of one pile for earthquake", "BU", {1, 1e4}).or_else(120),
        input::number("frame_height",
                      "From the underside of the lowest bottom plate to the top of the roof; if absent, apex_height",
                      "m", {1, 100}),
        input::flag("foundation_wall", "Whether the house stands on a continuous foundation wall"),
        input::number("wall_offset", "Greatest distance of a braced or loadbearing wall from a pile line", "mm",
                      {0, 1e4}),
    };
}

Braced check_subfloor(const Sheet& sheet, const Demand& demand) {
    const double length = sheet["plan_length"];
    const double width = sheet["plan_width"];
    const bool has_lines = sheet.has("across") || sheet.has("along");
    Checks checks;
    Braced braced{.demand = demand};
    PlanDrawing plan{.size = {length, width}, .lines_are = PlanDrawing::Lines::bracing};
    for (const Way& way : {Way{"across", "piles_across", demand.wind_across, demand.earthquake, width, length},
                           Way{"along", "piles_along", demand.wind_along, demand.earthquake, length, width}}) {
        sheet.heading(way.key == "across" ? "Bracing across the ridge" : "Bracing along the ridge");
        const double on_lines = has_lines ? check_lines(sheet, way, checks, plan) : piles_on_fewest_lines(sheet, way);
        braced.piles[way.key == "across" ? 0 : 1] =
            sheet.step({way.piles_key, "Fewest piles in all", "max(4, sum over the lines, each demand over its rating)",
                        "", "[D]"},
                       std::max({least_piles, on_lines, piles_for(sheet, {way.wind, way.earthquake})}));
    }
    if (!has_lines) {
        return braced;
    }
    draw_lines(sheet, std::move(plan));
    check_layout(sheet, checks);
    braced.outcome = checks.failures().empty() ? Outcome::pass : Outcome::fail;
    if (braced.outcome == Outcome::fail) {
        sheet.verdict("{}The subfloor bracing fails: {}.", sheet.lead(), checks.failures());
    } else if (sheet.name().empty()) {
        sheet.verdict("The subfloor bracing passes every check that was made.");
    }
    return braced;
}

} // namespace sitehazard::bracing
