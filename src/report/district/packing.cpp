#include "report/district/packing.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "model/geometry/geodesy.hpp"
#include "report/html/view.hpp"
#include "report/style/wording.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <utility>

namespace sitehazard {
namespace {

/// A column's distinct values as they are shown, and each row's place among them.
struct PackedColumn {
    std::vector<std::string> labels;
    int width = 0;     ///< digits to a row. With none, there is one label for all rows or one for each
    std::string codes; ///< the most significant digit first
};

constexpr std::string_view packing_digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

class LabelIndex {
public:
    explicit LabelIndex(std::optional<int> decimals)
        : decimals_(decimals), scale_(std::pow(10, decimals.value_or(4))) {}

    std::uint32_t code_of(const Cell& cell) {
        const double* number = std::get_if<double>(&cell);
        if (number == nullptr || !known(*number)) {
            return code_of_text(number == nullptr ? to_text(cell) : "");
        }
        // Most numbers round to one that has been seen, and need not be written out to tell.
        const double scaled = *number * scale_;
        const double rounded = std::round(scaled);
        if (std::abs(scaled - rounded) > 0.499 || !std::isfinite(scaled)) {
            return code_of_text(shown(*number));
        }
        const auto [place, is_new] = by_number_.try_emplace(rounded);
        if (is_new) {
            place->second = code_of_text(shown(*number));
        }
        return place->second;
    }

    std::vector<std::string> labels;

private:
    [[nodiscard]] std::string shown(double number) const {
        return decimals_ ? fixed_number(number, *decimals_) : short_number(number);
    }
    std::uint32_t code_of_text(std::string text) {
        const auto [place, is_new] = by_text_.try_emplace(text, labels.size());
        if (is_new) {
            labels.push_back(std::move(text));
        }
        return place->second;
    }

    std::optional<int> decimals_;
    double scale_;
    std::unordered_map<double, std::uint32_t> by_number_;
    std::unordered_map<std::string, std::uint32_t> by_text_;
};

/// Each ring without its closing corner, or corners within about 0.3 m of the one before.
std::vector<Rings> thinned_rings(const Rings& rings) {
    constexpr double least_step = 3e-6; // degrees
    std::vector<Rings> kept;
    Rings ring;
    for (const Point corner : rings) {
        if (is_finite(corner)) {
            if (ring.empty() || (length(corner - ring.back()) >= least_step && corner != ring.front())) {
                ring.push_back(corner);
            }
            continue;
        }
        if (ring.size() >= 3) {
            kept.push_back(ring);
        }
        ring.clear();
    }
    return kept;
}

/// Numbers are rounded to `decimals`; with none given, they are shown as short as they can be.
PackedColumn pack_column(std::size_t rows, const std::function<Cell(std::size_t)>& cell, std::optional<int> decimals) {
    LabelIndex index(decimals);
    std::vector<std::uint32_t> codes(rows);
    for (std::size_t row = 0; row < rows; ++row) {
        codes[row] = index.code_of(cell(row));
    }
    PackedColumn packed{std::move(index.labels)};
    for (std::size_t capacity = 1; capacity < packed.labels.size() && packed.labels.size() < rows; capacity *= 64) {
        ++packed.width;
    }
    packed.codes.reserve(rows * packed.width);
    for (const std::uint32_t code : codes) {
        for (int digit = packed.width - 1; digit >= 0; --digit) {
            packed.codes += packing_digits[(code >> (6U * digit)) & 63U];
        }
    }
    return packed;
}

/// A column or the outlines, written out so that its size is known.
struct Payload {
    std::string name;
    std::string json;
    bool is_essential = false;
};

std::string column_json(const ResultTable& table, std::size_t column) {
    using Json = nlohmann::json;
    const std::string& name = table.fields[column].name;
    const PackedColumn packed = pack_column(
        table.size, [&table, column](std::size_t row) { return table.cell(row, column); }, decimals_shown(name));
    const Json json{{"name", name}, {"labels", packed.labels}, {"width", packed.width}, {"codes", packed.codes}};
    return script_safe(json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

/// Empties the largest payloads that can be spared, until the rest fit.
void fit_payloads(std::vector<Payload>& payloads, std::size_t used, std::size_t budget) {
    for (const Payload& payload : payloads) {
        used += payload.json.size();
    }
    const auto spare = [](const Payload& payload) { return payload.is_essential ? 0 : payload.json.size(); };
    while (used > budget) {
        Payload& largest = *std::max_element(payloads.begin(), payloads.end(),
                                             [&](const Payload& a, const Payload& b) { return spare(a) < spare(b); });
        if (spare(largest) == 0) {
            return;
        }
        used -= largest.json.size();
        std::string().swap(largest.json);
    }
}

} // namespace

void ShapePacker::add_number(std::int64_t number) {
    auto rest = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
    for (; rest >= 32; rest >>= 5U) {
        text_ += packing_digits[32U | (rest & 31U)];
    }
    text_ += packing_digits[rest];
}

void ShapePacker::add_step(Point position) {
    const std::int64_t x = std::llround((middle_ + wrap_longitude(position.x - middle_)) * 1e6);
    const std::int64_t y = std::llround(std::clamp(position.y, -90.0, 90.0) * 1e6);
    add_number(x - std::exchange(x_, x));
    add_number(y - std::exchange(y_, y));
}

void ShapePacker::add_position(Point position) {
    add_number(is_finite(position) ? 1 : 0);
    if (is_finite(position)) {
        add_step(position);
    }
}

void ShapePacker::add_outline(const Rings& rings) {
    const std::vector<Rings> kept = thinned_rings(rings);
    add_number(std::ssize(kept));
    for (const Rings& ring : kept) {
        add_number(std::ssize(ring));
        for (const Point corner : ring) {
            add_step(corner);
        }
    }
}

std::optional<int> decimals_shown(std::string_view column) {
    const Column* declared = find_column(column);
    if (declared == nullptr) {
        return std::nullopt;
    }
    return declared->field.type == FieldType::integer ? 0 : decimals_of(column, declared->unit);
}

std::string joined_parts(const std::vector<std::string_view>& parts) {
    std::size_t size = 0;
    for (const std::string_view part : parts) {
        size += part.size();
    }
    std::string text;
    text.reserve(size);
    for (const std::string_view part : parts) {
        text += part;
    }
    return text;
}

PackedTable pack_table(const ResultTable& table, const std::vector<std::string>& essential, double middle,
                       std::size_t budget) {
    ShapePacker positions(middle);
    ShapePacker outlines(middle);
    for (std::size_t row = 0; row < table.size; ++row) {
        positions.add_position(table.position(row));
        outlines.add_outline(table.outline(row));
    }
    constexpr std::size_t punctuation = 100;
    const std::size_t fixed = positions.text().size() + 2 * table.fields.size() + punctuation;
    std::vector<Payload> payloads;
    payloads.push_back({"", joined_parts({"\"", outlines.text(), "\""})});
    for (std::size_t i = 0; i < table.fields.size(); ++i) {
        const std::string& name = table.fields[i].name;
        if (name != "longitude" && name != "latitude" && std::ranges::count(table.label_columns, i) == 0) {
            payloads.push_back({name, column_json(table, i), std::ranges::count(essential, name) > 0});
            fit_payloads(payloads, fixed, budget); // what does not fit now will not fit among more
        }
    }

    PackedTable packed{.outlines_left_out = payloads.front().json.empty()};
    const std::string start = fmt::format(R"({{"size":{},"positions":")", table.size);
    std::vector<std::string_view> parts{start, positions.text(), R"(","outlines":)",
                                        packed.outlines_left_out ? std::string_view("null") : payloads.front().json,
                                        R"(,"columns":[)"};
    std::string_view comma;
    for (const Payload& payload : std::span(payloads).subspan(1)) {
        if (payload.json.empty()) {
            packed.left_out.emplace_back(trim(payload.name));
        } else {
            parts.insert(parts.end(), {std::exchange(comma, ",\n"), payload.json});
        }
    }
    parts.emplace_back("]}");
    packed.json = joined_parts(parts);
    return packed;
}

} // namespace sitehazard
