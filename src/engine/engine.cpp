#include "engine/engine.hpp"

#include "base/error.hpp"
#include "engine/determined.hpp"
#include "engine/surroundings.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/final_zone.hpp"
#include "hazards/wind/table.hpp"
#include "hazards/wind/wind.hpp"
#include "job/tables/folder.hpp"

namespace sitehazard {
namespace {

SiteResult failure(const Site& site) {
    SiteResult result;
    result.flags = site.flags;
    result.position = site.centre;
    result.message = site.problem;
    return result;
}

bool gives_terrain(const InputValues& values) {
    bool given = known(values[input::tc]) || known(values[input::mz]);
    for (std::size_t d = 0; d < direction_count; ++d) {
        given = given || known(values[input::tc[d]]) || known(values[input::mz[d]]);
    }
    return given;
}

/// Picks the probe with the highest speed among several, whatever order they come in. The table method may be at its
/// worst at another of them.
class Worst {
public:
    struct Fastest {
        Probe probe;
        SiteSurvey survey;
        int severity; ///< by the table
    };

    /// Takes a probe's wind. If it is the fastest so far, gives its survey as it is kept; else null.
    SiteSurvey* offer(const SiteResult& result, const Probe& probe, SiteSurvey&& survey) {
        off_the_ground_ =
            off_the_ground_ || result.flags.has(flag::no_elevation) || result.flags.has(flag::no_table_topography);
        const int severity = result.of<TableResult>().severity;
        if (const std::pair table_key(severity, -probe.rank); table_key > table_key_) {
            table_key_ = table_key;
            table_ = std::make_unique<TableSurvey>(survey.table);
        }
        const double speed = result.of<WindResult>().vsit_max;
        const std::tuple key(result.flags.status() == Status::failed, known(speed) ? speed : 0, -probe.rank);
        if (key <= key_) {
            return nullptr;
        }
        key_ = key;
        fastest_ = std::make_unique<Fastest>(Fastest{probe, std::move(survey), severity});
        return &fastest_->survey;
    }

    /// The fastest probe, with the table's part of the survey from any that is worse by the table. Null if none came.
    std::unique_ptr<Fastest> take() {
        if (fastest_ && !std::get<0>(key_) && table_key_.first > fastest_->severity) {
            fastest_->survey.table = *table_;
        }
        return std::move(fastest_);
    }

    void finish(SiteResult& kept) const {
        // Part of the parcel could not be tried, and may be worse.
        kept.flags.raise(flag::elevation_gap, off_the_ground_ && known(kept.of<WindResult>().vsit_max));
    }

private:
    std::tuple<bool, double, int> key_{false, -1, 0};
    bool off_the_ground_ = false;
    std::unique_ptr<Fastest> fastest_;
    std::pair<int, int> table_key_{-2, 0};
    std::unique_ptr<TableSurvey> table_;
};

/// The part of a site that is under one set of determinations, which is nearly always all of it. What is found at its
/// probes may be combined; what is found under other determinations may only be compared.
struct ParcelPiece {
    Worst worst;
    SiteResult result;
    std::unique_ptr<SiteWorking> working;

    /// Several probes have been compared by their wind alone. This works the worst of them in full.
    template <typename Work>
    void finish(const Work& work) {
        if (const std::unique_ptr<Worst::Fastest> fastest = worst.take()) {
            work(fastest->probe, *this, [&survey = fastest->survey](const SurveyBrief& brief) -> const SiteSurvey& {
                survey.regional_slope = brief.regional_slope ? survey.regional_slope : no_value;
                return survey;
            });
            worst.finish(result);
        }
    }

    [[nodiscard]] std::tuple<bool, double, double> severity() const {
        const auto& wind = result.of<WindResult>();
        const double band = country_at(result.position) == Country::australia
                                ? place_among(input::wind_class, wind.wind_class)
                                : place_among(input::wind_zone, wind.zone);
        return {result.flags.status() == Status::failed, std::fmax(band, -1), std::fmax(wind.vsit_max, 0)};
    }
};

/// The probes as one group, unless large parcels have spread them so far that one window would be wasteful.
std::vector<std::vector<Probe>> group_nearby(std::vector<Probe> probes, double tile_size) {
    const double degrees = tile_size / 100'000;
    // Neighbours read the same cells, so taking them in turn keeps those in the processor's cache.
    const auto lane = [](const Probe& probe) {
        return std::pair(std::floor(probe.position.x * 1000), probe.position.y);
    };
    std::stable_sort(probes.begin(), probes.end(), [&](const Probe& a, const Probe& b) { return lane(a) < lane(b); });
    Box area;
    for (const Probe& probe : probes) {
        area.add(probe.position);
    }
    if (area.max.x - area.min.x <= 2 * degrees && area.max.y - area.min.y <= 2 * degrees) {
        return {std::move(probes)};
    }
    std::map<TileKey, std::vector<Probe>> by_tile;
    for (const Probe& probe : probes) {
        by_tile[TileKey::at(probe.position, degrees)].push_back(probe);
    }
    std::vector<std::vector<Probe>> groups;
    groups.reserve(by_tile.size());
    for (auto& entry : by_tile) {
        groups.push_back(std::move(entry.second));
    }
    return groups;
}

/// Takes one probe through the stages: read, survey, criteria.
template <typename Survey>
SiteResult screen_probe(SiteCriteria site, const Probe& probe, const Survey& survey_for) {
    try {
        const SurveyBrief brief = locate_site(site);
        const SiteSurvey& survey = survey_for(brief);
        SiteResult result = work_criteria(site, survey);
        if (site.working != nullptr) {
            site.working->brief = brief;
            site.working->survey = survey;
        }
        return result;
    } catch (const ValueError& error) {
        if (site.working != nullptr) {
            *site.working = {};
        }
        Site failed = *probe.site;
        failed.fail(flag::invalid_input, error.what());
        return failure(failed);
    }
}

} // namespace

Engine::Engine(const Job& job, const EngineOptions& options)
    : job_(&job), options_(options),
      layers_(std::make_unique<Layers>(job.layers, options.scope,
                                       LayerContext{options.area, options.folder, &notices_, options.cache_folder,
                                                    gives_terrain(job.inputs.defaults)})),
      assessments_(job.assessments, layers_->buildings.get()) {}

Engine::~Engine() = default;

JobInputs Engine::inputs_for(const Request& request) const {
    JobInputs inputs = job_->inputs;
    inputs.set.impose(request.set);
    return inputs;
}

std::vector<SiteResult> Engine::screen(const std::vector<Site>& sites, const Request& request,
                                       std::vector<SiteWorking>* workings) const {
    const CancellationScope cancellable(request.cancellation);
    const JobInputs inputs = inputs_for(request);
    const Scope scope = options_.scope;
    const Standards standards = request.other_edition ? job_->standards.in_other_edition() : job_->standards;
    const Scope wind_alone = Scope::wind | (scope.has(Scope::wind_table) ? Scope::wind_table : Scope::nothing);
    const auto criteria_at = [&](const Probe& probe, Scope part, SiteWorking* working) -> SiteCriteria {
        const Site& site = *probe.site;
        return {standards,      part,         Ledger(inputs, site.columns, probe.determined_values()), site.flags,
                probe.position, probe.height, layers_->read(probe.position, site.parcel, part),        working};
    };
    const auto work = [&](const Probe& probe, ParcelPiece& piece, const auto& survey_for) {
        piece.working = workings != nullptr ? std::make_unique<SiteWorking>() : nullptr;
        piece.result = screen_probe(criteria_at(probe, scope, piece.working.get()), probe, survey_for);
        if (probe.determined) {
            add_determinations(*probe.determined, inputs, piece.result);
        }
    };
    const DeterminationLayer* determinations = request.without_determinations ? nullptr : layers_->determinations.get();
    std::vector<ParcelPiece> first_pieces(sites.size());
    std::map<std::pair<std::size_t, int>, ParcelPiece> other_pieces; // by site
    for (const std::vector<Probe>& probes : group_nearby(
             place_probes(sites, job_->sites.position, inputs, *layers_, determinations), options_.tile_size)) {
        Surroundings surroundings(*layers_, standards, probes, scope, request.changes, request.on_all_threads);
        for (std::size_t i = 0; i < probes.size(); ++i) {
            stop_if_interrupted();
            const Probe& probe = probes[i];
            const std::size_t own = probe.site - sites.data();
            ParcelPiece& piece = probe.piece == 0 ? first_pieces[own] : other_pieces[{own, probe.piece}];
            if (probe.is_alone) {
                work(probe, piece, [&](const SurveyBrief& brief) { return surroundings.survey(i, brief); });
                continue;
            }
            SiteSurvey survey;
            const SiteResult wind = screen_probe(
                criteria_at(probe, wind_alone, nullptr), probe,
                [&](const SurveyBrief& brief) -> const SiteSurvey& { return survey = surroundings.survey(i, brief); });
            if (SiteSurvey* kept = piece.worst.offer(wind, probe, std::move(survey))) {
                kept->regional_slope = regional_slope(surroundings.ground(i)); // while its ground is at hand
            }
        }
    }
    for (ParcelPiece& piece : first_pieces) {
        piece.finish(work);
    }
    for (auto& [key, piece] : other_pieces) {
        piece.finish(work);
        if (piece.severity() > first_pieces[key.first].severity()) {
            first_pieces[key.first] = std::move(piece);
        }
    }
    std::vector<SiteResult> results;
    results.reserve(sites.size());
    for (std::size_t i = 0; i < sites.size(); ++i) {
        ParcelPiece& piece = first_pieces[i];
        SiteResult& result = results.emplace_back(sites[i].failed() ? failure(sites[i]) : std::move(piece.result));
        if (workings != nullptr && piece.working) {
            (*workings)[i] = std::move(*piece.working);
        }
        result.id = sites[i].id;
        result.flags.keep_within(scope);
        for (std::size_t join = 0; join < sites[i].matches.size(); ++join) {
            result.labels.emplace_back(job_->sites.joins[join].name + "_match", sites[i].matches[join]);
        }
    }
    if (scope.has(Scope::table)) {
        assessments_.assess(sites, inputs, results);
        for (SiteResult& result : results) {
            result.codes = result.flags.list(&Flag::code, ";");
            result.doubts = result.flags.doubts();
            if (result.message.empty()) {
                result.message = result.flags.list(&Flag::words, " ");
            }
        }
    }
    return results;
}

std::vector<SiteResult> Engine::screen(const std::vector<Site>& sites, const Request& request) const {
    return screen(sites, request, nullptr);
}

std::vector<SiteWorking> Engine::explain(const std::vector<Site>& sites, const Request& request) const {
    std::vector<SiteWorking> workings(sites.size());
    std::vector<SiteResult> results = screen(sites, request, &workings);
    for (std::size_t i = 0; i < sites.size(); ++i) {
        Tally tally;
        tally.add(sites[i].row, results[i]);
        Notices own;
        add_job_notices(*job_, tally, own);
        workings[i].notices = own.list();
        workings[i].result = std::move(results[i]);
        if (workings[i].result.find<SiteDeterminations>() != nullptr) {
            Request bare = request;
            bare.without_determinations = true;
            std::vector<SiteWorking> without(1);
            without[0].result = screen({sites[i]}, bare, &without).front();
            explain_determinations(without[0], inputs_for(request), workings[i]);
        }
    }
    return workings;
}

std::vector<ExplainedAssessment> Engine::calculations(const Site& site, const SiteResult& result,
                                                      const Request& request) const {
    return assessments_.explain(site, inputs_for(request), result);
}

std::vector<Notice> Engine::notices() const {
    Notices all;
    layers_->report(all);
    if (options_.scope.has(Scope::table)) {
        assessments_.report(all);
    }
    all.add(notices_.list());
    if (job_->tables) {
        all.add(job_->tables->notices);
    }
    return all.list();
}

} // namespace sitehazard
