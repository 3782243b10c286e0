#include "commands/tables/tables.hpp"

#include "base/date.hpp"
#include "base/files/staged_output.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "job/tables/checked_table.hpp"
#include "job/tables/folder.hpp"

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

void refuse_to_lose_checks(const std::string& folder) {
    const std::string file = saved_file(folder, checks_name);
    const SavedSheet sheet = file.empty() ? SavedSheet{} : SavedSheet::read(file, {"table", "checked_by"});
    for (const SavedSheet::Row& row : sheet.rows) {
        if (!sheet.cell(row, "checked_by").empty()) {
            sheet.fail(row, "it records a check, so the folder is left alone. Export to another.");
        }
    }
}

std::string standing_of(const TableCheck& check, const TableFolder::Entry& entry) {
    if (entry.file.empty()) {
        return "missing, so ours is used";
    }
    if (check.is_checked) {
        return fmt::format("checked by {} on {}", check.checked_by, check.checked_on);
    }
    return check.checked_by.empty() ? "unchecked" : "unchecked: edited since its check";
}

/// The places of the named tables among a folder's entries.
std::set<std::size_t> chosen_tables(const TableFolder& folder, const std::vector<std::string>& asked) {
    std::vector<std::string> names;
    std::ranges::transform(folder.checks.tables, std::back_inserter(names), &TableCheck::name);
    std::set<std::size_t> chosen;
    for (const std::string& typed : asked) {
        const std::string name = table_name_of(typed);
        bool any = false;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (!folder.entries[i].file.empty() && (name == "all" || name == names[i])) {
                chosen.insert(i);
                any = true;
            }
        }
        if (!any) {
            throw JobError("--sign: {} has no table {}. {}", folder.path, quote(typed), suggest(name, names));
        }
    }
    return chosen;
}

/// The cell of a table's row, either of which is added if the sheet lacks it.
std::string& cell_for(SavedSheet& sheet, const OurTable& table, const std::string& column) {
    const std::size_t place = sheet.find(column).value_or(sheet.names.size());
    if (place == sheet.names.size()) {
        sheet.names.push_back(column);
    }
    auto row =
        std::ranges::find(sheet.rows, table.name, [&](auto& one) { return table_name_of(sheet.cell(one, "table")); });
    if (row == sheet.rows.end()) {
        row = sheet.rows.insert(row, {.cells = std::vector<std::string>(sheet.names.size())});
        row->cells[sheet.find("table").value_or(0)] = table.file();
    }
    for (SavedSheet::Row& one : sheet.rows) {
        one.cells.resize(sheet.names.size());
    }
    return row->cells[place];
}

} // namespace

std::string export_tables(const std::string& folder, bool overwrite) {
    StagedOutput output(folder, overwrite, {}, StagedOutput::Kind::folder);
    refuse_to_lose_checks(output.path());
    std::string text = "The weakest evidence comes first.\n";
    for (const OurTable& table : our_tables()) {
        const std::filesystem::path file = std::filesystem::path(output.staged()) / table.file();
        std::filesystem::create_directories(file.parent_path());
        output.write(file, exported_table(table));
        text += fmt::format("  {:<46}{}\n", table.file(), table.evidence());
    }
    output.write(fmt::format("{}/{}.csv", output.staged(), checks_name), blank_checks().text());
    output.write(output.staged() + "/README.txt", embedded_file("templates/tables_readme.txt"));
    output.publish();
    return text + fmt::format("Wrote {} tables to {}. Start with README.txt and {}.csv.\n", our_tables().size(),
                              output.path(), checks_name);
}

std::string describe_tables(const std::string& folder) {
    const TableFolder tables = TableFolder::read(folder);
    std::string text;
    for (std::size_t i = 0; i < tables.entries.size(); ++i) {
        const TableCheck& check = tables.checks.tables[i];
        text += fmt::format("{:<42}{}\n", check.name, standing_of(check, tables.entries[i]));
        for (const std::string& difference : check.differences) {
            text += fmt::format("    {}\n", difference);
        }
    }
    text += fmt::format("\n{}\nFingerprint: {}\n", tables.checks.sentence(), tables.checks.fingerprint);
    for (const Notice& notice : tables.notices) {
        text += notice.code == "table_differs" ? "" : fmt::format("Note: {}\n", notice.text);
    }
    return text;
}

std::string sign_tables(const std::string& folder, const std::vector<std::string>& names, const std::string& checker,
                        const std::string& date) {
    if (is_blank(std::string_view(checker)) || checker.find_first_of("=+-@") == 0) {
        throw JobError("--by: give the checker's name. It may not start as a spreadsheet's formula does.");
    }
    if (date > days_after(today(), 1)) {
        throw JobError("--date: {} is still to come. Give the day of the check.", date);
    }
    const std::string file = fmt::format("{}/{}.csv", folder, checks_name);
    const FileLock turn(folder + "/", FileLock::IfHeld::wait);
    const TableFolder tables = TableFolder::read(folder);
    if (ending_of(tables.checks_file) == ".xlsx") {
        throw JobError("{} cannot be signed in. Save it as {} instead.", tables.checks_file, file);
    }
    const std::set<std::size_t> chosen = chosen_tables(tables, names);
    SavedSheet sheet = tables.checks_file.empty() ? blank_checks() : SavedSheet::read(file, {"table", "checked_by"});
    for (std::size_t i = 0; i < tables.entries.size(); ++i) {
        const TableFolder::Entry& entry = tables.entries[i];
        const TableCheck& check = tables.checks.tables[i];
        if (chosen.contains(i)) {
            cell_for(sheet, *entry.ours, "checked_by") = checker;
            cell_for(sheet, *entry.ours, "checked_on") = date;
            cell_for(sheet, *entry.ours, "fingerprint") = entry.fingerprint;
        } else if (!check.checked_by.empty() && !check.is_checked && !entry.is_sealed) {
            // Only the files' times show that it was edited, and writing this one would hide that.
            cell_for(sheet, *entry.ours, "fingerprint") = "edited since";
        }
    }
    write_atomically(file, [&](const std::string& temporary) {
        write_file(temporary, sheet.text(), file);
        copy_access(tables.checks_file, temporary);
    });
    return fmt::format("Recorded the check of {} table{} in {}.\n{}\n", chosen.size(), chosen.size() == 1 ? "" : "s",
                       file, TableFolder::read(folder).checks.sentence());
}

} // namespace sitehazard
