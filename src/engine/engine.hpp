#pragma once

#include "base/cancellation.hpp"
#include "job/job.hpp"
#include "model/run/summary.hpp"

namespace sitehazard {

class Layers;
struct SiteChanges;

/// m. Sites are screened quickest in groups about this wide. No result depends on it.
inline constexpr double default_tile_size = 2000;

struct EngineOptions {
    Box area;                 ///< the longitudes and latitudes that any site can reach
    std::string folder;       ///< for working files
    std::string cache_folder; ///< where averaged-down rasters last between runs; empty for nowhere
    Scope scope = Scope::everything;
    double tile_size = default_tile_size;
};

/// What one caller asks, beyond the job.
struct Request {
    InputValues set; ///< these outrank everything, as --set does
    const Cancellation* cancellation = nullptr;
    bool other_edition = false;           ///< of AS/NZS 1170.2 than the job's, with the region of its built-in map
    const SiteChanges* changes = nullptr; ///< to the buildings and trees, for this request alone
    bool without_determinations = false;
    /// Whether other threads may load its ground. They know nothing of a CancellationScope or a RasterCheckScope.
    bool on_all_threads = false;
};

/// A job's layers, opened once, through which every command screens its sites: read, survey, criteria, then assess.
/// Any thread may use it. A site's result depends only on the site, the request and the layers.
class Engine {
public:
    /// The job must outlive it.
    Engine(const Job& job, const EngineOptions& options);
    ~Engine();
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    /// The results of some sites, in their order.
    [[nodiscard]] std::vector<SiteResult> screen(const std::vector<Site>& sites, const Request& request = {}) const;
    /// The same results, each with the working that the one pass recorded, and with its own notices.
    [[nodiscard]] std::vector<SiteWorking> explain(const std::vector<Site>& sites, const Request& request = {}) const;

    /// Adds to a site's working the ground, cover and buildings that its report draws. They are large, so this is for
    /// one site at a time.
    void illustrate(const Site& site, SiteWorking& working, const Request& request = {}) const;
    /// The steps of each assessment of a site, given its result.
    [[nodiscard]] std::vector<ExplainedAssessment> calculations(const Site& site, const SiteResult& result,
                                                                const Request& request = {}) const;

    [[nodiscard]] const Layers& layers() const { return *layers_; }
    /// The columns that the job's assessments add.
    [[nodiscard]] const std::vector<Field>& assessed_fields() const { return assessments_.fields(); }
    /// What opening the layers, and reading them so far, has brought to light. It holds for every request.
    [[nodiscard]] std::vector<Notice> notices() const;

private:
    [[nodiscard]] JobInputs inputs_for(const Request& request) const;
    /// `workings` is null, or has one for each site.
    std::vector<SiteResult> screen(const std::vector<Site>& sites, const Request& request,
                                   std::vector<SiteWorking>* workings) const;

    const Job* job_;
    EngineOptions options_;
    Notices notices_;
    std::unique_ptr<Layers> layers_;
    Assessments assessments_;
};

// What holds for a whole run, given its counts.

/// What the hazards make of them, that the elevation model is coarse, and that defaults never served. A merge can say
/// these without the job.
void add_count_notices(const Tally& tally, Notices& all);
/// Those, what its flags call for, and what it lost for want of a layer.
void add_job_notices(const Job& job, const Tally& tally, Notices& notices);

} // namespace sitehazard
