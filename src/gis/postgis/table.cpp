#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/postgis/postgis.hpp"
#include "gis/postgis/session.hpp"
#include "gis/vector/feature_reader.hpp"
#include "gis/writers/geopackage_writer.hpp"
#include "model/run/run_record.hpp"

#include <algorithm>
#include <cctype>

namespace sitehazard {
namespace {

constexpr const char* default_result_table = "site_hazards";
constexpr const char* runs_table_name = "sitehazard_runs";
constexpr std::size_t longest_pg_name = 63;

std::string runs_table_of(const PgSession& session) {
    return sql_name(session.schema()) + "." + runs_table_name;
}

bool pg_relation_exists(PgSession& session, const std::string& qualified) {
    return !session.query("SELECT to_regclass($1)", {qualified}).value().empty();
}

/// The same for one table by whatever address it is reached. Empty if it does not exist.
std::string pg_table_identity(PgSession& session) {
    return session
        .query("SELECT extract(epoch FROM pg_postmaster_start_time()) || current_database() || to_regclass($1)::oid",
               {session.qualified()})
        .value();
}

/// Whether an input is this table, or a view that draws on it.
bool is_read_by(PgSession& output, const std::string& input) {
    const PgAddress address = PgAddress::parse(input);
    if (address.table.empty()) {
        return false;
    }
    PgSession source(address);
    source.choose(address.schema, address.table);
    const bool draws_on_it =
        source
            .query("WITH RECURSIVE used(id) AS (SELECT to_regclass($1)::oid UNION SELECT refobjid FROM used "
                   "JOIN pg_rewrite r ON ev_class = id JOIN pg_depend ON objid = r.oid AND "
                   "classid = 'pg_rewrite'::regclass AND refclassid = 'pg_class'::regclass) "
                   "SELECT 1 FROM used JOIN pg_class c ON c.oid = id JOIN pg_namespace n ON n.oid = relnamespace "
                   "WHERE nspname = $2 AND relname = $3",
                   {source.qualified(), output.schema(), output.table()})
            .size() > 0;
    source.choose(output.schema(), output.table());
    return draws_on_it && pg_table_identity(source) == pg_table_identity(output);
}

} // namespace

PostgisTable::PostgisTable(const std::string& address) : address_(address) {
    const PgAddress parts = PgAddress::parse(address);
    if (std::max(parts.schema.size(), parts.table.size()) > longest_pg_name || parts.table == runs_table_name) {
        throw JobError("{} cannot be a result's table. Choose a name of up to {} bytes, other than {}.",
                       quote(parts.table), longest_pg_name, runs_table_name);
    }
    session_ = std::make_unique<PgSession>(parts);
    session_->choose(parts.schema, parts.table.empty() ? default_result_table : parts.table);
}

PostgisTable::~PostgisTable() = default;

std::string PostgisTable::shown() const {
    return session_->shown();
}

std::string PostgisTable::file_name() const {
    constexpr std::size_t longest = 200; // leaves room for the suffixes
    std::string name;
    for (const unsigned char c : fmt::format("{}.{}.{}", session_->database(), session_->schema(), session_->table())) {
        const bool plain = std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.' || c >= 0x80;
        name += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
    }
    return name.substr(0, longest);
}

bool PostgisTable::exists() const {
    return pg_relation_exists(*session_, session_->qualified());
}

void PostgisTable::check_writable(bool overwrite, const std::vector<std::string>& inputs) const {
    PgSession& session = *session_;
    session.postgis("geometry");
    const std::string may_create =
        session
            .query("SELECT has_schema_privilege(oid, 'CREATE') FROM pg_namespace WHERE nspname = $1",
                   {session.schema()})
            .value();
    if (may_create.empty()) {
        throw JobError("{}: there is no schema {}. Create it, or name another.", shown(), quote(session.schema()));
    }
    if (may_create != "t" && !(exists() && pg_relation_exists(session, runs_table_of(session)))) {
        throw JobError(
            "{}: this user may not create tables in the schema {}. Have CREATE on it granted, or name another.",
            shown(), quote(session.schema()));
    }
    if (!exists()) {
        return;
    }
    if (std::any_of(inputs.begin(), inputs.end(),
                    [&](const std::string& input) { return is_postgis(input) && is_read_by(session, input); })) {
        throw JobError("{} is one of the job's inputs, and would be lost. Choose another output.", shown());
    }
    if (!overwrite) {
        throw JobError("{} already exists. Add --overwrite to replace it, or choose another with --output.", shown());
    }
    const std::vector<PgColumn> columns = session.columns();
    const auto has = [&columns](std::string_view name) {
        return std::any_of(columns.begin(), columns.end(),
                           [name](const PgColumn& column) { return column.name == name; });
    };
    const std::string kind =
        session.query("SELECT relkind FROM pg_class WHERE oid = $1::regclass", {session.qualified()}).value();
    const auto is_as_recorded = [&] { // as a result of a few chosen columns is known
        const std::vector<std::string> own = RunRecord::parse(last_record()).value_or(RunRecord()).output_columns;
        return !own.empty() && std::all_of(own.begin(), own.end(), has);
    };
    if ((kind != "r" && kind != "p") || !has("site_id") || !(has("wind_status") || has("cause") || is_as_recorded())) {
        throw JobError("{} is not a table of results, so it is left alone. Drop it, or name another.", shown());
    }
    if (session
            .query("SELECT has_table_privilege($1, 'INSERT') AND has_table_privilege($1, 'DELETE') AND "
                   "coalesce(has_table_privilege(to_regclass($2), 'INSERT'), true)",
                   {session.qualified(), runs_table_of(session)})
            .value() != "t") {
        throw JobError("{}: this user may not replace its rows. Connect as its owner, or have SELECT, INSERT and "
                       "DELETE granted on it and on {}.",
                       shown(), runs_table_name);
    }
    refuse_dependants();
}

void PostgisTable::refuse_dependants() const {
    const std::string referrers =
        session_
            ->query("SELECT string_agg(DISTINCT conrelid::regclass::text, ' and ') FROM pg_constraint WHERE contype = "
                    "'f' AND (confrelid = $1::regclass OR confrelid IN (SELECT relid FROM pg_partition_tree($1)))",
                    {session_->qualified()})
            .value();
    if (!referrers.empty()) {
        throw JobError("{} has a foreign key to {}, whose rows are all replaced. Drop the key, and join on site_id.",
                       referrers, shown());
    }
    const std::string heirs = session_
                                  ->query("SELECT string_agg(oid::regclass::text, ' and ') FROM pg_inherits JOIN "
                                          "pg_class ON oid = inhrelid WHERE inhparent = $1::regclass AND NOT "
                                          "relispartition",
                                          {session_->qualified()})
                                  .value();
    if (!heirs.empty()) {
        throw JobError("{} inherits from {}, and would lose its rows with that table's. Part them with ALTER TABLE ... "
                       "NO INHERIT.",
                       heirs, shown());
    }
}

std::vector<std::string> PostgisTable::column_names() const {
    std::vector<std::string> names;
    for (const PgColumn& column : session_->columns()) {
        if (column.name != "fid" && column.name != "geom") {
            names.push_back(column.name);
        }
    }
    return names;
}

bool PostgisTable::holds_entered_values(const std::string& column) const {
    const PgRows facts = session_->query(
        "SELECT attgenerated <> '' OR attidentity <> '', pg_get_expr(adbin, adrelid), format_type(atttypid, atttypmod) "
        "FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum) "
        "WHERE attrelid = $1::regclass AND attname = $2",
        {session_->qualified(), column});
    if (facts.size() == 0 || facts.at(0, 0) == "t" || facts.at(0, 1).starts_with("nextval(")) {
        return false;
    }
    // As text, since not every type can be compared.
    const std::string value = sql_name(column) + "::text";
    const std::string_view usual = facts.at(0, 1);
    std::string test = fmt::format("count({}) > 0", value);
    if (usual.find("()") != std::string_view::npos || usual.find("CURRENT_") != std::string_view::npos ||
        usual.starts_with("LOCALTIME")) {
        test = fmt::format("count(DISTINCT {}) > 1", value); // now() and its like are the same throughout one load
    } else if (!usual.empty()) {
        test = fmt::format("bool_or({} <> (({})::{})::text)", value, usual, facts.at(0, 2));
    }
    return session_->query(fmt::format("SELECT {} FROM {}", test, session_->qualified())).value() == "t";
}

std::string PostgisTable::last_record() const {
    PgSession& session = *session_;
    // Someone who may read the result need not be allowed its records.
    if (!exists() ||
        session.query("SELECT has_table_privilege(to_regclass($1), 'SELECT')", {runs_table_of(session)}).value() !=
            "t") {
        return {};
    }
    return session
        .query(
            fmt::format("SELECT record FROM {} WHERE table_name = $1 ORDER BY id DESC LIMIT 1", runs_table_of(session)),
            {session.table()})
        .value();
}

void PostgisTable::add_record(std::string_view record) const {
    PgSession& session = *session_;
    if (!pg_relation_exists(session, runs_table_of(session))) {
        session.query("SELECT pg_advisory_xact_lock(hashtext($1))", {runs_table_of(session)});
        session.query(fmt::format("CREATE TABLE IF NOT EXISTS {} (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, "
                                  "table_name text NOT NULL, written timestamptz NOT NULL DEFAULT now(), "
                                  "record json NOT NULL)",
                                  runs_table_of(session)));
    }
    session.query(fmt::format("INSERT INTO {} (table_name, record) VALUES ($1, $2)", runs_table_of(session)),
                  {session.table(), std::string(record)});
}

std::unique_ptr<FeatureReader> PostgisTable::open(Notices& notices) const {
    if (!exists()) {
        throw JobError("{} does not exist. Name the result's table with tables=SCHEMA.TABLE.", shown());
    }
    return open_database_table(address_, {.key = "result", .layer = session_->qualified()}, notices);
}

void PostgisTable::save_as(const std::string& geopackage, const std::string& shown_path,
                           const std::vector<const Legend*>& legends) const {
    Notices unheard;
    const std::unique_ptr<FeatureReader> reader = open(unheard);
    Schema schema{.crs_wkt = (reader->has_crs() ? reader->projection() : Projection::of("EPSG:4326"))->wkt()};
    for (const Field& field : reader->fields()) {
        if (field.name != "fid") {
            reader->select(field.name, shown());
            schema.fields.push_back(field);
        }
    }
    const PgRows types = session_->query(fmt::format("SELECT DISTINCT get_byte(head, 1) + 256 * get_byte(head, 2) FROM "
                                                     "{}, {}(geom, 'NDR') head WHERE head IS NOT NULL",
                                                     session_->qualified(), session_->postgis("ST_AsBinary")));
    for (int i = 0; i < types.size(); ++i) {
        schema.geometry_types.insert(std::stoi(std::string(types.at(i, 0))));
    }
    schema.add_styles(legends);
    GeoPackageWriter writer(geopackage, shown_path, schema, {});
    std::string cells;
    for_each_feature(*reader, [&](const Feature& feature) {
        cells.clear();
        for (const Cell& cell : feature.cells) {
            put_cell(cells, cell);
        }
        writer.add(feature.number, feature.wkb, cells);
    });
    writer.finish();
}

} // namespace sitehazard
