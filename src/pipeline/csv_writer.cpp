#include "pipeline/csv_writer.hpp"

#include "model/columns.hpp"
#include "model/csv.hpp"
#include "model/number.hpp"
#include "pipeline/stages.hpp"

#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>

namespace sitehazard {
namespace {

/// A spreadsheet would run text that starts like a formula. An apostrophe keeps it text.
void append_text(std::string& line, std::string_view text) {
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    const bool formula = start != std::string_view::npos &&
                         std::string_view("=+-@").find(text[start]) != std::string_view::npos &&
                         !known(plain_number(text));
    append_csv_cell(line, formula ? std::string_view("'" + std::string(text)) : text);
}

void append_fixed(std::string& line, double value, int decimals) {
    std::array<char, 400> digits;
    const auto end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr;
    const std::string_view text(digits.begin(), end);
    line += text.find_first_not_of("-0.") == std::string_view::npos && text.starts_with('-') ? text.substr(1) : text;
}

std::string format_rows(const std::string& rows, const std::vector<Field>& fields) {
    const std::size_t result_count = result_columns().size();
    std::string text;
    text.reserve(rows.size());
    for (ByteReader bytes(rows); !bytes.done();) {
        ByteReader cells(StoredRow::take(bytes).cells);
        for (std::size_t i = 0; i < fields.size(); ++i) {
            const Cell cell = get_cell(cells);
            const auto* real = std::get_if<double>(&cell);
            if (real != nullptr && i < result_count) {
                append_fixed(text, *real, fields[i].type == FieldType::degrees ? 7 : 4);
            } else if (const auto* words = std::get_if<std::string_view>(&cell)) {
                append_text(text, *words);
            } else {
                text += to_text(cell); // the user's own numbers keep every digit
            }
            text += i + 1 < fields.size() ? ',' : '\n';
        }
    }
    return text;
}

} // namespace

void write_csv(const Output& output, const std::vector<Field>& fields, const TileStore& store) {
    std::ofstream file(output.draft(), std::ios::binary);
    const auto check = [&] {
        if (!file) {
            throw RunError("{} cannot be written ({}). Check the free space and permissions there.", output.path(),
                           std::strerror(errno));
        }
    };
    std::string header;
    for (const Field& field : fields) {
        append_text(header, field.name);
        header += &field != &fields.back() ? ',' : '\n';
    }
    file << header;

    constexpr std::size_t chunk = 1024;
    std::size_t next = 0;
    run_stages(
        [&] { return next < store.row_count() ? std::optional(std::exchange(next, next + chunk)) : std::nullopt; },
        [&](std::size_t first) {
            return format_rows(store.read(first, std::min(first + chunk, store.row_count())), fields);
        },
        [&](const std::string& text) {
            file << text;
            check();
        });
    file.close();
    check();
}

} // namespace sitehazard
