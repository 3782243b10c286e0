#include "gis/table/text_sheet.hpp"

#include "base/limits.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/gdal/layer_source.hpp"
#include "gis/gdal/support.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/table/text_header.hpp"

#include <ogrsf_frmts.h>

#include <utility>

namespace sitehazard {
namespace {

/// Excel stores 174.763332 as 174.76333199999999. Whole numbers are left alone, since they may be long ids.
std::string as_shown(std::string_view cell) {
    constexpr std::size_t fewest_stored_digits = 16;
    const bool is_stored_number = cell.size() >= fewest_stored_digits && cell.find('.') != std::string_view::npos;
    const double number = is_stored_number ? plain_number(cell) : no_value;
    return known(number) ? fmt::format("{:.15g}", number) : std::string(cell);
}

/// GDAL leaves these as they are stored. Excel escapes only control characters, U+FFFE, U+FFFF and the underscore.
std::string without_workbook_escapes(std::string text) {
    for (std::size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 1)) {
        if (!starts_with_workbook_escape(std::string_view(text).substr(at))) {
            continue;
        }
        const int code = std::stoi(text.substr(at + 2, 4), nullptr, 16);
        if ((code > 0 && code < ' ') || code == '_') {
            text.replace(at, 7, 1, static_cast<char>(code));
        } else if (code >= 0xFFFE) {
            text.replace(at, 7, code == 0xFFFE ? "\xEF\xBF\xBE" : "\xEF\xBF\xBF");
        }
    }
    return text;
}

/// GDAL gives up at a row over 10,000 below the last. Whether that is its complaint, and no cell from there on has a
/// value: a cell that was only formatted is stored too.
bool lost_only_empty_rows(std::string_view complaint, const std::string& path) {
    const std::size_t start = complaint.find_first_of("0123456789");
    if (complaint.find("Too big gap") == std::string_view::npos || start == std::string_view::npos) {
        return false;
    }
    const std::string row =
        fmt::format("<row r=\"{}\"", plain_number(complaint.substr(start, complaint.find('.', start) - start)) +
                                         1); // GDAL counts from 0
    const std::string sheets = "/vsizip/{" + path + "}/xl/worksheets/";
    const CPLStringList names(VSIReadDir(sheets.c_str()));
    bool found = false;
    for (int i = 0; i < names.size(); ++i) {
        const std::string xml =
            ending_of(names[i]) == ".xml" ? read_text_file(sheets + names[i], limits::table_bytes) : "";
        if (const std::size_t at = xml.find(row); at != std::string::npos) {
            if (xml.find("<v>", at) != std::string::npos || xml.find("<is>", at) != std::string::npos) {
                return false;
            }
            found = true;
        }
    }
    return found;
}

std::string sheet_text(OGRLayer& layer, const std::string& path) {
    const ErrorTrap trap;
    const int columns = layer.GetLayerDefn()->GetFieldCount();
    std::string text;
    for (const auto& row : layer) {
        int written = 0;
        for (int i = 0; i < columns; ++i) {
            if (row->IsFieldSetAndNotNull(i)) {
                text.append(i - std::exchange(written, i), ',');
                append_csv_cell(text, without_workbook_escapes(as_shown(row->GetFieldAsString(i))));
            }
        }
        text += '\n';
        if (text.size() > limits::table_bytes) {
            throw RunError("{} holds more than the limit of {} MB of text.", path, limits::table_bytes >> 20U);
        }
    }
    if (trap.failed() && !lost_only_empty_rows(trap.reason(), path)) {
        throw RunError("{} cannot be read ({}). Delete any stray cells far beyond the table, or save it as CSV.", path,
                       trap.reason());
    }
    return text;
}

} // namespace

bool starts_with_workbook_escape(std::string_view text) {
    return text.starts_with("_x") && text.size() > 6 && text[6] == '_' &&
           text.substr(2, 4).find_first_not_of("0123456789ABCDEFabcdef") == std::string_view::npos;
}

bool is_workbook(const std::string& path) {
    const std::string ending = ending_of(path);
    return ending == ".xlsx" || ending == ".xlsm" || ending == ".xls" || ending == ".ods";
}

TextSheet read_sheet(const std::string& path, const LayerSource& source, const HeaderTest& is_header) {
    // Left to guess, GDAL would take a title for the header, and read a column's odd cell as zero.
    const CPLConfigOptionSetter xlsx_headers("OGR_XLSX_HEADERS", "DISABLE", false);
    const CPLConfigOptionSetter xlsx_types("OGR_XLSX_FIELD_TYPES", "STRING", false);
    const CPLConfigOptionSetter xls_headers("OGR_XLS_HEADERS", "DISABLE", false);
    const CPLConfigOptionSetter xls_types("OGR_XLS_FIELD_TYPES", "STRING", false);
    const CPLConfigOptionSetter ods_headers("OGR_ODS_HEADERS", "DISABLE", false);
    const CPLConfigOptionSetter ods_types("OGR_ODS_FIELD_TYPES", "STRING", false);
    // A workbook is itself an archive, so GDAL would take a path into one for the inside of the workbook.
    const GDALDatasetUniquePtr workbook =
        open_dataset(path.starts_with("/vsizip/") ? "/vsisubfile/0," + path : path, GDAL_OF_VECTOR);

    const ErrorTrap trap;
    std::vector<std::string> all_names;
    std::vector<std::string> best_names;
    std::pair<bool, bool> best_merit;
    TextSheet best;
    for (OGRLayer* layer : workbook->GetLayers()) {
        const std::string& name = all_names.emplace_back(layer->GetName());
        if (!source.layer.empty() && name_key(name) != name_key(source.layer)) {
            continue;
        }
        std::string text = sheet_text(*layer, path);
        const TableHeader header = find_header(text, is_header, ",");
        const std::pair merit{header.recognised, filled_cells(header.names) > 1};
        if (best_names.empty() || merit > best_merit) {
            best = {workbook->GetLayerCount() > 1 ? name : "", std::move(text)};
            best_merit = merit;
            best_names = {name};
        } else if (merit == best_merit) {
            best_names.push_back(name);
        }
    }
    trap.check_read(path);
    if (best_names.empty() && !source.layer.empty()) {
        throw JobError("{}: {} has no sheet {}. {}", source.at("layer"), path, quote(source.layer),
                       suggest(source.layer, all_names));
    }
    if (best_names.size() > 1) {
        throw JobError("{}: {} has several sheets that could be meant. Add layer to [{}], with one of: {}.",
                       source.at("layer"), path, source.key, join(best_names));
    }
    return best;
}

} // namespace sitehazard
