#include "base/parallel.hpp"
#include "base/text.hpp"
#include "commands/check/layers.hpp"
#include "engine/engine.hpp"
#include "hazards/framework/basis.hpp"
#include "model/site/ledger.hpp"
#include "sites/tiles.hpp"
#include "standards/country.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace sitehazard {
namespace {

/// What all the sites have in common, and what sets a few apart.
struct SiteCensus {
    static constexpr std::size_t most_examples = 5;

    std::size_t failed = 0;
    std::size_t abroad = 0;
    std::size_t repaired = 0;
    std::map<std::int64_t, std::string> first_failures;
    std::vector<std::size_t> id_hashes;

    void add(const Site& site) {
        id_hashes.push_back(std::hash<std::string>{}(site.id));
        if (site.failed()) {
            ++failed;
            first_failures[site.row] = site.problem;
            if (first_failures.size() > most_examples) {
                first_failures.erase(std::prev(first_failures.end()));
            }
            return;
        }
        abroad += country_at(site.centre) == Country::none ? 1 : 0;
        repaired += site.flags.has(flag::geometry_repaired) ? 1 : 0;
    }

    void report(LayerCheck& check) {
        for (const auto& failure : first_failures) {
            check.concerns.push_back({Gravity::site_fails, "site_fails", failure.second});
        }
        if (failed > 0) {
            check.concerns.push_back({Gravity::site_fails, "sites_fail", fmt::format("In all, {} will fail.", failed),
                                      "Mend those rows, or leave them out with sites.where."});
        }
        if (abroad > 0) {
            check.concerns.push_back({Gravity::warning, "sites_abroad",
                                      fmt::format("Sites in neither New Zealand nor Australia: {}.", abroad),
                                      "Check sites.crs, the order of x and y, and the sign of the latitude."});
        }
        std::sort(id_hashes.begin(), id_hashes.end());
        if (const auto repeats = id_hashes.end() - std::unique(id_hashes.begin(), id_hashes.end()); repeats > 0) {
            check.concerns.push_back({Gravity::note, "repeated_ids",
                                      fmt::format("Rows that repeat an earlier row's id: {}. All are kept.", repeats),
                                      "To tell them apart, name another column as sites.id."});
        }
        if (repaired > 0) {
            check.concerns.push_back({Gravity::note, "sites_repaired",
                                      fmt::format("Invalid polygons that will be repaired: {}.", repaired),
                                      "Look them over in the result, where they are flagged geometry_repaired."});
        }
    }
};

} // namespace

SiteSample check_sites(const Job& job, const LayerContext& context, Checkup& checkup, LayerCheck& check,
                       Notices& of_job) {
    constexpr std::size_t most_sampled = 20'000;
    const SiteTiles tiles(job.sites, job.inputs, default_tile_size, context.folder, *context.notices);
    const SiteFile& file = tiles.first_file();
    checkup.sites = tiles.site_count();
    check.parts = {{std::filesystem::path(file.reader().path()).filename(), file.projection()->name()}};
    check.facts.push_back(fmt::format("{} sites from {}", tiles.site_count(), file.choices()));

    SiteSample sample{.area = tiles.search_area()};
    SiteCensus census;
    const Assessments assessments(job.assessments, nullptr);
    const std::size_t stride = (tiles.site_count() + most_sampled - 1) / most_sampled;
    std::size_t placed = 0;
    const std::vector<TileKey> keys = tiles.tiles();
    auto next = keys.begin();
    run_stages([&] { return next != keys.end() ? std::optional(*next++) : std::nullopt; },
               [&](TileKey key) { return tiles.sites_of(key); },
               [&](const std::vector<Site>& sites) {
                   for (const Site& site : sites) {
                       census.add(site);
                       assessments.note_unknown_words(site);
                       if (site.failed()) {
                           continue;
                       }
                       const double height =
                           Ledger(job.inputs, site.columns).given_except(input::height, height_of_building).value;
                       sample.height = std::fmax(sample.height, height);
                       if (placed++ % stride == 0) {
                           sample.positions.push_back(site.centre);
                       }
                   }
               });
    checkup.failing_sites = census.failed;
    census.report(check);
    assessments.report(of_job);
    return sample;
}

} // namespace sitehazard
