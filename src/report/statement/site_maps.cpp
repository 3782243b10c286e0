#include "report/statement/site_maps.hpp"

#include "base/text.hpp"
#include "report/style/hillshade.hpp"
#include "report/style/isolines.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <array>

namespace sitehazard {
namespace {

constexpr Colour land_colour = from_rgb(0xf4f2ea);
constexpr Colour water_colour = from_rgb(0xbcd9ec);
constexpr Colour gap_colour = from_rgb(0xdcdcdc);
constexpr Colour contour_colour = from_rgb(0xb39770);
constexpr Colour building_colour = from_rgb(0xb9bec6);
constexpr Colour site_colour = from_rgb(0xc4261d);
constexpr TextStyle key_style{6.5, print_grey};
constexpr double key_height = 22;

/// 1 where the cover is as smooth as water, or else unknown on ground at the level of the sea. Its edge is blurred.
Patch water_of(const SiteWorking& working) {
    Patch sharp = working.cover.side > 0 ? working.cover : working.ground;
    const auto at = [](const Patch& patch, std::size_t i) {
        return i < patch.values.size() ? patch.values[i] : no_value;
    };
    for (std::size_t i = 0; i < sharp.values.size(); ++i) {
        const double category = at(working.cover, i);
        sharp.values[i] = (known(category) ? category <= 1 : at(working.ground, i) == 0) ? 1 : 0;
    }
    Patch water = sharp;
    for (int row = 1; row + 1 < sharp.side; ++row) {
        for (int i = row * sharp.side + 1; i < (row + 1) * sharp.side - 1; ++i) {
            const float* own = &sharp.values[i];
            water.values[i] = (2 * own[0] + own[-1] + own[1] + own[-sharp.side] + own[sharp.side]) / 6;
        }
    }
    return water;
}

/// A shadow, as from a sun in the north-west, to lay over the land.
Bitmap shadow_of(const Patch& ground) {
    constexpr double darkest = 130;
    Grid<float> heights({0, 0, ground.side, ground.side}, no_cell);
    heights.cells = ground.values;
    Bitmap shadow{ground.side, ground.side};
    for (const float light : hillshade(heights, ground.step).cells) {
        shadow.pixels.push_back(light < 1 ? static_cast<std::uint32_t>(darkest * std::tanh(1.5 * (1 - light))) << 24U
                                          : 0);
    }
    return shadow;
}

/// One framed map, with north up.
class MapPanel {
public:
    /// `scale` is in points to a metre, and `centre` in metres from the position assessed.
    MapPanel(PdfCanvas& canvas, const Box& frame, Point centre, double scale)
        : canvas_(&canvas), frame_(frame), scale_(scale), to_page_{{}, {scale, 0}, {0, -scale}} {
        to_page_.origin = frame.centre() - to_page_.offset(centre);
        area_ = Box{centre, centre}.grown((frame.max - frame.min) * (0.5 / scale));
        canvas.clip(frame);
        canvas.fill(frame, land_colour);
    }

    [[nodiscard]] const Box& area() const { return area_; }
    void explain(const std::string& words) { append_item(key_, words, " "); }

    void shade(const Patch& ground) {
        const double reach = ground.step * ground.side / 2;
        canvas_->paint(shadow_of(ground), {to_page_({-reach, reach}), to_page_({reach, -reach})});
    }

    /// Level ground and ground without heights would otherwise look alike.
    void add_gaps(Patch ground) {
        std::ranges::transform(ground.values, ground.values.begin(),
                               [](float height) { return known(height) ? 0.F : 1.F; });
        if (const Rings rings = region_above(ground, 0.5, area_); !rings.empty()) {
            canvas_->fill(on_page(rings), gap_colour);
            explain("Grey: no levels.");
        }
    }

    /// They are no closer than a model with cells of this size can support.
    void add_contours(const Patch& ground, double cell) {
        constexpr double most_lines = 6;
        const Range range = range_within(ground, area_);
        if (!(range.max - range.min > 1)) {
            return;
        }
        const double step = round_step_below(std::max({1.0, cell / 6, (range.max - range.min) / most_lines}));
        if ((std::floor(range.min / step) + 1) * step >= range.max) {
            return;
        }
        for (int i = 1; (std::floor(range.min / step) + i) * step < range.max; ++i) {
            canvas_->stroke(on_page(isoline(ground, (std::floor(range.min / step) + i) * step, area_)), contour_colour,
                            0.35);
        }
        explain(fmt::format("Contours every {}\u00a0m.", step));
    }

    void add_water(const Patch& water) {
        if (const Rings rings = region_above(water, 0.45, area_); !rings.empty()) {
            canvas_->fill(on_page(rings), water_colour);
            explain("Blue: water or sand.");
        }
    }

    void add_buildings(const std::vector<NearbyBuilding>& buildings) {
        for (const NearbyBuilding& building : buildings) {
            if (bounds(building.outline).meets(area_)) {
                const Rings outline = on_page(building.outline);
                canvas_->fill(outline, building.shelter == Shelter::own ? from_rgb(0x6d7683) : building_colour);
                canvas_->stroke(outline, from_rgb(0x7d8590), 0.3);
            }
        }
    }

    void add_site(const Rings& parcel) {
        canvas_->fill(on_page(parcel), site_colour, 0.1);
        canvas_->stroke(on_page(parcel), site_colour, 1.1);
        canvas_->disc(to_page_({}), 3.6, print_white);
        canvas_->disc(to_page_({}), 2.5, site_colour);
    }

    /// Adds the scale, north and the key.
    void finish(const std::string& name) {
        const double metres = round_step_below((frame_.max.x - frame_.min.x) * 0.33 / scale_);
        const Point start{frame_.min.x + 6, frame_.max.y - 5};
        const Point end = start + Point{metres * scale_, 0};
        const std::string words = metres < 1000 ? fmt::format("{} m", metres) : fmt::format("{} km", metres / 1000);
        const double width = canvas_->measure({"", words}, 50, key_style).x;
        canvas_->fill(Box{start - Point{6, 8}, end + Point{width + 7, 5}}, print_white, 0.85);
        canvas_->stroke(std::array{start - Point{0, 4}, start, end, end - Point{0, 4}}, print_ink, 0.7);
        canvas_->write({"", words}, end + Point{3, -6.5}, 50, {key_style.size});

        const Point tip{frame_.max.x - 10, frame_.min.y + 4};
        canvas_->fill(Box{tip - Point{7, 4}, tip + Point{10, 21}}, print_white, 0.85);
        canvas_->fill(std::array{tip, tip + Point{3.5, 11}, tip + Point{0, 8.5}, tip + Point{-3.5, 11}}, print_ink);
        canvas_->write({"N"}, tip + Point{-10, 11}, 20, {key_style.size, print_ink, Align::centre});
        canvas_->unclip();
        canvas_->frame(frame_, from_rgb(0x9aa3ad), 0.5);
        canvas_->write({name, key_}, {frame_.min.x, frame_.max.y + 2}, frame_.max.x - frame_.min.x, key_style);
    }

private:
    [[nodiscard]] Rings on_page(Rings points) const {
        std::transform(points.begin(), points.end(), points.begin(), to_page_);
        return points;
    }

    PdfCanvas* canvas_;
    Box frame_;
    double scale_;
    Affine to_page_;
    Box area_;
    std::string key_;
};

void draw_plan(PdfCanvas& canvas, const SiteWorking& working, const Patch& water, const Box& frame) {
    constexpr double least_reach = 42; // m. The buildings of a working go this far and more
    Box shown = bounds(working.parcel);
    shown.add(Point{});
    const Point span = (shown.max - shown.min) * 1.25;
    const Point size = frame.max - frame.min;
    const double scale = 1 / std::max({2 * least_reach / std::min(size.x, size.y), span.x / size.x, span.y / size.y});
    MapPanel map(canvas, frame, shown.centre(), scale);
    map.explain(working.parcel.empty() ? "The dot is the point assessed." : "The boundary, and the point assessed.");
    map.add_gaps(working.ground);
    map.add_contours(working.ground, working.result.elevation_cell);
    map.add_water(water);
    map.add_buildings(working.buildings);
    if (!working.buildings.empty() && length(span) > 4 * least_reach) {
        map.explain("Near buildings only.");
    }
    map.add_site(working.parcel);
    map.finish("The site.");
}

void draw_surroundings(PdfCanvas& canvas, const SiteWorking& working, const Patch& water, const Box& frame) {
    const Point size = frame.max - frame.min;
    MapPanel map(canvas, frame, {}, std::max(size.x, size.y) / (working.ground.step * (working.ground.side - 3)));
    map.shade(working.ground);
    map.add_gaps(working.ground);
    map.add_contours(working.ground, working.result.elevation_cell);
    map.add_water(water);
    map.add_site(working.parcel);
    map.finish("The land round it.");
}

} // namespace

void draw_site_maps(PdfCanvas& canvas, const SiteWorking& working, const Box& space) {
    constexpr double least_for_two = 230;
    const Patch water = water_of(working);
    const Point size = space.max - space.min;
    if (size.y < least_for_two || working.ground.side == 0) {
        const double height = std::min(size.y - key_height, 1.3 * size.x);
        draw_plan(canvas, working, water, {space.min, space.min + Point{size.x, height}});
        return;
    }
    const double both = std::min(size.y - 2 * key_height, 2 * size.x);
    const Box upper{space.min, space.min + Point{size.x, 0.54 * both}};
    const Point below{space.min.x, upper.max.y + key_height + 2};
    draw_plan(canvas, working, water, upper);
    draw_surroundings(canvas, working, water, {below, below + Point{size.x, 0.46 * both}});
}

} // namespace sitehazard
