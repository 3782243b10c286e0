#pragma once

// For the sources of this folder only.

#include "base/text.hpp"
#include "gis/postgis/address.hpp"

#include <libpq-fe.h>

#include <functional>
#include <memory>
#include <vector>

namespace sitehazard {

/// The answer to a query, as text.
class PgRows {
public:
    explicit PgRows(PGresult* result) : result_(result, PQclear) {}

    [[nodiscard]] PGresult* get() const { return result_.get(); }
    [[nodiscard]] int size() const { return PQntuples(get()); }
    /// Empty for NULL.
    [[nodiscard]] std::string_view at(int row, int column) const {
        return {PQgetvalue(get(), row, column), static_cast<std::size_t>(PQgetlength(get(), row, column))};
    }
    /// The first value, or nothing if there is no row.
    [[nodiscard]] std::string value() const { return size() > 0 ? std::string(at(0, 0)) : ""; }

private:
    std::unique_ptr<PGresult, void (*)(PGresult*)> result_;
};

/// One column of a table in the database.
struct PgColumn {
    std::string name;
    std::string type;      ///< "float8", "geometry"
    std::string full_type; ///< "geometry(Point,2193)"

    [[nodiscard]] bool is_spatial() const { return type == "geometry" || type == "geography"; }
};

/// A connection, and the table that it is about. Waiting for the server never delays a stop that was asked for.
/// Closing it rolls back any open transaction.
class PgSession {
public:
    /// @throws RunError if the server cannot be reached.
    explicit PgSession(PgAddress address);

    /// Settles on a table. Without a schema it is the one on the search path, or else a new one in the current schema.
    void choose(std::string schema, std::string table);

    [[nodiscard]] const std::string& schema() const { return address_.schema; }
    [[nodiscard]] const std::string& table() const { return address_.table; }
    /// Schema and table, quoted for SQL.
    [[nodiscard]] std::string qualified() const { return sql_name(schema()) + "." + sql_name(table()); }
    [[nodiscard]] std::string database() const { return PQdb(connection_.get()); }
    /// The address without any password.
    [[nodiscard]] std::string shown() const;
    /// The name of one of PostGIS's types or functions, with its schema. @throws JobError without the extension.
    std::string postgis(std::string_view name);

    /// Empty if the table does not exist.
    std::vector<PgColumn> columns();

    /// Runs one statement, with values for $1, $2 ... @throws RunError with the server's reason.
    PgRows query(const std::string& sql, const std::vector<std::string>& values = {});
    /// Runs a COPY FROM STDIN, sending what `next` gives until that is empty.
    void copy(const std::string& sql, const std::function<std::string()>& next);

    /// Sets what an error says has become of the table.
    void on_failure(std::string outcome) { outcome_ = std::move(outcome); }

private:
    void wait_for_server(bool to_write);
    void flush();
    PgRows answer();
    [[noreturn]] void fail(const PGresult* result) const;

    PgAddress address_;
    std::unique_ptr<PGconn, void (*)(PGconn*)> connection_{nullptr, PQfinish};
    std::string postgis_schema_;
    std::string outcome_;
};

} // namespace sitehazard
