#include "report/district/squares.hpp"

#include "model/geometry/geodesy.hpp"
#include "model/geometry/grid.hpp"
#include "report/style/wording.hpp"

namespace sitehazard {

bool Squares::sort_into_squares(const ResultTable& sites, double latitude) {
    constexpr std::size_t most_squares = 30'000;
    const Point metres = metres_per_degree(latitude);
    degrees_ = {side_ / metres.x, side_ / metres.y};
    std::map<std::pair<int, int>, std::uint32_t> places;
    squares_.clear();
    square_of_.assign(sites.size, std::nullopt);
    for (std::size_t row = 0; row < sites.size && squares_.size() <= most_squares; ++row) {
        if (const Point position = sites.position(row); is_finite(position)) {
            const std::pair key(cell_index(position.x / degrees_.x), cell_index(position.y / degrees_.y));
            const auto [place, is_new] = places.try_emplace(key, squares_.size());
            if (is_new) {
                squares_.push_back({{key.first * degrees_.x, key.second * degrees_.y}});
            }
            square_of_[row] = place->second;
            ++squares_[place->second].sites;
        }
    }
    return squares_.size() <= most_squares;
}

Squares::Squares(const ResultTable& sites, const std::vector<Theme>& themes) {
    Box area;
    for (std::size_t row = 0; row < sites.size; ++row) {
        if (const Point position = sites.position(row); is_finite(position)) {
            area.add(position);
        }
    }
    while (!sort_into_squares(sites, area.empty() ? 0 : area.centre().y)) {
        side_ *= 2;
    }
    for (Square& square : squares_) {
        square.name = counted(square.sites, "site");
        square.worst.assign(themes.size(), no_value);
    }
    table_.fields.push_back({"site_id"});
    for (std::size_t t = 0; t < themes.size(); ++t) {
        const Theme& theme = themes[t];
        const ResultColumn numbers(sites, theme.column);
        const bool is_distance = theme.column.ends_with("_distance");
        for (std::size_t row = 0; row < sites.size; ++row) {
            if (const std::optional<std::uint32_t> square = square_of_[row]) {
                double& worst = squares_[*square].worst[t];
                const double own = theme.classes.empty() ? numbers.number(row) : theme.codes[row];
                worst = is_distance ? std::fmin(worst, own) : std::fmax(worst, own);
            }
        }
        table_.fields.push_back({theme.column, theme.classes.empty() ? FieldType::real : FieldType::text});
    }
    table_.size = squares_.size();
    table_.cell = [this, &themes](std::size_t row, std::size_t column) -> Cell {
        if (column == 0) {
            return std::string_view(squares_[row].name);
        }
        const Theme& theme = themes[column - 1];
        const double worst = squares_[row].worst[column - 1];
        return theme.classes.empty() ? Cell(worst) : Cell(theme.class_name(static_cast<std::uint8_t>(worst)));
    };
    table_.position = [this](std::size_t row) { return squares_[row].corner + degrees_ * 0.5; };
    table_.outline = [this](std::size_t row) {
        const Point corner = squares_[row].corner;
        return Rings{corner,  corner + Point{degrees_.x, 0}, corner + degrees_, corner + Point{0, degrees_.y}, corner,
                     no_point};
    };
}

} // namespace sitehazard
