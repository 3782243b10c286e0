#include "pipeline/run.hpp"

#include "pipeline/job_notices.hpp"
#include "pipeline/result_writer.hpp"
#include "pipeline/run_record.hpp"
#include "pipeline/screening.hpp"
#include "pipeline/site_tiles.hpp"
#include "pipeline/stages.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_invoke.h>

#include <chrono>

namespace sitehazard {
namespace {

std::vector<std::string> input_files(const Job& job) {
    std::vector<std::string> files{job.path};
    for (const LayerSource* source : job.sources()) {
        const std::vector<std::string> own = source->all_files();
        files.insert(files.end(), own.begin(), own.end());
    }
    return files;
}

void screen_tiles(const SiteTiles& sites, const Job& job, const Layers& layers, double tile_size,
                  const std::function<void(const FinishedTile&)>& take) {
    const std::vector<TileKey> tiles = sites.tiles();
    auto next = tiles.begin();
    run_stages([&] { return next != tiles.end() ? std::optional(*next++) : std::nullopt; },
               [&](TileKey key) {
                   const std::vector<Site> own = sites.sites_of(key);
                   const std::vector<SiteResult> results = screen_sites(own, job, layers, tile_size);
                   FinishedTile tile{key};
                   for (std::size_t i = 0; i < own.size(); ++i) {
                       tile.add(own[i], results[i]);
                   }
                   return tile;
               },
               take);
}

RunSummary run_in_arena(const Job& job, const RunOptions& options, Observer& observer) {
    const RunIdentity identity = RunIdentity::now();
    const std::string path = options.output.empty() ? job.output : options.output;
    const Format format = format_of(path);
    Output output(path, options.overwrite, input_files(job));
    Notices notices;

    const JobPrint print(job);
    std::optional<SiteTiles> sites(std::in_place, job, options.tile_size, output.working_folder(), notices);
    const SiteFile& file = sites->first_file();
    observer.step(fmt::format("Read {} sites from {}.", sites->site_count(), file.choices()));
    const Layers layers(job, {sites->reach(), output.working_folder(), &notices});

    std::vector<Field> further = layers.assessments->fields();
    further.insert(further.end(), file.kept_fields().begin(), file.kept_fields().end());
    const Schema schema{result_fields(further, notices), file.projection()->wkt(), sites->geometry_types()};
    const auto writer = open_writer(format, output, schema, identity.id);
    TileStore store(output.working_folder(), sites->site_count());
    observer.progress(0, store.row_count());
    screen_tiles(*sites, job, layers, options.tile_size, [&](const FinishedTile& tile) {
        store.put(tile);
        writer->take(tile);
        observer.progress(store.tally().sites, store.row_count());
    });
    writer->finish(store);

    layers.report(notices);
    add_job_notices(job, store.tally(), notices);
    RunSummary summary = identity.summary(output.path(), store.tally(), notices.list());
    stop_if_interrupted();
    output.publish(run_record(identity, RecordedJob::of(job, print), summary));
    return summary;
}

} // namespace

RunSummary run_job(const Job& job, const RunOptions& options, Observer& observer) {
    const int threads = options.threads > 0 ? options.threads : tbb::info::default_concurrency();
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    return tbb::task_arena(threads).execute([&] { return run_in_arena(job, options, observer); });
}

} // namespace sitehazard
