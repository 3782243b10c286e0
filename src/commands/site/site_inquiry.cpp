#include "commands/site/site_inquiry.hpp"

#include "base/files/mapped_scratch.hpp"
#include "base/memory_budget.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "commands/site/site_search.hpp"
#include "engine/engine.hpp"
#include "model/geometry/geodesy.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/state/state_folder.hpp"
#include "sites/tiles.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <future>
#include <set>

namespace sitehazard {
namespace {

/// Accepts the features that an expression chooses. They are found in a reading of their own, so that ids which are
/// row numbers stay those of a run.
SiteFilter expression_filter(const Job& job, const std::string& expression) {
    SitesJob chosen{job.sites.source, job.sites.id, job.sites.x, job.sites.y};
    chosen.source.where = expression;
    chosen.source.lines["where"] = "--where";
    std::set<std::pair<std::size_t, std::int64_t>> numbers;
    std::set<std::pair<std::size_t, std::string>> ids;
    const std::vector<std::string> paths = chosen.source.all_files();
    for (std::size_t i = 0; i < paths.size(); ++i) {
        Notices unheard;
        const SiteFile file(paths[i], chosen, unheard);
        for_each_feature(file.reader(), [&](const Feature& feature) {
            // A database numbers the rows of a view afresh for each query.
            if (is_postgis(paths[i]) && file.id_of(feature, 0) == file.id_of(feature, 1)) {
                ids.emplace(i, file.id_of(feature, 0));
            } else {
                numbers.emplace(i, feature.number);
            }
        });
    }
    return [numbers, ids, count = std::size_t{0}](std::size_t file, std::int64_t number, std::string_view id) mutable {
        const bool wanted = numbers.contains({file, number}) || ids.contains({file, std::string(id)});
        if (wanted && ++count > most_explained_sites) {
            throw JobError("--where chooses more than {} sites. Narrow it, or use sitehazard report for a district.",
                           most_explained_sites);
        }
        return wanted;
    };
}

void check_one_site(const std::string& id, const std::vector<Site>& found, const std::string& similar,
                    const SiteTiles& tiles, const Job& job) {
    if (found.empty()) {
        throw JobError("--id: none of the {} sites{} has the id {} ({}).{}", tiles.site_count(),
                       job.sites.source.where.empty() ? "" : " that pass sites.where", quote(id),
                       tiles.first_file().choices(), similar.empty() ? "" : " Did you mean " + quote(similar) + "?");
    }
    if (found.size() > 1) {
        throw JobError("--id: {} sites have the id {}, the first two at {} and {}. Write them all with --where and "
                       "--html, or name a unique column as sites.id.",
                       found.size(), quote(id), found[0].origin, found[1].origin);
    }
}

} // namespace

std::vector<LayerFacts> layer_facts(const Job& job) {
    std::vector<LayerFacts> all;
    for (const LayerSource* source : job.sources()) {
        const Fingerprint print = fingerprint_of(*source);
        all.push_back({source->name(), listed_files(*source, print), print.modified, print.digest, source->credit});
    }
    return all;
}

Box SiteInquiry::read_sites(const SiteChoice& choice) {
    JobInputs inputs = job_->inputs;
    inputs.set.impose(request_.set);
    if (choice.at) {
        const Point position{wrap_longitude(choice.at->x), choice.at->y};
        std::tie(sites_.emplace_back(), kept_fields_) = joined_point_site(job_->sites, inputs, position, notices_);
        tiles_.push_back({0});
        return site_search_area(inputs, position);
    }
    const std::string id(trim(choice.id.value_or("")));
    const auto loosely = [](std::string_view text) { // as a spreadsheet might have left it
        return name_key(text.substr(std::min(text.find_first_not_of('0'), text.size())));
    };
    std::string similar;
    const SiteFilter by_id = [&, key = loosely(id)](std::size_t, std::int64_t, std::string_view own) {
        if (similar.empty() && loosely(own) == key) {
            similar = own;
        }
        return own == id;
    };
    SiteFilter filter = by_id;
    if (choice.where) {
        filter = expression_filter(*job_, *choice.where);
    } else if (choice.address) {
        filter = [before = row_of_address(*job_, *choice.address)](auto&&...) mutable { return before-- == 0; };
    }
    const SiteTiles tiles(job_->sites, inputs, default_tile_size, temporary_folder_on_disk(), notices_, filter);
    kept_fields_ = tiles.first_file().kept_fields();
    std::map<std::int64_t, std::pair<std::size_t, Site>> by_row;
    for (const TileKey key : tiles.tiles()) {
        for (const Site& site : tiles.sites_of(key)) {
            by_row.try_emplace(site.row, tiles_.size(), site);
        }
        tiles_.emplace_back();
    }
    for (auto& entry : by_row) {
        tiles_[entry.second.first].push_back(sites_.size());
        sites_.push_back(std::move(entry.second.second));
    }
    if (!choice.where && !choice.address) {
        check_one_site(id, sites_, similar, tiles, *job_);
    } else if (sites_.empty() && choice.address) {
        throw RunError("the sites changed while they were being read. Try again.");
    } else if (sites_.empty()) {
        throw JobError("--where: none of the job's {} sites passes {}.", tiles.site_count(),
                       quote(choice.where.value_or("")));
    }
    return tiles.search_area();
}

SiteInquiry::SiteInquiry(const Job& job, const SiteChoice& choice, Request request)
    : job_(&job), request_(std::move(request)) {
    const RunIdentity identity = RunIdentity::now();
    std::future<std::vector<LayerFacts>> facts = std::async(std::launch::async, layer_facts, std::cref(job));
    const Box reach = read_sites(choice);
    // Averaged LiDAR that a run has kept is used, but a question about one site starts no such folder.
    const std::string cache = cache_folder_beside(job.output);
    std::error_code ignored;
    engine_ = std::make_unique<Engine>(
        job, EngineOptions{reach, temporary_folder_on_disk(), std::filesystem::exists(cache, ignored) ? cache : ""});
    reporter_ = std::make_unique<SiteReporter>(job, *engine_, kept_fields_, notices_);

    // Screening them first brings to light what the layers have to say, so that every page can say it.
    workings_.resize(sites_.size());
    Request first = request_;
    first.on_all_threads = true;
    with_threads(std::min(threads_in_memory(), tbb::this_task_arena::max_concurrency()), [&] {
        for (const std::vector<std::size_t>& tile : tiles_) {
            std::vector<Site> together;
            std::transform(tile.begin(), tile.end(), std::back_inserter(together),
                           [this](auto i) { return sites_[i]; });
            std::vector<SiteWorking> workings = engine_->explain(together, first);
            for (std::size_t i = 0; i < tile.size(); ++i) {
                workings_[tile[i]] = std::move(workings[i]);
            }
        }
    });
    notices_.add(engine_->notices());
    run_ = {identity.id, identity.started, job.path, facts.get(), notices_.list()};
}

std::vector<std::string> SiteInquiry::file_names(std::string_view ending) const {
    constexpr std::size_t longest_stem = 80;
    const auto is_unsafe = [](unsigned char c) { return c >= 0x80 || (std::isalnum(c) == 0 && c != '-'); };
    std::vector<std::string> names;
    names.reserve(sites_.size());
    std::set<std::string> taken;
    for (const Site& site : sites_) {
        std::string stem = site.id.substr(0, longest_stem);
        std::replace_if(stem.begin(), stem.end(), is_unsafe, '_');
        // A stem has no dot, so a repeat can never take the name that another id would.
        std::string name = fmt::format("site-{}{}", stem, ending);
        for (int repeat = 2; !taken.insert(lower(name)).second; ++repeat) {
            name = fmt::format("site-{}.{}{}", stem, repeat, ending);
        }
        names.push_back(name);
    }
    return names;
}

SiteReport SiteInquiry::report(std::size_t index) const {
    return reporter_->report(sites_[index], workings_[index], run_, request_);
}

void SiteInquiry::report_all(const std::function<void(std::size_t, SiteReport)>& take, int threads) const {
    std::vector<std::size_t> order;
    for (const std::vector<std::size_t>& tile : tiles_) {
        order.insert(order.end(), tile.begin(), tile.end());
    }
    auto next = order.begin();
    with_threads(threads, [&] {
        run_stages([&] { return next != order.end() ? std::optional(*next++) : std::nullopt; },
                   [&](std::size_t index) {
                       take(index, report(index));
                       return index;
                   },
                   [](std::size_t) {});
    });
}

} // namespace sitehazard
