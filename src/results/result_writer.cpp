#include "results/result_writer.hpp"

#include "base/text.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/writers/converted.hpp"
#include "gis/writers/table_writer.hpp"
#include "hazards/catalogue.hpp"
#include "model/site/columns.hpp"
#include "results/formats/site_model.hpp"
#include "results/formats/stored_names.hpp"
#include "results/formats/text_writers.hpp"
#include "results/tile_writer.hpp"

namespace sitehazard {
namespace {

void check_format_holds(const Output& output, const Schema& schema, std::size_t rows) {
    const Format format = output.format();
    const std::uint32_t type = common_wkb_type(schema.geometry_types) % 1000;
    constexpr std::uint32_t collection = 7;
    const bool has_shapes = !schema.geometry_types.empty() && *schema.geometry_types.rbegin() != 0;
    if ((format == Format::shapefile || format == Format::file_geodatabase) && has_shapes &&
        (type == 0 || type == collection)) {
        throw JobError("{} can hold one kind of geometry, and the sites are of several. Write a GeoPackage.",
                       output.path());
    }
    const std::size_t most_columns = format == Format::shapefile ? 255 : 1500;
    if (format != Format::csv && schema.fields.size() > most_columns) {
        throw JobError("{} can hold {} columns, and there are {}. Keep fewer, or write another format.", output.path(),
                       most_columns, schema.fields.size());
    }
    constexpr std::size_t most_sheet_rows = 1'048'575;
    if (format == Format::xlsx && rows > most_sheet_rows) {
        throw JobError("{} can hold {} rows, and there are {}. Write a CSV or a GeoPackage.", output.path(),
                       most_sheet_rows, rows);
    }
}

/// Looks through the rows, and notices text that is longer than `longest`.
TablePlan plan_table(const Output& output, const TableRows& table, const std::vector<Field>& full, std::size_t longest,
                     Notices& notices) {
    TablePlan plan{output.staged(), output.path(), table.schema, table.metadata, table.count};
    plan.sizes.resize(full.size());
    std::vector<std::size_t> cut(full.size());
    table.for_each([&](const StoredRow& row) {
        plan.extent.add(output.format() == Format::flatgeobuf ? wkb_box(row.wkb) : Box{});
        ByteReader cells(row.cells);
        for (std::size_t i = 0; i < full.size(); ++i) {
            const Cell cell = get_cell(cells);
            ColumnSize& size = plan.sizes[i];
            if (const auto* real = std::get_if<double>(&cell)) {
                size.magnitude = std::max(size.magnitude, std::abs(*real));
            } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
                size.bytes = std::max(size.bytes, text->size());
                cut[i] += text->size() > longest ? 1 : 0;
            } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
                size = {std::max(size.bytes, to_text(cell).size()),
                        std::max(size.magnitude, std::abs(static_cast<double>(*integer)))};
            }
        }
    });
    for (std::size_t i = 0; i < full.size(); ++i) {
        if (cut[i] > 0) {
            notices.add("text_cut",
                        fmt::format("The format holds {} bytes of text, so {} is cut short in {} of the rows. "
                                    "A GeoPackage keeps it whole.",
                                    longest, quote(full[i].name), cut[i]));
        }
    }
    return plan;
}

/// A table without styles of its own takes those of a run's result that suit it.
Schema styled(Schema schema) {
    if (schema.styles.empty()) {
        schema.add_styles(result_legends());
    }
    return schema;
}

void write_geopackage(const std::string& path, const Output& output, const TableRows& table) {
    GeoPackageWriter writer(path, output.path(), styled(table.schema), table.metadata);
    table.for_each([&](const StoredRow& row) { writer.add(row.row + 1, row.wkb, row.cells); });
    writer.finish();
}

/// The input row is the feature id, so rows can be written in any order, and writing overlaps computing.
class GeoPackageResults final : public ResultWriter {
public:
    GeoPackageResults(const Output& output, const ResultLayout& layout, Notices& notices)
        : layout_(&layout),
          writer_(output.staged(), output.path(), stored_schema(layout.head().schema, output.format(), notices),
                  layout.head().metadata) {}

    void take(const FinishedTile& tile) override {
        for (ByteReader bytes(tile.rows); !bytes.done();) {
            const StoredRow row = StoredRow::take(bytes);
            writer_.add(row.row + 1, row.wkb, layout_->cells_of(row.cells, room_));
        }
    }
    void finish(const TileStore& /*store*/) override { writer_.finish(); }

private:
    const ResultLayout* layout_;
    GeoPackageWriter writer_;
    std::string room_;
};

class OrderedResults final : public ResultWriter {
public:
    OrderedResults(const Output& output, const ResultLayout& layout, Notices& notices)
        : output_(&output), layout_(&layout), notices_(notices) {}

    void finish(const TileStore& store) override {
        const auto read = [&store](std::size_t first, std::size_t end) { return store.read(first, end); };
        write_result(*output_, *layout_, store.tally().sites, store.row_count(), read, notices_);
    }

private:
    const Output* output_;
    const ResultLayout* layout_;
    Notices& notices_;
};

} // namespace

std::vector<Field> result_fields(const std::vector<Field>& kept, Notices& notices) {
    std::vector<Field> fields;
    std::set<std::string> taken{"fid", "geom"};
    for (const Column& column : result_columns()) {
        fields.push_back(column.field);
        taken.insert(column.field.name);
    }
    for (Field field : kept) {
        const std::string own_name = field.name;
        while (!taken.insert(lower(field.name)).second) {
            field.name.insert(0, "input_");
        }
        if (field.name != own_name) {
            notices.add("column_renamed", fmt::format("The kept column {} is written as {}, since its name is taken.",
                                                      quote(own_name), quote(field.name)));
        }
        fields.push_back(field);
    }
    return fields;
}

void write_table(const Output& output, TableRows table, Notices& notices) {
    check_format_holds(output, table.schema, table.count);
    const std::vector<Field> full = table.schema.fields;
    table.schema = stored_schema(table.schema, output.format(), notices);
    const auto write_with = [&](auto open, std::size_t longest_text = std::string::npos) {
        const std::unique_ptr<TableWriter> writer = open(plan_table(output, table, full, longest_text, notices));
        table.for_each([&](const StoredRow& row) { writer->add(row.wkb, row.cells); });
        writer->finish();
    };
    switch (output.format()) {
    case Format::csv:
        return write_csv(output.staged(), output.path(), table);
    case Format::geojson:
        return write_geojson(output.staged(), output.path(), table);
    case Format::flatgeobuf:
        return write_with(flatgeobuf_writer);
    case Format::xlsx:
        return write_with(workbook_writer, longest_workbook_text);
    case Format::file_geodatabase:
        return write_with(file_geodatabase_writer);
    case Format::shapefile:
        output.write(field_list_of(output.staged()), field_list_text(full, table.schema.fields));
        return write_with(shapefile_writer, longest_shapefile_text);
    case Format::mbtiles:
    case Format::pmtiles:
        return write_tiles(output, table, notices);
    case Format::geoparquet:
        write_geopackage(output.scratch() + "/table.gpkg", output, table);
        return convert_to_geoparquet(output.scratch() + "/table.gpkg", table.schema.layer, output.staged(),
                                     output.path());
    case Format::geopackage:
    case Format::postgis:
        return write_geopackage(output.staged(), output, table);
    }
}

void write_result(const Output& output, const ResultLayout& layout, std::size_t count, std::size_t end,
                  const std::function<std::string(std::size_t, std::size_t)>& read, Notices& notices) {
    TableRows table = layout.head();
    table.count = count;
    table.end = end;
    table.read = [&](std::size_t first, std::size_t last) { return layout.rows_of(read(first, last)); };
    if (layout.is_site_model()) {
        output.write(output.staged(), site_model_csv(table, notices));
    } else {
        write_table(output, std::move(table), notices);
    }
}

std::unique_ptr<ResultWriter> open_writer(const Output& output, const ResultLayout& layout, std::size_t rows,
                                          Notices& notices) {
    check_format_holds(output, layout.head().schema, rows);
    if (output.format() == Format::geopackage || output.format() == Format::postgis) {
        return std::make_unique<GeoPackageResults>(output, layout, notices);
    }
    return std::make_unique<OrderedResults>(output, layout, notices);
}

} // namespace sitehazard
