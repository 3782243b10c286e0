#include "commands/run/export.hpp"

#include "base/cancellation.hpp"
#include "commands/run/refusal.hpp"
#include "gis/geometry/shape.hpp"
#include "hazards/catalogue.hpp"
#include "job/tables/recorded_bands.hpp"
#include "model/run/record_json.hpp"
#include "results/formats/stored_names.hpp"
#include "results/recorded_inputs.hpp"
#include "results/result_writer.hpp"
#include "results/stored_result.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// Which fields came with the sites. A record of release 1 does not say, so then all but the built-in ones count.
std::vector<bool> kept_among(const StoredResult& result, const RecordJson& record, Format format) {
    std::set<std::string> names;
    Notices unheard;
    for (const RecordJson& name : record.value("kept_columns", RecordJson::array())) {
        const Field field{name.is_string() ? name.get<std::string>() : ""};
        names.insert({field.name, stored_fields({field}, format, unheard).front().name});
    }
    std::vector<bool> kept;
    for (const Field& field : result.fields()) {
        kept.push_back(record.contains("kept_columns") ? names.contains(field.name)
                                                       : find_column(field.name) == nullptr);
    }
    return kept;
}

Schema schema_of_stored(const StoredResult& result) {
    Schema schema{result.fields(), result.projection()->wkt()};
    for (std::size_t row = 0; row < result.size(); ++row) {
        schema.geometry_types.insert(wkb_type(result.wkb(row)));
    }
    schema.geometry_types.erase(0);
    return schema;
}

std::string rows_of_stored(const StoredResult& result, std::size_t first, std::size_t end) {
    std::string rows;
    std::string cells;
    for (std::size_t row = first; row < end; ++row) {
        cells.clear();
        for (std::size_t column = 0; column < result.fields().size(); ++column) {
            put_cell(cells, result.cell(row, column));
        }
        put(rows, static_cast<std::int64_t>(row));
        put_text(rows, result.wkb(row));
        put_text(rows, cells);
    }
    return rows;
}

} // namespace

RunSummary export_result(const std::string& path, const DeliveryOptions& options) {
    const RunIdentity identity = RunIdentity::now();
    Output output(options.output, options.overwrite, with_recorded_inputs({path}), std::filesystem::current_path());
    const StateFolder lock(output.stem());
    const StoredResult result(path, {.geometry = true});
    const std::optional<RunRecord>& stored = result.record();
    if (!stored) {
        throw JobError("{} has no run record, so its basis and credits cannot go with it. Put its {} file back "
                       "beside it, or run the job again.",
                       result.name(), record_suffix);
    }
    (void)stored->require_facts(result.name());
    use_recorded_bands(stored->text);
    RecordJson record = RecordJson::parse(stored->text);
    const std::string settings = json_text(record.value("settings", RecordJson::object()));
    if (!options.columns.empty()) {
        record["settings"] = RecordJson::parse(with_column_names(settings, options.columns));
    } else if (!result.left_out().empty()) { // it has only those that were chosen, and its choice may name others
        std::vector<std::string> names;
        std::ranges::transform(result.fields(), std::back_inserter(names), &Field::name);
        record["settings"] = RecordJson::parse(with_column_names(settings, names));
    }
    const RunRecord run = RunRecord::parse(json_text(record)).value_or(RunRecord());
    const ResultLayout layout(output.format(), schema_of_stored(result), kept_among(result, record, format_of(path)),
                              run);
    Notices notices;
    output.plan_replacement(layout.head().schema, false, notices);
    write_result(
        output, layout, result.size(), result.size(),
        [&result](std::size_t first, std::size_t end) { return rows_of_stored(result, first, end); }, notices);

    // With no fingerprint, a refresh never takes the copy for the work of its own job.
    record.update(RecordJson{{"output", output.path()}, {"exported_from", result.name()}, {"fingerprint", nullptr}});
    record.update(RecordJson::parse(written_json(output, layout.kept_names())));
    stop_if_interrupted();
    output.publish(json_text(record, 2) + "\n");
    return identity.summary(output.path(), recorded_tally(run), notices.list());
}

} // namespace sitehazard
