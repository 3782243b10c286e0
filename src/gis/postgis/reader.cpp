#include "gis/feature_reader.hpp"
#include "gis/geopackage_writer.hpp"
#include "gis/postgis.hpp"
#include "gis/postgis/session.hpp"
#include "model/number.hpp"

#include <charconv>

namespace sitehazard {
namespace {

FieldType field_type_of_pg(std::string_view type) {
    if (type == "int2" || type == "int4" || type == "int8") {
        return FieldType::integer;
    }
    return type == "float4" || type == "float8" || type == "numeric" ? FieldType::real : FieldType::text;
}

std::int64_t pg_integer(std::string_view text) {
    std::int64_t value = 0;
    std::from_chars(text.begin(), text.end(), value);
    return value;
}

/// "\x0101" as bytes.
std::string bytes_of_pg_hex(std::string_view hex) {
    const auto digit = [](char c) { return c <= '9' ? c - '0' : c - 'a' + 10; };
    std::string bytes;
    for (std::size_t i = 2; i + 1 < hex.size(); i += 2) {
        bytes += static_cast<char>(16 * digit(hex[i]) + digit(hex[i + 1]));
    }
    return bytes;
}

/// Reads a table of results through a cursor. GDAL would not take every name that such a table may have.
class PgResultReader final : public FeatureReader {
public:
    explicit PgResultReader(std::shared_ptr<PgSession> session) : session_(std::move(session)) {
        path_ = session_->shown();
        const std::vector<PgColumn> columns = session_->columns();
        if (columns.empty()) {
            throw JobError("{} does not exist. Name the result's table with tables=SCHEMA.TABLE.", path_);
        }
        for (const PgColumn& column : columns) {
            if (column.name == "fid") {
                has_fid_ = true;
            } else if (column.type != "geometry") {
                fields_.push_back({column.name, field_type_of_pg(column.type)});
            } else if (geometry_.empty()) {
                geometry_ = sql_name(column.name);
            }
        }
    }

    [[nodiscard]] bool has_geometry() const override { return !geometry_.empty(); }
    [[nodiscard]] std::string_view numbering() const override { return "feature"; }

    [[nodiscard]] ProjectionPtr projection() const override {
        const std::string srid =
            session_
                ->query(fmt::format("SELECT {0}({1}) FROM {2} WHERE {1} IS NOT NULL LIMIT 1",
                                    session_->postgis("ST_SRID"), geometry_, session_->qualified()))
                .value();
        return Projection::of(srid.empty() ? "4326" : srid);
    }

    std::string read(std::size_t count) override {
        if (!std::exchange(started_, true)) {
            declare_cursor();
        }
        const PgRows rows = session_->query(fmt::format("FETCH {} FROM result", count));
        std::string batch;
        for (int row = 0; row < rows.size(); ++row) {
            put_head(batch, pg_integer(rows.at(row, 0)), {}, bytes_of_pg_hex(rows.at(row, 1)));
            int column = 2;
            for (const std::size_t field : selected_) {
                const std::string_view text = rows.at(row, column++);
                if (text.empty() || fields_[field].type == FieldType::text) {
                    put_cell(batch, text);
                } else {
                    put_cell(batch,
                             fields_[field].type == FieldType::integer ? Cell(pg_integer(text)) : plain_number(text));
                }
            }
        }
        return batch;
    }

private:
    void declare_cursor() {
        std::string list = has_fid_ ? "fid, " : "row_number() OVER (), ";
        list += has_geometry() ? fmt::format("{}({}, 'NDR')", session_->postgis("ST_AsBinary"), geometry_) : "NULL";
        for (const std::size_t field : selected_) {
            list += ", " + sql_name(fields_[field].name);
        }
        session_->query("BEGIN READ ONLY");
        session_->query(fmt::format("DECLARE result NO SCROLL CURSOR FOR SELECT {} FROM {} ORDER BY 1", list,
                                    session_->qualified()));
    }

    std::shared_ptr<PgSession> session_;
    std::string geometry_;
    bool has_fid_ = false;
    bool started_ = false;
};

} // namespace

std::unique_ptr<FeatureReader> PostgisTable::open() const {
    return std::make_unique<PgResultReader>(session_);
}

void PostgisTable::save_as(const std::string& geopackage, const std::string& shown_path) const {
    const std::unique_ptr<FeatureReader> reader = open();
    for (const Field& field : reader->fields()) {
        reader->select(field.name, shown());
    }
    GeoPackageWriter writer(geopackage, shown_path, {reader->fields(), reader->projection()->wkt(), {}}, {});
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
