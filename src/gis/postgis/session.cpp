#include "gis/postgis/session.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

#include <poll.h>

#include <array>
#include <cstdlib>

namespace sitehazard {
namespace {

std::string first_line_of_reason(const char* message) {
    const std::string_view text = message != nullptr ? message : "";
    const std::string_view line = trim(text.substr(0, text.find('\n')));
    return std::string(line.substr(0, line.find_last_not_of('.') + 1));
}

} // namespace

PgSession::PgSession(PgAddress address) : address_(std::move(address)) {
    // A scheduled job must not hang on a server that has gone away.
    std::map<std::string, std::string> settings = address_.settings;
    settings.insert({{"fallback_application_name", "sitehazard"}, {"keepalives_idle", "60"}});
    if (std::getenv("PGCONNECT_TIMEOUT") == nullptr) {
        settings.emplace("connect_timeout", "30");
    }
    settings["client_encoding"] = "UTF8";
    std::string text;
    for (const auto& [key, value] : settings) {
        append_item(text, pg_setting(key, value), " ");
    }
    connection_.reset(PQconnectdb(text.c_str()));
    if (PQstatus(connection_.get()) != CONNECTION_OK) {
        throw RunError("{} cannot be reached ({}). Check the connection's settings. A password belongs in ~/.pgpass or "
                       "PGPASSWORD.",
                       shown(), first_line_of_reason(PQerrorMessage(connection_.get())));
    }
    PQsetNoticeProcessor(
        connection_.get(), [](void* /*unused*/, const char* /*notice*/) {}, nullptr);
    PQsetnonblocking(connection_.get(), 1);
    query("SELECT set_config('extra_float_digits', '3', false), set_config('bytea_output', 'hex', false), "
          "set_config('lock_timeout', coalesce(nullif(current_setting('lock_timeout'), '0'), '5min'), false)");
}

void PgSession::choose(std::string schema, std::string table) {
    if (schema.empty()) {
        schema = query("SELECT coalesce((SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace "
                       "WHERE c.oid = to_regclass($1)), current_schema())",
                       {sql_name(table)})
                     .value();
    }
    address_.schema = schema.empty() ? "public" : std::move(schema);
    address_.table = std::move(table);
}

std::string PgSession::shown() const {
    std::string text;
    for (const char* key : {"service", "host", "hostaddr", "port", "dbname", "user"}) {
        if (const auto setting = address_.settings.find(key); setting != address_.settings.end()) {
            append_item(text, pg_setting(key, setting->second), " ");
        }
    }
    if (!table().empty()) {
        const std::string prefix = schema().find('.') == std::string::npos ? schema() : sql_name(schema());
        append_item(text, pg_setting("tables", prefix + (prefix.empty() ? "" : ".") + table()), " ");
    }
    return "PG:" + text;
}

std::string PgSession::postgis(std::string_view name) {
    if (postgis_schema_.empty()) {
        postgis_schema_ =
            query("SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'postgis'").value();
    }
    if (postgis_schema_.empty()) {
        throw JobError("{}: the database lacks PostGIS. Have its owner run CREATE EXTENSION postgis.", shown());
    }
    return fmt::format("{}.{}", postgis_schema_, name);
}

std::vector<PgColumn> PgSession::columns() {
    const PgRows rows = query("SELECT attname, typname, format_type(atttypid, atttypmod) "
                              "FROM pg_attribute JOIN pg_type t ON t.oid = atttypid "
                              "WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum",
                              {qualified()});
    std::vector<PgColumn> columns;
    columns.reserve(rows.size());
    for (int i = 0; i < rows.size(); ++i) {
        columns.push_back({std::string(rows.at(i, 0)), std::string(rows.at(i, 1)), std::string(rows.at(i, 2))});
    }
    return columns;
}

void PgSession::fail(const PGresult* result) const {
    const char* code = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char* detail = PQresultErrorField(result, PG_DIAG_MESSAGE_DETAIL);
    std::string reason = first_line_of_reason(code != nullptr ? PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY)
                                                              : PQerrorMessage(connection_.get()));
    if (detail != nullptr) {
        reason += fmt::format(": {}", first_bytes(first_line_of_reason(detail), 200));
    }
    const std::string_view state = code != nullptr ? code : "08"; // the class of lost connections
    std::string_view remedy = "Mend that in the database, and try again.";
    if (state.starts_with("08") || state.starts_with("57")) {
        remedy = "Check the server and the connection, and try again.";
    } else if (state == "42501") {
        remedy = "Connect as the table's owner, or have the right granted.";
    } else if (state == "55P03") {
        remedy = "Another session holds a lock on it: try again when that has ended.";
    } else if (state == "0A000") {
        remedy = "A column must change its type: drop the view on it, try again, and make the view anew.";
    }
    throw RunError("{}: {}. {}{}", shown(), reason, outcome_, remedy);
}

void PgSession::wait_for_server(bool to_write) {
    constexpr int patience = 100; // ms
    pollfd socket{PQsocket(connection_.get()), static_cast<short>(POLLIN | (to_write ? POLLOUT : 0)), 0};
    if (poll(&socket, 1, patience) <= 0) {
        try {
            stop_if_interrupted();
        } catch (const RunError&) {
            // Left alone, the server would keep waiting or working, and holding its locks.
            std::array<char, 256> ignored{};
            const std::unique_ptr<PGcancel, void (*)(PGcancel*)> cancel(PQgetCancel(connection_.get()), PQfreeCancel);
            PQcancel(cancel.get(), ignored.data(), ignored.size());
            throw;
        }
    }
    if (PQconsumeInput(connection_.get()) == 0) {
        fail(nullptr);
    }
}

void PgSession::flush() {
    for (int left = PQflush(connection_.get()); left != 0; left = PQflush(connection_.get())) {
        if (left < 0) {
            fail(nullptr);
        }
        wait_for_server(true);
    }
}

PgRows PgSession::answer() {
    flush();
    PgRows last(nullptr);
    while (PQresultStatus(last.get()) != PGRES_COPY_IN) {
        while (PQisBusy(connection_.get()) != 0) {
            wait_for_server(false);
        }
        PgRows next(PQgetResult(connection_.get()));
        if (next.get() == nullptr) {
            break;
        }
        if (PQresultStatus(next.get()) == PGRES_FATAL_ERROR) {
            fail(next.get());
        }
        last = std::move(next);
    }
    return last;
}

PgRows PgSession::query(const std::string& sql, const std::vector<std::string>& values) {
    std::vector<const char*> pointers;
    pointers.reserve(values.size());
    for (const std::string& value : values) {
        pointers.push_back(value.c_str());
    }
    if (PQsendQueryParams(connection_.get(), sql.c_str(), static_cast<int>(pointers.size()), nullptr, pointers.data(),
                          nullptr, nullptr, 0) == 0) {
        fail(nullptr);
    }
    return answer();
}

void PgSession::copy(const std::string& sql, const std::function<std::string()>& next) {
    query(sql);
    for (std::string text = next(); !text.empty(); text = next()) {
        stop_if_interrupted();
        if (PQputCopyData(connection_.get(), text.data(), static_cast<int>(text.size())) != 1) {
            fail(nullptr);
        }
        flush();
    }
    if (PQputCopyEnd(connection_.get(), nullptr) != 1) {
        fail(nullptr);
    }
    answer();
}

} // namespace sitehazard
