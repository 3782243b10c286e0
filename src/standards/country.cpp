#include "standards/country.hpp"

#include <array>

namespace sitehazard {
namespace {

// Outlines drawn through open water, so that they hold every coastal site and no other country's land.
constexpr std::array<Point, 15> australia{{{111, -21},
                                           {121, -13.5},
                                           {129, -10.5},
                                           {141, -10.3},
                                           {142.1, -9.22},
                                           {142.85, -9.35},
                                           {143.3, -9.3},
                                           {144.5, -9.6},
                                           {146.5, -14},
                                           {155, -24},
                                           {155, -32},
                                           {149.5, -44.5},
                                           {143, -44.5},
                                           {113, -36},
                                           {111, -21}}};

constexpr std::array<Box, 6> australian_islands{{{{105.3, -10.8}, {106.0, -10.2}},   // Christmas
                                                 {{96.6, -12.4}, {97.1, -11.6}},     // Cocos
                                                 {{167.7, -29.3}, {168.2, -28.8}},   // Norfolk
                                                 {{158.8, -31.9}, {159.5, -31.3}},   // Lord Howe
                                                 {{72.3, -53.4}, {74.1, -52.7}},     // Heard
                                                 {{158.5, -55.3}, {159.2, -54.2}}}}; // Macquarie

constexpr std::array<Box, 4> new_zealand{{{{165.5, -48.3}, {179.9, -33.8}},
                                          {{-177.2, -44.6}, {-175.6, -43.3}},   // Chatham
                                          {{165.5, -53.0}, {179.9, -48.3}},     // subantarctic
                                          {{-179.2, -31.6}, {-177.6, -29.0}}}}; // Kermadec

bool any_holds(std::span<const Box> boxes, Point position) {
    return std::any_of(boxes.begin(), boxes.end(), [position](const Box& box) { return box.contains(position); });
}

} // namespace

Country country_at(Point position) {
    if (any_holds(new_zealand, position)) {
        return Country::new_zealand;
    }
    return contains(australia, position) || any_holds(australian_islands, position) ? Country::australia
                                                                                    : Country::none;
}

bool in_tasmania(Point position) {
    return Box{{143, -44.5}, {149.5, -39.2}}.contains(position);
}

bool in_western_australia(Point position) {
    return position.x < 129 && contains(australia, position);
}

} // namespace sitehazard
