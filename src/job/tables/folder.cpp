#include "job/tables/folder.hpp"

#include "base/date.hpp"
#include "base/files/paths.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/gdal/digest.hpp"
#include "job/tables/checked_table.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>

namespace sitehazard {
namespace {

std::string first_few(const std::vector<std::string>& items, std::string_view separator) {
    constexpr std::size_t most_named = 5;
    return join(std::span(items).first(std::min(most_named, items.size())), separator) +
           (items.size() > most_named ? fmt::format("{}and {} more", separator, items.size() - most_named) : "");
}

/// Whether a file was saved later than another, by more than it takes to copy a folder.
bool is_saved_after(const std::string& file, const std::string& other) {
    constexpr std::chrono::seconds copying(2);
    std::error_code unknown;
    return std::filesystem::last_write_time(file, unknown) > std::filesystem::last_write_time(other, unknown) + copying;
}

/// Fills in who checked a table and when. @throws ValueError
void read_checker(const SavedSheet& sheet, const SavedSheet::Row& row, TableCheck& check, TableFolder& folder) {
    constexpr std::size_t longest_name = 200;
    const auto text_in = [&](const std::string& column) {
        const std::string text = sheet.cell(row, column);
        return is_blank(std::string_view(text)) || text == "-" ? "" : text;
    };
    check.checked_by = text_in("checked_by");
    const std::string date = text_in("checked_on");
    if (check.checked_by.empty() != date.empty()) {
        throw ValueError("a check needs both checked_by and checked_on. Fill in the other, or clear both.");
    }
    if (check.checked_by.size() > longest_name ||
        std::ranges::any_of(check.checked_by, [](unsigned char c) { return c < ' '; })) {
        throw ValueError("checked_by must be one line, of up to {} characters.", longest_name);
    }
    check.checked_on = date.empty() ? "" : read_date(date);
    if (check.checked_on > days_after(today(), 1)) {
        throw ValueError("checked_on is {}, which is still to come. Correct it.", check.checked_on);
    }
    if (could_be_month_first(date)) {
        folder.notices.push_back({"date_order", fmt::format("In {}, {} is read day first, as {}. Write dates in that "
                                                            "form to leave no doubt.",
                                                            name_of_file(sheet.path), quote(date), check.checked_on)});
    }
}

void read_checks(TableFolder& folder) {
    const SavedSheet sheet = SavedSheet::read(folder.checks_file, {"table", "checked_by", "checked_on"});
    std::vector<std::string> names;
    std::ranges::transform(folder.checks.tables, std::back_inserter(names), &TableCheck::name);
    std::set<std::size_t> seen;
    for (const SavedSheet::Row& row : sheet.rows) {
        if (plain_number(sheet.cell(row, "format_version")) > format_version) {
            sheet.fail(row, fmt::format("the folder is for a later sitehazard; this one reads format {}. Upgrade it.",
                                        format_version));
        }
        const std::string name = table_name_of(sheet.cell(row, "table"));
        const auto place = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
        if (place == names.size()) {
            sheet.fail(row, fmt::format("{} is not one of the tables. {}", quote(name), suggest(name, names)));
        }
        if (!seen.insert(place).second) {
            sheet.fail(row, name + " is listed twice. Keep the row of its latest check.");
        }
        TableCheck& check = folder.checks.tables[place];
        TableFolder::Entry& entry = folder.entries[place];
        try {
            read_checker(sheet, row, check, folder);
        } catch (const ValueError& error) {
            sheet.fail(row, error.what());
        }
        const std::string seal = lower(sheet.cell(row, "fingerprint"));
        entry.is_sealed = !seal.empty();
        check.is_checked = !check.checked_by.empty() && !entry.file.empty() &&
                           (entry.is_sealed ? seal == entry.fingerprint : !is_saved_after(entry.file, sheet.path));
    }
}

/// Tables that the program does not read, such as a copy that was saved under another name.
std::vector<std::string> stray_tables(const TableFolder& folder) {
    namespace fs = std::filesystem;
    const std::vector<std::string> used = folder.files();
    std::vector<std::string> strays;
    std::error_code ignored;
    for (fs::recursive_directory_iterator file(folder.path, fs::directory_options::skip_permission_denied, ignored),
         end;
         file != end; file.increment(ignored)) {
        const std::string name = name_of_file(file->path());
        const std::string ending = ending_of(name);
        if (file.depth() > 0 || name.starts_with('.')) {
            file.disable_recursion_pending();
        }
        if ((ending == ".csv" || ending == ".xlsx" || ending == ".xls" || ending == ".ods") && !name.starts_with('.') &&
            !name.starts_with("~$") && std::ranges::count(used, file->path().string()) == 0) {
            strays.push_back(file->path().lexically_relative(folder.path));
        }
    }
    std::ranges::sort(strays);
    return strays;
}

void report_folder(TableFolder& folder) {
    std::vector<std::string> missing;
    std::vector<std::string> edited;
    std::vector<std::string> unsealed;
    for (std::size_t i = 0; i < folder.entries.size(); ++i) {
        const TableCheck& check = folder.checks.tables[i];
        if (!check.differences.empty()) {
            folder.notices.push_back({"table_differs", fmt::format("The job's table {} differs from ours. For {}.",
                                                                   check.name, first_few(check.differences, "; "))});
        }
        if (folder.entries[i].file.empty()) {
            missing.push_back(check.name);
        } else if (!check.checked_by.empty() && !check.is_checked) {
            edited.push_back(check.name);
        } else if (check.is_checked && !folder.entries[i].is_sealed) {
            unsealed.push_back(check.name);
        }
    }
    const auto say = [&folder](const char* code, const std::vector<std::string>& names, std::string_view before,
                               std::string_view after) {
        if (!names.empty()) {
            folder.notices.push_back({code, fmt::format("{}: {}. {}", before, first_few(names, ", "), after)});
        }
    };
    say("tables_missing", missing, "The job's folder of tables lacks these, so ours were used",
        "Copy them from a new export.");
    say("tables_edited", edited, "These tables were edited after their checks were recorded, and count as unchecked",
        "Check them again, and record that with sitehazard tables --sign.");
    say("tables_unsealed", unsealed,
        "The checks of these tables name no fingerprint, so a later edit might not be seen",
        "Record them with sitehazard tables --sign.");
    say("tables_unread", stray_tables(folder), "These files among the job's tables are not read",
        "If one holds corrections, give it the name of its table.");
}

} // namespace

std::string table_name_of(std::string text) {
    replace_all(text, "\\", "/");
    return lower(ending_of(text) == ".csv" || ending_of(text) == ".xlsx" ? text.substr(0, text.rfind('.')) : text);
}

SavedSheet blank_checks() {
    SavedSheet sheet{.names = {"table", "clause", "evidence", "rows", "checked_by", "checked_on", "fingerprint",
                               "about", "format_version"}};
    for (const OurTable& table : our_tables()) {
        sheet.rows.push_back(
            {.cells = {table.file(), table.clause(), table.evidence(), std::to_string(table.rows.size()), "", "", "",
                       table.about, std::to_string(format_version)}});
    }
    return sheet;
}

TableFolder TableFolder::read(const std::string& path) {
    TableFolder folder{std::filesystem::weakly_canonical(path)};
    if (std::error_code ignored; !std::filesystem::is_directory(path, ignored)) {
        throw JobError("there is no folder {}. Make it with: sitehazard tables --export {}", path, path);
    }
    for (const OurTable& ours : our_tables()) {
        const std::string file = saved_file(folder.path, ours.name);
        CheckedTable table = file.empty() ? CheckedTable{ours.rows} : CheckedTable::read(file, ours);
        folder.entries.push_back({&ours, file, table_fingerprint(ours, table.rows)});
        if (!table.differences.empty()) {
            folder.changed[ours.file()] = std::move(table.rows);
        }
        folder.checks.tables.push_back({.name = ours.name, .differences = std::move(table.differences)});
    }
    if (folder.files().empty()) {
        throw JobError("{} holds none of the tables. Name a folder from sitehazard tables --export.", path);
    }
    folder.checks_file = saved_file(folder.path, checks_name);
    if (!folder.checks_file.empty()) {
        read_checks(folder);
    }
    report_folder(folder);
    std::string all;
    for (std::size_t i = 0; i < folder.entries.size(); ++i) {
        const TableCheck& check = folder.checks.tables[i];
        all += fmt::format("{} {} {}\n", check.name, folder.entries[i].fingerprint,
                           check.is_checked ? check.checked_on + check.checked_by : "");
    }
    folder.checks.fingerprint = digest_of(all);
    return folder;
}

std::vector<std::string> TableFolder::files() const {
    std::vector<std::string> all{checks_file};
    std::ranges::transform(entries, std::back_inserter(all), &Entry::file);
    std::erase(all, "");
    return all;
}

std::shared_ptr<const TableFolder> read_tables(const Section& standards, const std::string& folder) {
    if (!standards.has("tables")) {
        return nullptr;
    }
    const std::string path = resolve_path(folder, standards.text("tables"));
    try {
        return std::make_shared<const TableFolder>(TableFolder::read(path));
    } catch (const Error& error) {
        standards.fail("tables", error.what());
    }
}

std::shared_ptr<const TableFolder> use_tables(const Section& standards, const std::string& folder) {
    std::shared_ptr<const TableFolder> tables = read_tables(standards, folder);
    replace_tables(tables ? tables->changed : Tables());
    set_tables_in_use(tables ? tables->checks : TableChecks());
    return tables;
}

} // namespace sitehazard
