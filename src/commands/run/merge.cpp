#include "commands/run/merge.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "engine/engine.hpp"
#include "job/tables/recorded_bands.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/result_writer.hpp"

namespace sitehazard {
namespace {

/// Without the records and rows of the parts, which a pattern such as parts/* names too.
std::vector<std::string> results_among(const std::vector<std::string>& paths) {
    const std::set<std::string> all(paths.begin(), paths.end());
    std::vector<std::string> results = paths;
    std::erase_if(results, [&all](const std::string& path) {
        const auto follows = [&](std::string_view ending) {
            return path.ends_with(ending) && all.contains(path.substr(0, path.size() - ending.size()));
        };
        return follows(rows_suffix) || follows(record_suffix);
    });
    return results;
}

std::unique_ptr<CheckpointStore> open_part(const std::string& path) {
    const std::string rows = path + rows_suffix;
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) {
        throw JobError("the part {} is missing. Run its shard, or correct the name.", path);
    }
    if (!std::filesystem::exists(rows, ignored)) {
        throw JobError("{} is not a part: there is no {} beside it. Name the outputs of `run --shard`, and keep their "
                       "files together.",
                       path, rows);
    }
    return CheckpointStore::open_finished(rows);
}

/// Checks the parts before anything is written, and gives the head of one.
PartHead check_parts(const std::vector<std::string>& paths, const DeliveryOptions& options, PartSet& parts) {
    PartHead head;
    std::set<std::vector<std::string>> choices;
    for (const std::string& path : paths) {
        head = PartHead::load(*open_part(path), rows_format, path);
        if (RowsDetails::unpack(head.details).result_digest != digest_of_file(path)) {
            throw JobError(
                "{} does not match its {} file: it has been damaged, edited or replaced. Run shard {} again.", path,
                rows_suffix, head.shard.text());
        }
        parts.add(path, head);
        choices.insert(column_names_of(planned_record({}, head.job)));
    }
    parts.check();
    if (choices.size() > 1 && options.columns.empty()) {
        throw JobError("the parts were run with different --columns. Say which the result is to have, with --columns.");
    }
    return head;
}

RunOutcome merge_in_arena(const std::vector<std::string>& paths, const DeliveryOptions& options, Observer& observer) {
    PartSet parts;
    const PartHead head = check_parts(paths, options, parts);
    use_recorded_bands(planned_record({}, head.job).text);
    const RowsDetails rows = RowsDetails::unpack(head.details);
    std::vector<std::string> inputs = paths;
    inputs.insert(inputs.end(), rows.inputs.begin(), rows.inputs.end());
    Delivery delivery(options, inputs, std::filesystem::current_path(), "", observer);
    const RecordedJob job = delivery.as_delivered(head.job);
    if (delivery.is_current(job)) {
        return delivery.confirm();
    }
    observer.step(fmt::format("Merging {} sites from {} parts.", rows.row_count, paths.size()));

    // One working file, since there may be more parts than a process can hold open. The parts are the state.
    CheckpointStore checkpoints(delivery.state().checkpoint_file(), delivery.identity().id);
    checkpoints.discard();
    TileStore store(checkpoints, rows.row_count);
    Notices notices;
    const Output& output = delivery.output();
    const ResultLayout layout = delivery.expect(job, rows.schema, rows.kept_count, notices);
    const auto writer = open_writer(output, layout, rows.row_count, notices);
    CheckpointStore::Id next_id = 0;
    observer.progress(0, rows.row_count);
    for (const std::string& path : paths) {
        const auto part = open_part(path);
        if (PartHead::load(*part, rows_format, path).key != head.key) {
            throw RunError("{} changed during the merge. Merge again when every shard has ended.", path);
        }
        for (CheckpointStore::Id id = 0; part->has(id); ++id) {
            stop_if_interrupted();
            std::string checkpoint = part->get(id);
            checkpoints.put(next_id, checkpoint);
            const FinishedTile tile = FinishedTile::from_checkpoint(next_id++, std::move(checkpoint));
            store.add(tile);
            writer->take(tile);
            observer.progress(store.tally().sites, rows.row_count);
        }
    }
    if (store.tally().sites != rows.row_count) {
        throw RunError("the parts hold {} of the {} sites, so the sites changed between them. Run every shard again.",
                       store.tally().sites, rows.row_count);
    }
    writer->finish(store);
    notices.add(parts.notices());
    add_count_notices(store.tally(), notices);
    return delivery.publish(job, store.tally(), notices.list(), 0);
}

} // namespace

std::string RowsDetails::pack() const {
    std::string record;
    put(record, row_count);
    put(record, kept_count);
    put_text(record, result_digest);
    put(record, inputs.size());
    for (const std::string& input : inputs) {
        put_text(record, without_secrets(input));
    }
    put_text(record, schema.crs_wkt);
    put(record, schema.geometry_types.size());
    for (const std::uint32_t type : schema.geometry_types) {
        put(record, type);
    }
    for (const Field& field : schema.fields) {
        put_text(record, field.name);
        put(record, field.type);
    }
    return record;
}

RowsDetails RowsDetails::unpack(std::string_view record) {
    ByteReader bytes(record);
    RowsDetails rows{bytes.get<std::size_t>(), bytes.get<std::size_t>(), std::string(bytes.text())};
    for (auto left = bytes.get<std::size_t>(); left > 0; --left) {
        rows.inputs.emplace_back(bytes.text());
    }
    rows.schema.crs_wkt = bytes.text();
    for (auto left = bytes.get<std::size_t>(); left > 0; --left) {
        rows.schema.geometry_types.insert(bytes.get<std::uint32_t>());
    }
    while (!bytes.done()) {
        rows.schema.fields.push_back({std::string(bytes.text()), bytes.get<FieldType>()});
    }
    return rows;
}

RunOutcome merge_parts(const std::vector<std::string>& paths, const DeliveryOptions& options, int threads,
                       Observer& observer) {
    return with_threads(threads, [&] { return merge_in_arena(results_among(paths), options, observer); });
}

} // namespace sitehazard
