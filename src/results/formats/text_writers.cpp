#include "results/formats/text_writers.hpp"

#include "base/csv.hpp"
#include "base/files/file.hpp"
#include "base/number.hpp"
#include "base/parallel.hpp"
#include "gis/geometry/wkb.hpp"

#include <cerrno>
#include <charconv>
#include <fstream>

namespace sitehazard {
namespace {

bool starts_like_formula(std::string_view text) {
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    return start != std::string_view::npos &&
           (text[start] == '=' || text[start] == '+' || text[start] == '-' || text[start] == '@') &&
           !known(plain_number(text));
}

/// With the number of decimals fixed, the compiler turns each division into a multiplication.
template <int Decimals>
bool append_scaled(std::string& line, double value) {
    constexpr std::uint64_t scale = Decimals == 4 ? 10'000 : 10'000'000;
    const double scaled = std::abs(value) * scale;
    if (!(scaled < 4e9)) {
        return false;
    }
    // Below 4e9 the product is out by less than 1e-6, which can change the rounding only this close to a half.
    auto units = static_cast<std::uint64_t>(scaled);
    const double rest = scaled - static_cast<double>(units);
    if (std::abs(rest - 0.5) < 1e-6) {
        return false;
    }
    units += rest > 0.5 ? 1 : 0;
    const bool negative = value < 0 && units > 0;
    std::array<char, 16> digits;
    char* first = digits.end();
    for (int i = 0; i < Decimals; ++i, units /= 10) {
        *--first = static_cast<char>('0' + units % 10);
    }
    *--first = '.';
    do {
        *--first = static_cast<char>('0' + units % 10);
        units /= 10;
    } while (units > 0);
    if (negative) {
        *--first = '-';
    }
    line.append(first, digits.end() - first);
    return true;
}

/// The user's own numbers keep every digit.
void append_number(std::string& line, const Cell& cell, const TableRows& table, std::size_t field) {
    if (const auto* real = std::get_if<double>(&cell); real != nullptr && table.is_rounded(field)) {
        append_fixed(line, *real, table.schema.fields[field].type == FieldType::degrees ? 7 : 4);
    } else if (!std::holds_alternative<std::monostate>(cell)) {
        line += to_text(cell);
    }
}

void append_json_text(std::string& line, std::string_view text) {
    line += '"';
    for (const char c : text) {
        if (static_cast<unsigned char>(c) < ' ') {
            line += fmt::format("\\u{:04x}", static_cast<int>(c));
            continue;
        }
        if (c == '"' || c == '\\') {
            line += '\\';
        }
        line += c;
    }
    line += '"';
}

/// Formats rows in parallel, and writes them in order. The first row is written without its first `lead` characters.
template <typename AppendRow>
void write_text_rows(const std::string& path, const std::string& shown_path, const TableRows& table,
                     std::string_view head, std::size_t lead, std::string_view tail, AppendRow append_row) {
    std::ofstream file(path, std::ios::binary);
    const auto check = [&] {
        if (!file) {
            fail_to_write(shown_path, errno);
        }
    };
    file << head;
    constexpr std::size_t chunk = 512;
    std::size_t next = 0;
    run_stages([&] { return next < table.end ? std::optional(std::exchange(next, next + chunk)) : std::nullopt; },
               [&](std::size_t first) {
                   const std::string rows = table.read(first, std::min(first + chunk, table.end));
                   std::string text;
                   text.reserve(rows.size());
                   for (ByteReader bytes(rows); !bytes.done();) {
                       append_row(text, StoredRow::take(bytes));
                   }
                   return text;
               },
               [&](const std::string& text) {
                   file << std::string_view(text).substr(text.empty() ? 0 : std::exchange(lead, 0));
                   check();
               });
    file << tail;
    file.close();
    check();
}

} // namespace

void append_csv_text(std::string& line, std::string_view text) {
    append_csv_cell(line, starts_like_formula(text) ? std::string_view("'" + std::string(text)) : text);
}

std::string_view without_formula_guard(std::string_view text) {
    return text.starts_with('\'') && starts_like_formula(text.substr(1)) ? text.substr(1) : text;
}

void append_fixed(std::string& line, double value, int decimals) {
    if (decimals == 4 ? append_scaled<4>(line, value) : append_scaled<7>(line, value)) {
        return;
    }
    std::array<char, 400> digits;
    const auto end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr;
    const std::string_view text(digits.begin(), end);
    line += text.find_first_not_of("-0.") == std::string_view::npos && text.starts_with('-') ? text.substr(1) : text;
}

void write_csv(const std::string& path, const std::string& shown_path, const TableRows& table) {
    const std::vector<Field>& fields = table.schema.fields;
    std::string header;
    for (const Field& field : fields) {
        append_csv_text(header, field.name);
        header += &field != &fields.back() ? ',' : '\n';
    }
    write_text_rows(path, shown_path, table, header, 0, "", [&](std::string& text, const StoredRow& row) {
        ByteReader cells(row.cells);
        for (std::size_t i = 0; i < fields.size(); ++i) {
            const Cell cell = get_cell(cells);
            if (const auto* words = std::get_if<std::string_view>(&cell)) {
                append_csv_text(text, *words);
            } else {
                append_number(text, cell, table, i);
            }
            text += i + 1 < fields.size() ? ',' : '\n';
        }
    });
}

void write_geojson(const std::string& path, const std::string& shown_path, const TableRows& table) {
    std::vector<std::string> keys;
    for (const Field& field : table.schema.fields) {
        append_json_text(keys.emplace_back(keys.empty() ? "" : ","), field.name);
        keys.back() += ':';
    }
    const ProjectionPtr projection = Projection::of(table.schema.crs_wkt);
    const std::string head =
        fmt::format(R"({{"type":"FeatureCollection","name":"{}","features":[)", table.schema.layer);
    write_text_rows(path, shown_path, table, head, 1, "\n]}\n", [&](std::string& text, const StoredRow& row) {
        text += ",\n{\"type\":\"Feature\",\"properties\":{";
        ByteReader cells(row.cells);
        for (std::size_t i = 0; i < keys.size(); ++i) {
            text += keys[i];
            const Cell cell = get_cell(cells);
            const auto* real = std::get_if<double>(&cell);
            if (const auto* words = std::get_if<std::string_view>(&cell)) {
                append_json_text(text, *words);
            } else if (std::holds_alternative<std::monostate>(cell) || (real != nullptr && !std::isfinite(*real))) {
                text += "null";
            } else {
                append_number(text, cell, table, i);
            }
        }
        ((text += "},\"geometry\":") += geojson_geometry(row.wkb, *projection)) += '}';
    });
}

} // namespace sitehazard
