#include "survey/hills/table_ground.hpp"

#include "standards/wind/table_methods.hpp"

namespace sitehazard {

void TableGroundSurvey::add(std::size_t bearing, const Profile& profile, TableHill hill, bool gap) {
    found_.gap = found_.gap || gap;
    constexpr int rows_upwind = profile_side - static_cast<int>(two_rows / shortest_step);
    static_assert(station_distances[rows_upwind] == -two_rows);
    found_.fall = std::max(found_.fall, (profile.height[profile_side] - profile.height[rows_upwind]) / two_rows);

    const std::size_t half = bearing / (bearing_count / 2);
    hill.bearing = hill.part != HillPart::beyond ? bearing_step * static_cast<double>(bearing) : no_value;
    if (bearing % (bearing_count / 2) == 0) {
        first_[half] = hill;
    } else {
        pair(last_[half], hill);
    }
    last_[half] = hill;
}

TableGround TableGroundSurvey::finish() {
    pair(last_[0], first_[1]);
    pair(last_[1], first_[0]);
    return found_;
}

void TableGroundSurvey::pair(const TableHill& a, const TableHill& b) {
    if (a.part == HillPart::beyond || b.part == HillPart::beyond) {
        return;
    }
    if (const TableHill& lesser = outranks(a, b) ? b : a; outranks(lesser, found_.hill)) {
        found_.hill = lesser;
    }
}

} // namespace sitehazard
