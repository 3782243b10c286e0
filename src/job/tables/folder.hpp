#pragma once

#include "base/notices.hpp"
#include "base/section.hpp"
#include "job/tables/catalogue.hpp"
#include "job/tables/sheet.hpp"
#include "model/run/table_checks.hpp"

#include <memory>

namespace sitehazard {

/// The file of a folder that lists its tables, and in which checks are recorded.
inline const std::string checks_name = "checks";

/// "wind/towns" for that, or for the name of its file.
std::string table_name_of(std::string text);

/// The file of checks, as it is exported.
SavedSheet blank_checks();

/// A folder from `tables --export`, read and found sound.
struct TableFolder {
    /// What the folder has for one of our tables.
    struct Entry {
        const OurTable* ours = nullptr;
        std::string file;        ///< empty if it lacks the table, so that ours serves
        std::string fingerprint; ///< of its values
        bool is_sealed = false;  ///< whether its check names a fingerprint
    };

    std::string path;
    std::string checks_file;    ///< empty if it has none
    std::vector<Entry> entries; ///< in the order of our_tables(), as are the checks
    TableChecks checks;
    Tables changed; ///< those that differ from ours
    std::vector<Notice> notices;

    /// @throws JobError that names the file and the row.
    static TableFolder read(const std::string& path);

    [[nodiscard]] std::vector<std::string> files() const;
};

/// The folder that the key `tables` names, or null without that key. Paths start from `folder`. @throws JobError
std::shared_ptr<const TableFolder> read_tables(const Section& standards, const std::string& folder);
/// The same, and puts it to use for the whole process: or without that key, our own tables.
std::shared_ptr<const TableFolder> use_tables(const Section& standards, const std::string& folder);

} // namespace sitehazard
