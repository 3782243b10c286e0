#include "commands/map/map_run.hpp"

#include "base/parallel.hpp"
#include "base/system_memory.hpp"
#include "commands/map/cell_screen.hpp"
#include "commands/map/map_folder.hpp"
#include "engine/engine.hpp"
#include "model/run/run_record.hpp"

#include <sys/resource.h>

#include <filesystem>

namespace sitehazard {
namespace {

/// The details of a map's part are its MapPlan, and then the number of its blocks.
constexpr PartFormat map_part_format{
    MapBlocks::first_other,
    "was made by another build of the program. Merge it with that one, or run its shard again."};

std::vector<std::string> map_inputs(const Job& job, const MapJob& map) {
    std::vector<std::string> files = map.mask ? map.mask->all_files() : std::vector<std::string>{};
    std::ranges::copy(job.input_files(), std::back_inserter(files));
    return files;
}

/// Shards have equal numbers of the blocks that the mask leaves.
std::vector<BlockId> blocks_of_share(const MapMask& mask, Shard share) {
    const std::vector<BlockId> all = mask.blocks();
    if (all.empty()) {
        throw JobError("the mask covers no part of the map. Check the mask, its CRS and any filter, and the extent.");
    }
    return {all.begin() + static_cast<std::ptrdiff_t>(share.first(all.size())),
            all.begin() + static_cast<std::ptrdiff_t>(share.end(all.size()))};
}

/// Gives the number of cells that an earlier run finished.
std::size_t report_earlier_work(const CheckpointStore& checkpoints, const LayerList& layers, Observer& observer) {
    if (checkpoints.dropped_any()) {
        observer.step("Earlier work that is damaged, or is for other inputs or settings, will be done again.");
    }
    const std::size_t cells = MapBlocks(layers, {&checkpoints}).totals().tally.sites;
    if (cells > 0) {
        observer.step(fmt::format("Resuming: an earlier run finished {} cells.", cells));
    }
    return cells;
}

RunSummary make_map(const Job& job, const MapJob& map, const std::optional<Shard>& shard, const MapOptions& options,
                    Observer& observer) {
    const Shard share = shard.value_or(Shard{});
    Notices notices;
    const PlacedGrid placed = place_grid(job, map, share.count, notices);
    MapFolder folder(options.output, options.overwrite, map_inputs(job, map));
    const JobFingerprint fingerprint(job, map.mask ? std::vector{&*map.mask} : std::vector<const LayerSource*>{});
    const MapPlan plan = MapPlan::of(job, map, placed);
    const MapMask mask(map.mask, placed, notices);
    const std::vector<BlockId> own = blocks_of_share(mask, share);
    observer.step(fmt::format("Mapping {} by {} cells of {:g} m in {}{}.", plan.grid.cells.width,
                              plan.grid.cells.height, map.resolution, plan.crs_name,
                              shard ? ": shard " + share.text() : ""));
    if (!job.sites.columns.empty()) {
        notices.add("site_columns_unused", "Cells have no columns, so [sites.columns] plays no part in a map.");
    }

    std::string plan_bytes;
    plan.put(plan_bytes);
    ResumableRun work(folder.state(), fingerprint, plan_bytes, share, notices);
    const std::size_t reused = report_earlier_work(work.checkpoints(), plan.layers, observer);
    screen_blocks(own, job, plan.layers, placed, mask, folder.path(), work, observer);
    work.finish();

    const MapBlocks blocks(plan.layers, {&work.checkpoints()});
    const BlockTotals totals = blocks.totals();
    add_job_notices(job, totals.tally, notices);
    const RecordedJob recorded = fingerprint.recorded();
    if (shard) {
        put(plan_bytes, own.size());
        work.save_part(folder.staged(map_part_name), map_part_format, recorded, plan_bytes);
    } else {
        observer.step("Writing the layers.");
        return_free_memory(); // the inputs are closed, and their memory should not add to that of the writing
        folder.write_layers(plan, recorded, blocks, totals, options.draw);
    }
    RunSummary summary =
        folder.publish(plan, recorded, totals.tally, notices.list(), reused, shard ? share.text() : "");
    work.discard();
    return summary;
}

/// Every part stays open during a merge, and a large map has more of them than the usual limit allows.
void allow_many_open_files() {
    if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

RunSummary join_map_parts(std::vector<std::string> parts, const MapOptions& options, Observer& observer) {
    // A pattern such as parts/* names the records too.
    std::erase_if(parts, [](const std::string& path) { return path.ends_with(record_suffix); });
    allow_many_open_files();
    std::vector<std::string> files;
    for (const std::string& part : parts) {
        std::error_code ignored;
        if (!std::filesystem::is_regular_file(files.emplace_back(fmt::format("{}/{}", part, map_part_name)), ignored)) {
            throw JobError("{} is not the part of a map. Name the folders that map --shard wrote.", part);
        }
    }
    MapFolder folder(options.output, options.overwrite, files);
    std::vector<std::unique_ptr<CheckpointStore>> stores;
    std::vector<const CheckpointStore*> sources;
    PartSet heads;
    PartHead head;
    MapPlan plan;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        sources.push_back(stores.emplace_back(CheckpointStore::open_finished(files[i])).get());
        head = PartHead::load(*sources.back(), map_part_format, parts[i]);
        ByteReader details(head.details);
        plan = MapPlan::take(details);
        if (MapBlocks(plan.layers, {sources.back()}).size() != details.get<std::size_t>()) {
            throw RunError("{} is incomplete. Run its shard again.", parts[i]);
        }
        heads.add(parts[i], head);
    }
    heads.check();
    observer.step(fmt::format("Writing the layers from {} parts.", parts.size()));
    const MapBlocks blocks(plan.layers, sources);
    const BlockTotals totals = blocks.totals();
    Notices notices;
    notices.add(heads.notices());
    add_count_notices(totals.tally, notices);
    folder.write_layers(plan, head.job, blocks, totals, options.draw);
    return folder.publish(plan, head.job, totals.tally, notices.list(), 0);
}

} // namespace

RunSummary run_map(const Job& job, const MapJob& map, const std::optional<Shard>& shard, const MapOptions& options,
                   Observer& observer) {
    return with_threads(options.threads, [&] { return make_map(job, map, shard, options, observer); });
}

RunSummary merge_map(const std::vector<std::string>& parts, const MapOptions& options, Observer& observer) {
    return with_threads(options.threads, [&] { return join_map_parts(parts, options, observer); });
}

bool is_map_part(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(std::filesystem::path(path) / map_part_name, ignored);
}

} // namespace sitehazard
