#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/postgis/postgis.hpp"
#include "gis/postgis/session.hpp"
#include "gis/vector/ogr_layer.hpp"

#include <ogrsf_frmts.h>

#include <array>
#include <charconv>

namespace sitehazard {
namespace {

/// How the geometry goes into the table.
struct PgGeometry {
    std::string srid;
    ProjectionPtr to_lonlat; ///< set if the database does not know the CRS
    WkbType type;

    /// "geometry(MultiPolygonZ,2193)"
    [[nodiscard]] std::string sql_type() const {
        static constexpr std::array names{"",           "Point",           "LineString",   "Polygon",
                                          "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"};
        if (type.flat == 0) {
            return "geometry";
        }
        return fmt::format("geometry({}{}{},{})", names.at(type.flat), type.has_z ? "Z" : "", type.has_m ? "M" : "",
                           srid);
    }
};

PgGeometry pg_geometry_for(PgSession& session, const std::string& geopackage, const FeatureReader& reader) {
    const GDALDatasetUniquePtr dataset = open_dataset(geopackage, GDAL_OF_VECTOR);
    const OGRwkbGeometryType type = dataset->GetLayer(0)->GetGeomType();
    PgGeometry geometry{.type = {OGR_GT_Flatten(type), OGR_GT_HasZ(type) != 0, OGR_GT_HasM(type) != 0}};
    // Parcels are always declared multiple: a column under a view could not be widened when the first such one came.
    if (geometry.type.flat == wkbPolygon) {
        geometry.type.flat = wkbMultiPolygon;
    }
    geometry.srid = session
                        .query(fmt::format("SELECT srid FROM {} WHERE srid = $1 AND auth_name = 'EPSG'",
                                           session.postgis("spatial_ref_sys")),
                               {std::to_string(epsg_code(reader.projection()->wkt()))})
                        .value();
    if (geometry.srid.empty()) {
        geometry.srid = "4326";
        geometry.to_lonlat = reader.projection();
    }
    return geometry;
}

std::string pg_type_of(FieldType type) {
    if (type == FieldType::text) {
        return "text";
    }
    return type == FieldType::integer ? "bigint" : "double precision";
}

/// The names and types of a table's columns.
using PgLayout = std::vector<std::pair<std::string, std::string>>;

void create_pg_table(PgSession& session, const PgLayout& layout) {
    std::string list;
    for (const auto& [name, type] : layout) {
        append_item(list, sql_name(name) + " " + (type.starts_with("geometry") ? session.postgis(type) : type), ", ");
    }
    session.query(fmt::format("CREATE TABLE {} ({})", session.qualified(), list));
}

/// Whether a column takes our values as it is.
bool pg_column_suits(const PgColumn& column, const std::string& type) {
    return column.full_type == type || column.full_type.ends_with("." + type) ||
           (type.starts_with("geometry") && column.full_type.ends_with("geometry")) ||
           (type == "bigint" && (column.type == "int4" || column.type == "float8")) || column.type == "varchar" ||
           (column.type == "numeric" && type != "text");
}

/// Empties the table, and gives it the columns that it lacks. Unlike TRUNCATE, DELETE lets others go on reading the old
/// rows until the new ones are committed.
void empty_pg_table(PgSession& session, const PgLayout& layout) {
    session.query("DELETE FROM " + session.qualified());
    const std::vector<PgColumn> columns = session.columns();
    std::string changes;
    for (const auto& [name, type] : layout) {
        const std::string full = type.starts_with("geometry") ? session.postgis(type) : type;
        const auto old = std::find_if(columns.begin(), columns.end(),
                                      [&name = name](const PgColumn& column) { return column.name == name; });
        if (old == columns.end()) {
            append_item(changes, fmt::format("ADD {} {}", sql_name(name), full), ", ");
        } else if (!pg_column_suits(*old, type)) {
            append_item(changes, fmt::format("ALTER {} TYPE {} USING NULL", sql_name(name), full), ", ");
        }
    }
    if (!changes.empty()) {
        session.query(fmt::format("ALTER TABLE {} {}", session.qualified(), changes));
    }
}

void append_copy_cell(std::string& line, const Cell& cell) {
    if (const auto* real = std::get_if<double>(&cell)) {
        std::array<char, 32> digits;
        line.append(digits.begin(), std::to_chars(digits.begin(), digits.end(), *real).ptr);
    } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
        for (const char c : *text) {
            if (c == '\\' || c == '\t' || c == '\n' || c == '\r') {
                line += '\\';
            }
            line += c == '\n' ? 'n' : (c == '\r' ? 'r' : c);
        }
    } else {
        line += std::holds_alternative<std::monostate>(cell) ? "\\N" : to_text(cell);
    }
}

/// A batch of features in the text format of COPY.
std::string copy_lines(const std::string& batch, const PgGeometry& geometry) {
    std::string lines;
    Feature feature;
    for (ByteReader bytes(batch); feature.take(bytes);) {
        lines += std::to_string(feature.number);
        for (const Cell& cell : feature.cells) {
            append_copy_cell(lines += '\t', cell);
        }
        const std::string wkb = as_type(
            geometry.to_lonlat ? reprojected(feature.wkb, *geometry.to_lonlat) : feature.wkb, geometry.type.code());
        lines += wkb.empty() ? "\t\\N" : "\tSRID=" + geometry.srid + ";";
        for (const unsigned char byte : wkb) {
            constexpr std::string_view digits = "0123456789ABCDEF";
            (lines += digits[byte / 16]) += digits[byte % 16];
        }
        lines += '\n';
    }
    return lines;
}

} // namespace

// By COPY and not through GDAL, so that the lock, the rows and the run record are one transaction that a signal can
// stop.
void PostgisTable::replace_with(const std::string& geopackage, const LayerNotes& notes, std::string_view record,
                                bool overwrite, const std::function<void()>& once_locked) const {
    PgSession& session = *session_;
    session.on_failure("The table is as it was. ");
    Notices unheard;
    const std::unique_ptr<FeatureReader> reader = open_ogr_layer(geopackage, {.key = "output"}, unheard);
    const PgGeometry geometry = pg_geometry_for(session, geopackage, *reader);
    PgLayout layout{{"fid", "bigint"}};
    for (const Field& field : reader->fields()) {
        if (field.name != "fid") {
            reader->select(field.name, shown());
            layout.emplace_back(field.name, pg_type_of(field.type));
        }
    }
    layout.emplace_back("geom", geometry.sql_type());
    std::string names;
    for (const auto& column : layout) {
        append_item(names, sql_name(column.first), ", ");
    }

    session.query("BEGIN ISOLATION LEVEL READ COMMITTED");
    session.query("SELECT pg_advisory_xact_lock(hashtext($1))", {session.qualified()});
    check_writable(overwrite, {});
    const bool is_new = !exists();
    if (!is_new) {
        session.query(fmt::format("LOCK TABLE {} IN SHARE ROW EXCLUSIVE MODE", session.qualified()));
        refuse_dependants();
        once_locked();
    }
    (is_new ? create_pg_table : empty_pg_table)(session, layout);
    constexpr std::size_t batch_size = 512;
    session.copy(fmt::format("COPY {} ({}) FROM STDIN", session.qualified(), names),
                 [&] { return copy_lines(reader->read(batch_size), geometry); });
    if (is_new) {
        session.query(fmt::format("ALTER TABLE {} ADD PRIMARY KEY (fid)", session.qualified()));
        session.query(fmt::format("CREATE INDEX ON {} USING gist (geom)", session.qualified()));
        session.query(fmt::format("CREATE INDEX ON {} USING hash (site_id)", session.qualified()));
    }
    session.query(fmt::format("ANALYZE {} (fid, site_id, geom)", session.qualified()));
    add_comments(notes);
    if (!record.empty()) {
        add_record(record);
    }
    session.on_failure("The table holds either all its old rows or all the new: its latest record says which. ");
    session.query("COMMIT");
}

} // namespace sitehazard
