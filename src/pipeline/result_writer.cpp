#include "pipeline/result_writer.hpp"

#include "model/columns.hpp"
#include "model/text.hpp"
#include "model/version.hpp"
#include "pipeline/csv_writer.hpp"

namespace sitehazard {
namespace {

/// The input row is the feature id, so rows can be written in any order, and writing overlaps computing.
class GeoPackageResults final : public ResultWriter {
public:
    GeoPackageResults(const Output& output, const Schema& schema, const std::string& run_id)
        : writer_(output.draft(), output.path(), schema,
                  {{"SITEHAZARD_FORMAT_VERSION", std::to_string(format_version)},
                   {"SITEHAZARD_VERSION", std::string(program_version())},
                   {"SITEHAZARD_RUN_ID", run_id}}) {}

    void take(const FinishedTile& tile) override {
        for (ByteReader bytes(tile.rows); !bytes.done();) {
            const StoredRow row = StoredRow::take(bytes);
            writer_.add(row.row + 1, row.wkb, row.cells);
        }
    }
    void finish(const TileStore& /*store*/) override { writer_.finish(); }

private:
    GeoPackageWriter writer_;
};

class CsvResults final : public ResultWriter {
public:
    CsvResults(const Output& output, const Schema& schema) : output_(&output), fields_(schema.fields) {}

    void finish(const TileStore& store) override { write_csv(*output_, fields_, store); }

private:
    const Output* output_;
    std::vector<Field> fields_;
};

} // namespace

Format format_of(const std::string& path) {
    if (lower(path).ends_with(".gpkg")) {
        return Format::geopackage;
    }
    if (lower(path).ends_with(".csv")) {
        return Format::csv;
    }
    throw JobError("the output {} has no known format. End its name with .gpkg or .csv.", path);
}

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

std::unique_ptr<ResultWriter> open_writer(Format format, const Output& output, const Schema& schema,
                                          const std::string& run_id) {
    if (format == Format::csv) {
        return std::make_unique<CsvResults>(output, schema);
    }
    return std::make_unique<GeoPackageResults>(output, schema, run_id);
}

} // namespace sitehazard
