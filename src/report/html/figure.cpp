#include "report/html/figure.hpp"

#include "model/geometry/direction.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

std::string path_point(Point p) {
    return fmt::format("{:.1f} {:.1f}", p.x, p.y);
}

std::string path_through(std::span<const Point> points, std::string_view ending) {
    std::string path;
    bool drawing = false;
    for (const Point p : points) {
        if (is_finite(p)) {
            (path += drawing ? 'L' : 'M') += path_point(p);
        } else if (drawing) {
            path += ending;
        }
        drawing = is_finite(p);
    }
    return path.append(drawing ? ending : "");
}

} // namespace

namespace svg {

std::string line(std::span<const Point> points) {
    return path_through(points, "");
}

std::string line(Point from, Point to) {
    return line(std::array{from, to});
}

std::string dimension(Point from, Point to) {
    const Point tick = from.x == to.x ? Point{3.5, 0} : Point{0, 3.5};
    return line(from, to) + line(from - tick, from + tick) + line(to - tick, to + tick);
}

std::string rings(std::span<const Point> points) {
    return path_through(points, "Z");
}

std::string rectangle(Point corner, Point size) {
    return fmt::format("M{}h{:.1f}v{:.1f}h{:.1f}Z", path_point(corner), size.x, size.y, -size.x);
}

std::string circle(Point centre, double radius) {
    return fmt::format("M{0}a{1:.1f} {1:.1f} 0 1 0 {2:.1f} 0a{1:.1f} {1:.1f} 0 1 0 -{2:.1f} 0Z",
                       path_point(centre - Point{radius, 0}), std::floor(radius * 10) / 10, 2 * radius);
}

Point polar(Point centre, double radius, double bearing) {
    const Point unit = towards(bearing);
    return centre + Point{unit.x, -unit.y} * radius;
}

std::string sector(Point centre, double inner, double outer, std::size_t direction, double gap) {
    const double first = 45.0 * static_cast<double>(direction) - 22.5 + gap;
    const double last = first + 45 - 2 * gap;
    const auto corner = [centre](double radius, double bearing) { return path_point(polar(centre, radius, bearing)); };
    return fmt::format("M{0}L{1}A{4:.1f} {4:.1f} 0 0 1 {2}L{3}A{5:.1f} {5:.1f} 0 0 0 {0}Z", corner(inner, first),
                       corner(outer, first), corner(outer, last), corner(inner, last), outer, inner);
}

} // namespace svg

void Figure::draw(std::string_view style, std::string path, std::string_view fill, std::string_view tip) {
    if (!path.empty()) {
        marks_.add({{"path", std::move(path)}, {"style", style}, {"fill", fill}, {"tip", tip}});
    }
}

View Figure::text_mark(std::string_view style, Point at, std::string_view text, Anchor anchor) {
    constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
    constexpr double half_a_capital = 4;
    return {{"path", false},
            {"style", style},
            {"x", fmt::format("{:.1f}", at.x)},
            {"y", fmt::format("{:.1f}", at.y + half_a_capital)},
            {"anchor", anchors[static_cast<std::size_t>(anchor)]},
            {"runs", notation(text)}};
}

void Figure::label(std::string_view style, Point at, std::string_view text, Anchor anchor) {
    marks_.add(text_mark(style, at, text, anchor));
}

void Figure::upright_label(std::string_view style, Point at, std::string_view text) {
    marks_.add(text_mark(style, at, text, Anchor::middle).set("pivot", path_point(at)));
}

void Figure::add_scale_and_north(double units_per_metre) {
    const double metres = round_step(size_.x / 12 / units_per_metre);
    const Point start{12, size_.y - 12};
    const Point end = start + Point{metres * units_per_metre, 0};
    draw("ink", svg::line(std::array{start - Point{0, 4}, start, end, end - Point{0, 4}}));
    label("small halo", start + Point{0, -13},
          metres < 1000 ? fmt::format("{:g} m", metres) : fmt::format("{:g} km", metres / 1000), Anchor::start);
    const Point tip{size_.x - 16, 10};
    draw("solid", svg::rings(std::array{tip, tip + Point{4.5, 14}, tip + Point{0, 10.5}, tip + Point{-4.5, 14}}));
    label("small halo", tip + Point{0, 22}, "N");
}

void Figure::add_compass(Point centre, double radius) {
    for (std::size_t d = 0; d < direction_count; ++d) {
        label("strong halo", svg::polar(centre, radius, 45.0 * static_cast<double>(d)), direction_names[d]);
    }
}

void Figure::add_site(Point at) {
    draw("site", svg::circle(at, 4.5), {}, "The site");
}

View Figure::view() const {
    return {{"width", fmt::format("{:g}", size_.x)},
            {"height", fmt::format("{:g}", size_.y)},
            {"description", description_},
            {"marks", marks_}};
}

View for_both_screens(const std::function<View(Screen)>& draw) {
    View wide = draw(Screen::wide);
    return wide.empty() ? wide : wide.set("narrow", draw(Screen::narrow));
}

std::vector<double> round_values(Range range, int most) {
    std::vector<double> values;
    if (!(range.max > range.min) || !std::isfinite(range.max - range.min)) {
        return values;
    }
    const double step = round_step((range.max - range.min) / most);
    const double first = std::ceil(range.min / step - 1e-9);
    for (int i = 0; i <= most && (first + i) * step <= range.max + step * 1e-9; ++i) {
        values.push_back((first + i) * step);
    }
    return values;
}

Point Plot::operator()(Point value) const {
    return {frame.min.x + (value.x - x.min) / (x.max - x.min) * (frame.max.x - frame.min.x),
            frame.max.y - (value.y - y.min) / (y.max - y.min) * (frame.max.y - frame.min.y)};
}

void Plot::draw_axes(Figure& figure, int x_ticks, int y_ticks) const {
    std::string grid;
    for (const double value : round_values(y, y_ticks)) {
        const Point left = (*this)({x.min, value});
        grid += svg::line(left, {frame.max.x, left.y});
        figure.label("small", left - Point{6, 0}, short_number(value), Anchor::end);
    }
    figure.draw("grid", grid);
    std::string axis = svg::line({frame.min.x, frame.max.y}, frame.max);
    for (const double value : round_values(x, x_ticks)) {
        const Point foot = (*this)({value, y.min});
        axis += svg::line(foot, foot + Point{0, 4});
        figure.label("small", foot + Point{0, 13}, short_number(value));
    }
    figure.draw("axis", axis);
}

} // namespace sitehazard
