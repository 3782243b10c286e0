#include "commands/run/run.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "commands/run/layer_facts.hpp"
#include "commands/run/merge.hpp"
#include "results/layout/run_notes.hpp"
#include "results/result_writer.hpp"
#include "results/state/resumable_run.hpp"
#include "results/state/share.hpp"
#include "sites/tiles.hpp"

#include <numeric>

namespace sitehazard {
namespace {

/// "sites.gpkg" becomes "sites.part-0-of-4.gpkg".
std::string part_path(std::filesystem::path output, Shard shard) {
    return output.replace_extension(shard.suffix() + output.extension().string());
}

DeliveryOptions delivery_of(const Job& job, const RunOptions& options) {
    check_publishing_keys(job.root.table("output"));
    DeliveryOptions delivery = options.delivery;
    delivery.history = delivery.history || job.root.table("output").boolean("history", false);
    if (options.shard && is_postgis(delivery.output.empty() ? job.output : delivery.output)) {
        throw JobError("a shard writes a file, not a table. Name one with --output, and give the table to merge.");
    }
    if (options.shard && delivery.is_passing) {
        throw JobError("a shard writes files for the merge. Name one with --output, and give --output - to merge.");
    }
    if (delivery.output.empty()) {
        delivery.output = options.shard ? part_path(job.output, *options.shard) : job.output;
    }
    return delivery;
}

/// One run, from its sites to its published result.
class SiteRun {
public:
    SiteRun(const Job& job, const RunOptions& options, const JobFingerprint& fingerprint, Delivery& delivery,
            Observer& observer)
        : job_(job), options_(options), fingerprint_(fingerprint), delivery_(delivery), observer_(observer),
          sites_(job.sites, job.inputs, options.tile_size, delivery.output().working_folder(), notices_),
          work_(delivery.state(), fingerprint, fmt::format("{} m, {} sites, ", options.tile_size, sites_.site_count()),
                options.shard.value_or(Shard{}), notices_) {}

    RunOutcome run() {
        const Output& output = delivery_.output();
        const SiteFile& file = sites_.first_file();
        observer_.step(fmt::format("Read {} sites from {}.", sites_.site_count(), file.choices()));
        const std::size_t reused = plan();
        auto engine =
            std::make_unique<const Engine>(job_, EngineOptions{.area = sites_.search_area(),
                                                               .folder = output.working_folder(),
                                                               .cache_folder = cache_folder_beside(output.stem()),
                                                               .tile_size = options_.tile_size});
        RecordedJob recorded = delivery_.as_delivered(fingerprint_.recorded());
        recorded.inputs =
            with_whole_facts(recorded.inputs, job_, file.table().joins(), sampling_step(sites_.site_count()));
        work_.check_tables();

        std::vector<Field> further = engine->assessed_fields();
        further.insert(further.end(), file.kept_fields().begin(), file.kept_fields().end());
        const Schema schema{result_fields(further, notices_), file.projection()->wkt(), sites_.geometry_types()};
        Notices of_format; // these are not for a merge, whose format may be another
        const ResultLayout layout = delivery_.expect(recorded, schema, file.kept_fields().size(), of_format);
        auto writer = open_writer(output, layout, site_count(), of_format);
        TileStore store(work_.checkpoints(), sites_.site_count());
        const auto take = [&](CheckpointStore::Id id, std::string checkpoint) {
            const FinishedTile tile = FinishedTile::from_checkpoint(id, std::move(checkpoint));
            store.add(tile);
            writer->take(tile);
        };
        work_.work(tasks_,
                   {.compute = [&](CheckpointStore::Id id) { return compute(tiles_[id], *engine); },
                    .notices = [&] { return engine->notices(); },
                    .take = take},
                   observer_);
        engine.reset(); // the layers' memory should not add to that of the writing, nor either to a refresh's comparing
        writer->finish(store);
        writer.reset();
        work_.finish();
        add_job_notices(job_, store.tally(), notices_);
        of_format.add(notices_.list());

        if (options_.shard) {
            const RowsDetails rows{sites_.site_count(), file.kept_fields().size(), digest_of_file(output.staged()),
                                   job_.input_files(), schema};
            work_.save_part(output.companion(rows_suffix), rows_format, recorded, rows.pack());
        }
        RunOutcome outcome = delivery_.publish(recorded, store.tally(), of_format.list(), reused);
        work_.discard();
        return outcome;
    }

private:
    /// Of this run's tiles.
    [[nodiscard]] std::size_t site_count() const {
        return std::transform_reduce(tiles_.begin(), tiles_.end(), std::size_t{0}, std::plus<>(),
                                     [](const TileShare& tile) { return tile.count; });
    }

    /// Finds the tiles that are this run's. Gives the number of their sites that an earlier run finished.
    std::size_t plan() {
        for (const TileKey key : sites_.tiles()) {
            tiles_.push_back({key, 0, sites_.size_of(key)});
        }
        tiles_ = share_of(tiles_, options_.shard.value_or(Shard{}));
        for (const TileShare& tile : tiles_) {
            tasks_.push_back({tasks_.size(), tile.count});
        }
        const std::size_t reused = work_.finished(tasks_);
        if (options_.shard) {
            observer_.step(fmt::format("Shard {} has {} of them.", options_.shard->text(), site_count()));
        }
        if (work_.checkpoints().dropped_any()) {
            observer_.step("Work that an earlier run left is damaged, or is for other inputs, settings or another "
                           "build, and will be done again.");
        }
        if (reused > 0) {
            observer_.step(fmt::format("Resuming: an earlier run finished {} of the {} sites.", reused, site_count()));
        }
        if (const std::vector<std::string> unknown = fingerprint_.unknown_inputs(); !unknown.empty()) {
            notices_.add("no_fingerprint",
                         fmt::format("There is no telling whether {} has changed, so every run starts afresh. Save it "
                                     "to a file, to resume runs and to skip needless refreshes.",
                                     join(unknown, " or ")));
        }
        return reused;
    }

    [[nodiscard]] std::string compute(const TileShare& share, const Engine& engine) const {
        std::vector<Site> own = sites_.sites_of(share.key);
        share.select(own);
        const std::vector<SiteResult> results = engine.screen(own);
        constexpr std::size_t long_row = 4096; // bytes. Room that is not used costs nothing
        FinishedTile tile;
        tile.rows.reserve(own.size() * long_row);
        for (std::size_t i = 0; i < own.size(); ++i) {
            tile.add(own[i], results[i]);
        }
        sample_layers(engine, own, results, sampling_step(sites_.site_count()), tile.tally);
        return std::move(tile).checkpoint();
    }

    const Job& job_;
    const RunOptions& options_;
    const JobFingerprint& fingerprint_;
    Delivery& delivery_;
    Observer& observer_;
    Notices notices_;
    SiteTiles sites_;
    ResumableRun work_;
    std::vector<TileShare> tiles_;
    std::vector<ResumableRun::Task> tasks_; ///< whose ids are places in `tiles_`
};

bool has_sound_part(const Output& output) {
    try {
        const auto part = CheckpointStore::open_finished(output.stem() + rows_suffix);
        const PartHead head = PartHead::load(*part, rows_format, output.path());
        return RowsDetails::unpack(head.details).result_digest == digest_of_file(output.path());
    } catch (const Error&) {
        return false;
    }
}

} // namespace

RunOutcome run_job(const Job& job, const RunOptions& options, Observer& observer) {
    return with_threads(options.threads, [&] {
        Delivery delivery(delivery_of(job, options), job.input_files(), job.folder,
                          options.shard ? options.shard->text() : "", observer);
        const JobFingerprint fingerprint(job);
        if (delivery.is_current(delivery.as_delivered(fingerprint.recorded())) &&
            (!options.shard || has_sound_part(delivery.output()))) {
            return delivery.confirm();
        }
        try {
            return SiteRun(job, options, fingerprint, delivery, observer).run();
        } catch (const RunError&) {
            if (std::error_code ignored;
                !options.delivery.is_passing && std::filesystem::exists(delivery.state().checkpoint_file(), ignored)) {
                observer.step("The finished tiles are kept, and the same command will go on from them.");
            }
            throw;
        }
    });
}

} // namespace sitehazard
