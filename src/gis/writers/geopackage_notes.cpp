#include "gis/writers/geopackage_notes.hpp"

#include "base/text.hpp"
#include "gis/writers/seal.hpp"

namespace sitehazard {
namespace {

/// Clauses F.8 and F.9 of GeoPackage 1.3.
constexpr const char* extension_tables = R"(
CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,
  definition TEXT NOT NULL, scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name));
CREATE TABLE gpkg_data_columns (table_name TEXT NOT NULL, column_name TEXT NOT NULL, name TEXT, title TEXT,
  description TEXT, mime_type TEXT, constraint_name TEXT, CONSTRAINT pk_gdc PRIMARY KEY (table_name, column_name),
  CONSTRAINT gdc_tn UNIQUE (table_name, name));
CREATE TABLE gpkg_data_column_constraints (constraint_name TEXT NOT NULL, constraint_type TEXT NOT NULL, value TEXT,
  min NUMERIC, min_is_inclusive BOOLEAN, max NUMERIC, max_is_inclusive BOOLEAN, description TEXT,
  CONSTRAINT gdcc_ntv UNIQUE (constraint_name, constraint_type, value));
INSERT INTO gpkg_extensions
  SELECT column1, NULL, 'gpkg_schema', 'http://www.geopackage.org/spec121/#extension_schema', 'read-write'
  FROM (VALUES ('gpkg_data_columns'), ('gpkg_data_column_constraints')))";

/// Each column with all that is said of it, as one text.
constexpr const char* notes_of_columns =
    "SELECT column_name, quote(column_name) || quote(name) || quote(title) || quote(description) || "
    "quote((SELECT group_concat(entry) FROM (SELECT quote(value) || quote(c.description) || quote(min) || quote(max) "
    "entry FROM gpkg_data_column_constraints c WHERE c.constraint_name = d.constraint_name ORDER BY 1))) "
    "FROM gpkg_data_columns d WHERE table_name = ?1 ORDER BY column_name";

std::string title_digest(const SqliteFile& file, const std::string& layer, std::string_view schema) {
    auto row = file.prepare(fmt::format(
        "SELECT quote(identifier) || quote(description) FROM {}.gpkg_contents WHERE table_name = ?1", schema));
    row.bind(0, std::string_view(layer));
    return row.step() ? short_digest(row.text(0)) : "";
}

/// Our QGIS metadata, whose last comment but one lists the digests of the other notes. Empty if there is none.
std::string own_metadata(const SqliteFile& file, std::string_view schema) {
    std::string own;
    if (file.has_table("gpkg_metadata", schema)) {
        for (auto rows = file.prepare(fmt::format("SELECT metadata FROM {}.gpkg_metadata", schema)); rows.step();) {
            own += is_sealed(rows.text(0)) ? rows.text(0) : "";
        }
    }
    return own;
}

} // namespace

void write_geopackage_notes(const SqliteFile& file, const std::string& layer, const LayerNotes& notes) {
    const std::string_view table = layer;
    file.execute(extension_tables);
    auto column = file.prepare("INSERT INTO gpkg_data_columns VALUES (?1, ?2, ?3, ?3, ?4, NULL, ?5)");
    auto value = file.prepare("INSERT INTO gpkg_data_column_constraints (constraint_name, constraint_type, value, "
                              "description) VALUES (?, 'enum', ?, ?)");
    for (const FieldNote& note : notes.fields) {
        const std::string_view name = note.field;
        column.run({table, name, note.alias, note.description, note.values.empty() ? Cell() : name});
        for (const auto& [code, label] : note.values) {
            value.run({name, code, label});
        }
    }
    file.prepare("UPDATE gpkg_contents SET identifier = ?, description = ? WHERE table_name = ?")
        .run({notes.title, notes.text(), table});

    std::string digests = title_digest(file, layer, "main");
    auto rows = file.prepare(notes_of_columns);
    for (rows.bind(0, table); rows.step();) {
        append_item(digests, short_digest(rows.text(1)), " ");
    }
    // GDAL has made these tables, for its own metadata. QGIS looks for its own by this address.
    file.prepare("INSERT INTO gpkg_metadata (md_scope, md_standard_uri, mime_type, metadata) "
                 "VALUES ('dataset', 'http://mrcc.com/qgis.dtd', 'text/xml', ?)")
        .run({sealed_xml(fmt::format("{}<!-- {} -->\n", qgis_metadata(notes), digests))});
    file.prepare("INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) "
                 "VALUES ('table', ?, last_insert_rowid())")
        .run({table});
}

std::vector<std::string> columns_with_edited_notes(const SqliteFile& file, const std::string& layer) {
    std::vector<std::string> names;
    if (!file.has_table("gpkg_data_columns")) {
        return names;
    }
    const std::string own = own_metadata(file, "main");
    if (own.empty() && has_edited_metadata(file)) {
        return names; // the digests went with that edit, which is reason enough to stop
    }
    auto rows = file.prepare(file.has_table("gpkg_data_column_constraints")
                                 ? notes_of_columns
                                 : "SELECT column_name, '' FROM gpkg_data_columns WHERE table_name = ?1");
    for (rows.bind(0, std::string_view(layer)); rows.step();) {
        if (own.find(short_digest(rows.text(1))) == std::string::npos) {
            names.push_back(rows.text(0));
        }
    }
    return names;
}

bool has_edited_metadata(const SqliteFile& file) {
    if (!file.has_table("gpkg_metadata")) {
        return false;
    }
    auto rows = file.prepare("SELECT metadata FROM gpkg_metadata WHERE md_standard_uri <> 'http://gdal.org'");
    while (rows.step()) {
        if (!is_sealed(rows.text(0))) {
            return true;
        }
    }
    return false;
}

bool has_edited_title(const SqliteFile& file, const std::string& layer, std::string_view schema) {
    if (!file.has_table("gpkg_contents", schema)) {
        return false;
    }
    auto unsaid = file.prepare(fmt::format("SELECT 1 FROM {}.gpkg_contents WHERE table_name = ?1 AND "
                                           "coalesce(identifier, ?1) = ?1 AND coalesce(description, '') = ''",
                                           schema));
    unsaid.bind(0, std::string_view(layer));
    return !unsaid.step() && own_metadata(file, schema).find(title_digest(file, layer, schema)) == std::string::npos;
}

} // namespace sitehazard
