#pragma once

// For the sources of this folder only.

#include "base/cell.hpp"
#include "base/error.hpp"

#include <initializer_list>
#include <memory>

struct sqlite3;
struct sqlite3_stmt;

namespace sitehazard {

/// A SQLite file that one thread at a time writes. Every failure is a RunError that names `shown_path`.
class SqliteFile {
public:
    SqliteFile(const std::string& path, std::string shown_path);

    /// Another program is in the middle of writing it.
    struct Locked : RunError {
        using RunError::RunError;
    };

    class Statement {
    public:
        /// Parameters count from 0. Text and blobs are not copied, and must last until the statement has run.
        void bind(int index, const Cell& cell);
        void bind_blob(int index, std::string_view bytes);
        /// False once there are no more rows, which leaves the statement ready to run again.
        bool step();
        void run(std::initializer_list<Cell> cells = {});
        [[nodiscard]] std::string text(int column) const;

    private:
        friend SqliteFile;
        Statement(const SqliteFile& file, sqlite3_stmt* statement);

        const SqliteFile* file_;
        std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
    };

    [[nodiscard]] Statement prepare(const std::string& sql) const;
    void execute(const std::string& sql) const;
    /// `schema` is "main", or the name of an attached file.
    [[nodiscard]] bool has_table(std::string_view name, std::string_view schema = "main") const;

private:
    void check(bool succeeded) const;

    std::string shown_path_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
};

} // namespace sitehazard
