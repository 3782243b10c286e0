#pragma once

#include "model/geometry/geometry.hpp"
#include "report/html/view.hpp"

#include <cstdint>
#include <functional>

namespace sitehazard {

/// The path data of SVG shapes, in a figure's own units with y downwards. They can be joined with +.
namespace svg {

/// A line through the points, broken at each no_point.
std::string line(std::span<const Point> points);
std::string line(Point from, Point to);
/// A level or upright dimension line, with a tick across each end.
std::string dimension(Point from, Point to);
/// A line with each part closed.
std::string rings(std::span<const Point> points);
std::string rectangle(Point corner, Point size);
std::string circle(Point centre, double radius);
/// The part of a ring that lies in one direction's 45 degree sector, less `gap` degrees each side. North is up.
std::string sector(Point centre, double inner, double outer, std::size_t direction, double gap = 0);

/// The point so far from a centre on a bearing in degrees.
Point polar(Point centre, double radius, double bearing);

} // namespace svg

enum class Anchor : std::uint8_t { start, middle, end };

/// A drawing for the partial `figure`. Styles are classes of figures.css, and later marks lie over earlier ones.
class Figure {
public:
    /// `description` is what a screen reader says.
    Figure(Point size, std::string description) : size_(size), description_(std::move(description)) {}

    /// `tip` shows when the pointer rests on the shape.
    void draw(std::string_view style, std::string path, std::string_view fill = {}, std::string_view tip = {});
    /// The text is in notation(), and is centred on the point's height.
    void label(std::string_view style, Point at, std::string_view text, Anchor anchor = Anchor::middle);

    /// The same, reading upwards.
    void upright_label(std::string_view style, Point at, std::string_view text);

    /// A bar of a round length in the lower left corner, and a north arrow in the upper right.
    void add_scale_and_north(double units_per_metre);
    /// The eight directions' names round a centre.
    void add_compass(Point centre, double radius);
    /// The mark that stands for the site in every figure.
    void add_site(Point at);

    [[nodiscard]] Point size() const { return size_; }
    [[nodiscard]] View view() const;

private:
    static View text_mark(std::string_view style, Point at, std::string_view text, Anchor anchor);

    Point size_;
    std::string description_;
    View marks_;
};

/// A figure as wide as the page is drawn again for a phone, where its text would shrink past reading.
enum class Screen : std::uint8_t { wide, narrow };
inline double width_of(Screen screen) {
    return screen == Screen::wide ? 860 : 360;
}

/// Both, for the partial `figure`, which shows the one that suits. Empty if `draw` gives nothing.
View for_both_screens(const std::function<View(Screen)>& draw);

/// The multiples of a round step within a range: at most one more than `most`.
std::vector<double> round_values(Range range, int most);

/// Maps values onto a rectangle of a figure, with y upwards.
struct Plot {
    Box frame;
    Range x;
    Range y;

    [[nodiscard]] Point operator()(Point value) const;
    /// Level grid lines, and numbers along both axes.
    void draw_axes(Figure& figure, int x_ticks, int y_ticks) const;
};

} // namespace sitehazard
