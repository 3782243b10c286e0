#include "job/tables/sheet.hpp"

#include "base/text.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/table/text_header.hpp"
#include "gis/table/text_sheet.hpp"

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

std::size_t namesakes(const std::vector<std::string>& names, const std::string& name) {
    // H_m and h_m are two columns.
    const auto exact = std::ranges::count(names, name);
    return exact > 0 ? exact : std::ranges::count(names, name_key(name), name_key);
}

void read_saved_rows(TableHeader header, SavedSheet& sheet) {
    auto number = static_cast<std::size_t>(header.row);
    for (TextRow cells; header.rest.next(cells);) {
        SavedSheet::Row row{++number, cells};
        if (filled_cells(cells) == 0 || is_remark(cells)) {
            continue;
        }
        row.cells.resize(sheet.names.size());
        if (filled_cells(row.cells) < filled_cells(cells)) {
            sheet.fail(row, "it has more cells than there are columns. Put quotes round any cell that holds a comma.");
        }
        sheet.rows.push_back(std::move(row));
    }
}

} // namespace

SavedSheet SavedSheet::read(const std::string& path, const std::vector<std::string>& needed) {
    constexpr std::size_t largest_file = 16U << 20U;
    if (std::error_code unknown; std::filesystem::file_size(path, unknown) > largest_file && !unknown) {
        throw JobError("{} is over the limit of {} MB for a table. Check that it is the right file.", path,
                       largest_file >> 20U);
    }
    const HeaderTest is_header = [&needed](const TextRow& row) {
        const auto found = std::ranges::count_if(needed, [&row](auto& name) { return namesakes(row, name) > 0; });
        return 2 * found >= std::ssize(needed) && filled_cells(row) > 1;
    };
    SavedSheet sheet{path};
    try {
        const std::string text = is_workbook(path) ? read_sheet(path, {.key = "standards.tables"}, is_header).text
                                                   : read_text_file(path, largest_file);
        const TableHeader header = find_header(text, is_header, is_workbook(path) ? "," : ",;\t");
        sheet.names = header.names;
        for (const std::string& name : needed) {
            if (const std::size_t count = namesakes(sheet.names, name); count != 1) {
                throw JobError("{}, row {}: it has {} {}. Its header needs: {}.", path,
                               std::max<std::int64_t>(header.row, 1),
                               count == 0 ? "no column" : "several columns named", quote(name), join(needed));
            }
        }
        read_saved_rows(header, sheet);
    } catch (const ValueError& error) {
        throw JobError("{}: {}", path, error.what());
    }
    return sheet;
}

std::optional<std::size_t> SavedSheet::find(const std::string& name) const {
    auto found = std::ranges::find(names, name);
    found = found != names.end() ? found : std::ranges::find(names, name_key(name), name_key);
    return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

std::string SavedSheet::cell(const Row& row, const std::string& name) const {
    const std::optional<std::size_t> place = find(name);
    return place ? row.cells[*place] : "";
}

void SavedSheet::fail(const Row& row, const std::string& problem) const {
    throw JobError("{}, row {}: {}", path, row.number, problem);
}

std::string SavedSheet::text() const {
    std::string text;
    const auto add = [&text](const std::vector<std::string>& cells) {
        for (const std::string& cell : cells) {
            append_csv_cell(text, cell);
            text += &cell == &cells.back() ? '\n' : ',';
        }
    };
    add(names);
    for (const Row& row : rows) {
        add(row.cells);
    }
    return std::ranges::any_of(text, [](unsigned char c) { return c >= 0x80; }) ? "\xEF\xBB\xBF" + text : text;
}

std::string saved_file(const std::string& folder, const std::string& name) {
    std::string found;
    for (const char* ending : {".csv", ".xlsx"}) {
        const std::string path = fmt::format("{}/{}{}", folder, name, ending);
        if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
            if (!found.empty()) {
                throw JobError("{} and {} are the same table. Remove the one that was not checked.", found, path);
            }
            found = path;
        }
    }
    return found;
}

} // namespace sitehazard
