#include "job/tables/cells.hpp"

#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "model/geometry/lines.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

using PathLine = std::vector<Point>;

std::vector<PathLine> lines_of_path(const std::string& path) {
    std::vector<PathLine> lines(1);
    for (const Point point : parse_path(path)) {
        if (is_finite(point)) {
            lines.back().push_back(point);
        } else {
            lines.emplace_back();
        }
    }
    std::erase_if(lines, [](const PathLine& line) { return line.empty(); });
    return lines;
}

bool are_closed(const std::vector<PathLine>& lines) {
    return std::ranges::all_of(lines,
                               [](const PathLine& line) { return line.size() > 3 && line.front() == line.back(); });
}

std::string line_text(const PathLine& line, std::string_view between) {
    constexpr double decimals = 1e7;
    std::string text;
    for (const Point point : line) {
        append_item(
            text,
            fmt::format("{} {}", std::round(point.x * decimals) / decimals, std::round(point.y * decimals) / decimals),
            between);
    }
    return text;
}

std::string path_text(const std::vector<PathLine>& lines) {
    std::string text;
    for (const PathLine& line : lines) {
        append_item(text, line_text(line, " "), "|");
    }
    return text;
}

std::string path_as_wkt(const std::string& path) {
    const std::vector<PathLine> lines = lines_of_path(path);
    const bool is_area = are_closed(lines);
    const bool are_points = std::ranges::all_of(lines, [](const PathLine& line) { return line.size() == 1; });
    std::string text;
    const PathLine* shell = nullptr;
    for (const PathLine& line : lines) {
        const bool is_hole = is_area && shell != nullptr && contains(*shell, line[0]) && contains(*shell, line[1]);
        append_item(text, "(" + line_text(line, ", ") + ")", is_area && !is_hole ? "), (" : ", ");
        shell = is_hole ? shell : &line;
    }
    if (is_area) {
        return "MULTIPOLYGON ((" + text + "))";
    }
    return (are_points ? "MULTIPOINT (" : "MULTILINESTRING (") + text + ")";
}

/// Not through GDAL, which would make points of a line of one point, and could turn the rings.
std::vector<PathLine> lines_of_wkt(const std::string& wkt) {
    const auto refuse = [] {
        throw ValueError(
            "it is not whole well-known text, such as LINESTRING (174.1 -41.2, 174.3 -41.0). A spreadsheet "
            "may have cut it short: edit maps in a GIS.");
    };
    if (!wkt.ends_with(')') || std::ranges::count(wkt, '(') != std::ranges::count(wkt, ')')) {
        refuse();
    }
    std::vector<PathLine> lines;
    for (const std::string& part : parts_between(wkt, '(')) {
        if (const std::size_t end = part.find(')'); end != std::string::npos) {
            PathLine& line = lines.emplace_back();
            for (const std::string& vertex : parts_between(part.substr(0, end), ',')) {
                const std::vector<std::string> numbers = parts_between(vertex, ' ');
                line.push_back(numbers.size() < 2 ? no_point
                                                  : Point{plain_number(numbers[0]), plain_number(numbers[1])});
            }
            if (line.empty() || !std::ranges::all_of(line, is_finite)) {
                refuse();
            }
        }
    }
    return lines;
}

std::string checked_path(const OurTable& table, const std::string& typed, const std::string* ours) {
    constexpr double margin = 5; // degrees
    const std::vector<PathLine> lines = lines_of_wkt(typed);
    Box area;
    for (const TableRow& row : table.rows) {
        area.add(bounds(parse_path(row.text("path"))));
    }
    for (const PathLine& line : lines) {
        for (const Point point : line) {
            if (!area.grown({margin, margin}).contains(point)) {
                throw ValueError("{} {} is far outside this map. Give longitude and then latitude, in degrees.",
                                 point.x, point.y);
            }
        }
    }
    if (ours != nullptr && are_closed(lines_of_path(*ours)) && !are_closed(lines)) {
        throw ValueError("it must be an area. End each ring at the point where it starts.");
    }
    return path_text(lines);
}

std::string checked_number(const ColumnRule& column, std::string typed, double ours) {
    constexpr double slip = 5; // a decimal point that has moved makes it 10
    if (lower(typed).find('e') != std::string::npos) {
        replace_all(typed, ",", ".");
    }
    const double value = read_number(std::string_view(typed), column.range);
    if (column.is_whole && value != std::floor(value)) {
        throw ValueError("{} is not whole. Give a whole number from {} to {}.", value, column.range.min,
                         column.range.max);
    }
    if (!column.is_whole && value * ours > 0 && column.range.min > 0 &&
        (value / ours >= slip || ours / value >= slip)) {
        throw ValueError("{} is not plausible beside our {}. Check its decimal point and its unit.", value, ours);
    }
    return fmt::format("{}", value);
}

std::string checked_words(const ColumnRule& column, const std::string& typed) {
    std::string text;
    for (const std::string& word : column.has_lists ? parts_between(typed, '|') : std::vector{typed}) {
        const auto found = std::ranges::find_if(column.words, [&word](const std::string& own) {
            return lower(own) == lower(word) || plain_number(own) == plain_number(word) ||
                   (is_letter(own.front()) && name_key(own) == name_key(word));
        });
        if (found == column.words.end()) {
            throw ValueError("{} is not known here. {}", quote(word),
                             suggest(word, std::vector(column.words.begin(), column.words.end())));
        }
        append_item(text, *found, "|");
    }
    return text;
}

} // namespace

std::vector<std::string> parts_between(std::string_view text, char separator) {
    std::vector<std::string> parts;
    while (!text.empty()) {
        const std::string_view part = text.substr(0, text.find(separator));
        if (!trim(part).empty()) {
            parts.emplace_back(trim(part));
        }
        text.remove_prefix(std::min(text.size(), part.size() + 1));
    }
    return parts;
}

std::string exported_name(const ColumnRule& column) {
    return column.kind == ColumnRule::Kind::path ? "WKT" : column.name;
}

std::string exported_cell(const ColumnRule& column, const std::string& text) {
    return column.kind == ColumnRule::Kind::path ? path_as_wkt(text) : text;
}

std::string plain_cell(const ColumnRule& column, const std::string& text) {
    if (column.kind == ColumnRule::Kind::path) {
        return path_text(lines_of_path(text));
    }
    return known(plain_number(text)) ? fmt::format("{}", plain_number(text)) : text;
}

std::string checked_cell(const OurTable& table, const ColumnRule& column, const std::string& typed,
                         const std::string* ours) {
    if (ours != nullptr && typed == *ours) {
        return typed;
    }
    std::string text = typed;
    if (typed.empty() || (column.kind == ColumnRule::Kind::number && is_blank(std::string_view(typed)))) {
        text.clear();
        const bool is_cleared = column.kind == ColumnRule::Kind::number && ours != nullptr && !ours->empty();
        if (!column.may_be_blank || (is_cleared && !column.is_optional)) {
            throw ValueError("it is empty. Give it a value.");
        }
    } else if (column.kind == ColumnRule::Kind::path) {
        text = checked_path(table, typed, ours);
    } else if (column.kind == ColumnRule::Kind::number) {
        text = checked_number(column, typed, ours != nullptr ? plain_number(*ours) : no_value);
    } else if (column.kind == ColumnRule::Kind::word) {
        text = checked_words(column, typed);
    }
    return ours != nullptr && plain_cell(column, text) == plain_cell(column, *ours) ? *ours : text;
}

} // namespace sitehazard
