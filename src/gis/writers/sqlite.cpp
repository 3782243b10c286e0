#include "gis/writers/sqlite.hpp"

#include <sqlite3.h>

namespace sitehazard {

SqliteFile::SqliteFile(const std::string& path, std::string shown_path)
    : shown_path_(std::move(shown_path)), database_(nullptr, sqlite3_close_v2) {
    sqlite3* opened = nullptr;
    const int outcome = sqlite3_open_v2(path.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(opened);
    check(outcome == SQLITE_OK);
    constexpr int patience = 3000; // ms
    sqlite3_busy_timeout(opened, patience);
}

void SqliteFile::check(bool succeeded) const {
    if (!succeeded && sqlite3_errcode(database_.get()) == SQLITE_BUSY) {
        throw Locked("{} is locked by another program. Close it there, and try again.", shown_path_);
    }
    if (!succeeded) {
        throw RunError("{} cannot be written ({}). Check the free space and permissions there.", shown_path_,
                       sqlite3_errmsg(database_.get()));
    }
}

SqliteFile::Statement SqliteFile::prepare(const std::string& sql) const {
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr) == SQLITE_OK);
    return {*this, statement};
}

bool SqliteFile::has_table(std::string_view name, std::string_view schema) const {
    Statement rows = prepare(fmt::format("SELECT 1 FROM {}.sqlite_master WHERE name = ?1 COLLATE NOCASE", schema));
    rows.bind(0, name);
    return rows.step();
}

void SqliteFile::execute(const std::string& sql) const {
    check(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK);
}

SqliteFile::Statement::Statement(const SqliteFile& file, sqlite3_stmt* statement)
    : file_(&file), statement_(statement, sqlite3_finalize) {}

void SqliteFile::Statement::bind(int index, const Cell& cell) {
    sqlite3_stmt* own = statement_.get();
    int outcome = SQLITE_OK;
    if (const auto* real = std::get_if<double>(&cell)) {
        outcome = sqlite3_bind_double(own, index + 1, *real);
    } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
        outcome = sqlite3_bind_text64(own, index + 1, text->data(), text->size(), SQLITE_STATIC, SQLITE_UTF8);
    } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
        outcome = sqlite3_bind_int64(own, index + 1, *integer);
    } else {
        outcome = sqlite3_bind_null(own, index + 1);
    }
    file_->check(outcome == SQLITE_OK);
}

void SqliteFile::Statement::bind_blob(int index, std::string_view bytes) {
    file_->check(sqlite3_bind_blob64(statement_.get(), index + 1, bytes.data(), bytes.size(), SQLITE_STATIC) ==
                 SQLITE_OK);
}

bool SqliteFile::Statement::step() {
    const int outcome = sqlite3_step(statement_.get());
    file_->check(outcome == SQLITE_ROW || outcome == SQLITE_DONE);
    if (outcome == SQLITE_DONE) {
        sqlite3_reset(statement_.get());
    }
    return outcome == SQLITE_ROW;
}

void SqliteFile::Statement::run(std::initializer_list<Cell> cells) {
    int index = 0;
    for (const Cell& cell : cells) {
        bind(index++, cell);
    }
    step();
}

std::string SqliteFile::Statement::text(int column) const {
    const unsigned char* text = sqlite3_column_text(statement_.get(), column);
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

} // namespace sitehazard
