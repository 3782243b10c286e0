#include "base/cancellation.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/postgis/catalogue.hpp"
#include "gis/postgis/postgis.hpp"
#include "gis/vector/feature_reader.hpp"

#include <ogr_spatialref.h>

#include <charconv>
#include <utility>

namespace sitehazard {
namespace {

FieldType type_of_column(const PgColumn& column) {
    if (column.type == "int2" || column.type == "int4" || column.type == "int8" ||
        (column.type == "numeric" && column.full_type.ends_with(",0)"))) {
        return FieldType::integer;
    }
    return column.type == "float4" || column.type == "float8" || column.type == "numeric" ? FieldType::real
                                                                                          : FieldType::text;
}

Cell cell_of_column(std::string_view text, const PgColumn& column, FieldType type) {
    if (column.type == "bool" && !text.empty()) {
        return std::string_view(text == "t" ? "true" : "false");
    }
    if (type == FieldType::text || text.empty()) {
        return text;
    }
    std::int64_t whole = 0;
    const bool is_whole =
        type == FieldType::integer && std::from_chars(text.begin(), text.end(), whole).ec == std::errc{};
    return is_whole ? Cell(whole) : Cell(plain_number(text));
}

/// Reads through a cursor in a read-only transaction. The rows are those of one moment, and the table has ended only
/// when the server says so: a lost connection is an error.
class TableReader final : public FeatureReader {
public:
    TableReader(const PgAddress& address, const LayerSource& source, Notices& notices)
        : source_(source), notices_(&notices), session_(address) {
        const std::string wanted = choose_table(session_, address, source);
        path_ = session_.shown();
        label_ = session_.schema() + "." + session_.table();
        for (const PgColumn& column : session_.columns()) {
            if (!column.is_spatial()) {
                columns_.push_back(column);
                fields_.push_back({column.name, type_of_column(column)});
            } else if (wanted.empty() ? geometry_.name.empty() : column.name == wanted) {
                geometry_ = column;
            } else if (wanted.empty()) {
                notices.add("geometry_column", fmt::format("{} has several geometries, and {} is used. For another, "
                                                           "give layer = \"{}({})\".",
                                                           label_, quote(geometry_.name), label_, column.name));
            }
        }
        if (!wanted.empty() && !has_geometry()) {
            throw JobError("{}: {} has no geometry column {}.", source.at("layer"), path_, quote(wanted));
        }
        choose_order();
        check_filter(address);
        if (has_geometry()) {
            find_crs();
        }
    }

    [[nodiscard]] bool has_geometry() const override { return !geometry_.name.empty(); }
    [[nodiscard]] bool has_crs() const override { return !crs_.IsEmpty(); }
    [[nodiscard]] std::string_view numbering() const override { return number_.empty() ? "row" : "feature"; }
    [[nodiscard]] ProjectionPtr projection() const override {
        return projection_of(&crs_, source_, path_, *notices_, sample_);
    }

    void limit_to(const Box& area) override {
        const Box box = filter_box(area, sample_, source_);
        // A filter would hide the rows of another SRID, which only a column without a fixed one can hold.
        if (!box.empty() && geometry_.type == "geometry" && geometry_.full_type.find(',') != std::string::npos) {
            condition_ += fmt::format(" AND {} OPERATOR({}) {}({}, {}, {}, {}, {})", sql_name(geometry_.name),
                                      session_.postgis("&&"), session_.postgis("ST_MakeEnvelope"), box.min.x, box.min.y,
                                      box.max.x, box.max.y, srid_);
        }
    }

    std::string read(std::size_t count) override {
        if (state_ == State::ended) {
            return {};
        }
        if (std::exchange(state_, State::reading) == State::ready) {
            declare_cursor();
        }
        const PgRows rows = session_.query(fmt::format("FETCH {} FROM features", std::max<std::size_t>(count, 1)));
        std::string batch;
        for (int row = 0; row < rows.size(); ++row) {
            append(batch, rows, row);
        }
        if (rows.size() == 0) {
            session_.query("COMMIT"); // or the table would stay locked against changes for the rest of the run
            state_ = State::ended;
        }
        return batch;
    }

private:
    enum class State : std::uint8_t { ready, reading, ended };

    void rewind() override {
        if (std::exchange(state_, State::ready) == State::reading) {
            session_.query("COMMIT");
        }
        count_ = 0;
    }

    /// A table has no order of its own: an update moves a row. Without a key, the values themselves give one.
    void choose_order() {
        const PgRows key = session_.query(
            "SELECT attname FROM pg_index, unnest(indkey) WITH ORDINALITY k(number, place), pg_attribute WHERE "
            "indrelid = $1::regclass AND indisprimary AND attrelid = indrelid AND attnum = number ORDER BY place",
            {session_.qualified()});
        for (int i = 0; i < key.size(); ++i) {
            append_item(order_, "t." + sql_name(key.at(i, 0)), ", ");
        }
        for (const Field& field : fields_) {
            const std::string name = name_key(field.name);
            const bool is_id = name == "id" || name == "fid" || name == "gid" || name == "ogcfid" || name == "objectid";
            if (field.type == FieldType::integer && key.size() == 1 && key.at(0, 0) == field.name) {
                number_ = order_;
            } else if (field.type == FieldType::integer && key.size() == 0 && is_id) {
                order_ += "t." + sql_name(field.name) + ", ";
            }
        }
        order_ += key.size() == 0 ? "ROW(t.*)::text COLLATE \"C\"" : "";
    }

    void check_filter(const PgAddress& address) {
        if (source_.where.empty()) {
            return;
        }
        condition_ = "(" + source_.where + "\n)";
        session_.query("BEGIN READ ONLY");
        try {
            session_.query(fmt::format("SELECT 1 FROM {} t WHERE {} LIMIT 0", session_.qualified(), condition_));
        } catch (const RunError& error) {
            stop_if_interrupted();
            const PgSession again(address); // throws in its turn if the server has gone
            const std::string_view reason = std::string_view(error.what()).substr(path_.size());
            throw JobError("{}: {} is not a filter that {} can take{}. Write SQL, such as \"intent <> 'Road'\".",
                           source_.at("where"), quote(source_.where), label_, reason.substr(0, reason.rfind(". ")));
        }
        session_.query("COMMIT");
    }

    void find_crs() {
        const std::string first = session_
                                      .query(fmt::format("SELECT {0} FROM {1} WHERE {0} IS NOT NULL LIMIT 1",
                                                         sql_name(geometry_.name), session_.qualified()))
                                      .value();
        if (const std::size_t comma = geometry_.full_type.rfind(','); comma != std::string::npos) {
            srid_ = std::atoi(geometry_.full_type.c_str() + comma + 1);
        }
        try {
            srid_ = first.empty() ? srid_ : parse_geometry(first, wkb_);
            sample_ = wkb_box(wkb_).centre();
        } catch (const ValueError&) {
            sample_ = no_point; // reading will name the row
        }
        const std::string name =
            session_
                .query(fmt::format("SELECT CASE WHEN upper(auth_name) = 'EPSG' THEN 'EPSG:' || auth_srid ELSE srtext "
                                   "END FROM {} WHERE srid = {}",
                                   session_.postgis("spatial_ref_sys"), srid_))
                .value();
        const ErrorTrap quiet;
        if (crs_.SetFromUserInput(name.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
            OGRERR_NONE) {
            crs_.Clear();
        }
    }

    void declare_cursor() {
        std::string list = number_.empty() ? "NULL" : number_;
        list += has_geometry() && !skips_geometry_ ? ", t." + sql_name(geometry_.name) : ", NULL";
        for (const std::size_t field : selected_) {
            list += ", t." + sql_name(fields_[field].name);
        }
        session_.query("BEGIN READ ONLY");
        session_.query(fmt::format("DECLARE features NO SCROLL CURSOR FOR SELECT {} FROM {} t WHERE {} ORDER BY {}",
                                   list, session_.qualified(), condition_, order_));
    }

    void append(std::string& batch, const PgRows& rows, int row) {
        std::int64_t number = ++count_;
        std::from_chars(rows.at(row, 0).begin(), rows.at(row, 0).end(), number);
        std::string problem;
        wkb_.clear();
        try {
            if (const int srid = rows.at(row, 1).empty() ? srid_ : parse_geometry(rows.at(row, 1), wkb_);
                srid != srid_) {
                throw RunError("{} holds geometries of SRID {} and of SRID {}. Transform them to one.", path_, srid_,
                               srid);
            }
        } catch (const ValueError& error) {
            problem = error.what();
        }
        put_head(batch, number, problem, wkb_);
        int column = 2;
        for (const std::size_t field : selected_) {
            put_cell(batch, cell_of_column(rows.at(row, column++), columns_[field], fields_[field].type));
        }
    }

    LayerSource source_;
    Notices* notices_;
    PgSession session_;
    std::vector<PgColumn> columns_; // one for each field
    PgColumn geometry_;
    OGRSpatialReference crs_;
    int srid_ = 0;
    Point sample_ = no_point;
    std::string number_; // the key, if it is one integer
    std::string order_;
    std::string condition_ = "true";
    State state_ = State::ready;
    std::int64_t count_ = 0;
    std::string wkb_;
};

} // namespace

std::unique_ptr<FeatureReader> open_database_table(const std::string& path, const LayerSource& source,
                                                   Notices& notices) {
    start_gdal();
    return std::make_unique<TableReader>(PgAddress::parse(table_address(path, source.layer)), source, notices);
}

} // namespace sitehazard
