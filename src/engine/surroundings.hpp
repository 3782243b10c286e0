#pragma once

#include "layers/layers.hpp"
#include "model/site/site.hpp"
#include "model/site/survey.hpp"
#include "sites/settings.hpp"
#include "survey/footprints/index.hpp"
#include "survey/ground.hpp"
#include "survey/hills/hills.hpp"
#include "survey/terrain/open_ground.hpp"
#include "survey/terrain/terrain.hpp"

namespace sitehazard {

/// One position at which a site is assessed.
struct Probe {
    const Site* site = nullptr;
    Point position;                                       ///< longitude and latitude
    double z = 0;                                         ///< the height, held within the standard's range
    Sourced height;                                       ///< as it was found
    int rank = 0;                                         ///< among the probes of its site; the first wins a tie
    bool is_alone = true;                                 ///< whether its site has no other
    std::shared_ptr<const SiteDeterminations> determined; ///< null if none touches its site
    /// The probes of a site that are under the same determinations make one piece. This is the rank of its first.
    int piece = 0;

    [[nodiscard]] const InputValues* determined_values() const { return determined ? &determined->values : nullptr; }
};

/// Where each site that has not failed is to be assessed, and at what height. With `worst` a parcel has several.
/// `determinations` may be null.
std::vector<Probe> place_probes(const std::vector<Site>& sites, Position where, const JobInputs& inputs,
                                const Layers& layers, const DeterminationLayer* determinations);

/// The windows of every layer round a group of nearby probes, loaded once for all of them.
class Surroundings {
public:
    /// `changes` may be null.
    Surroundings(const Layers& layers, const Standards& standards, std::span<const Probe> probes, Scope scope,
                 const SiteChanges* changes = nullptr, bool on_all_threads = false);

    /// Surveys one of the probes.
    SiteSurvey survey(std::size_t index, const SurveyBrief& brief);

    /// The ground round one of the probes. It is valid until the next call.
    Ground ground(std::size_t index);

private:
    /// One raster's window, and each probe's map into it.
    template <typename T>
    struct View {
        Grid<T> grid;
        std::vector<Affine> frames;
        double cell_size = no_value;
    };

    std::vector<Affine> frames_in(const CellSource& source);
    void load_ground(const ElevationLayer& elevation, bool on_all_threads);
    void load_cover(const CoverLayer& cover);
    void load_buildings(const BuildingLayer& buildings);
    void add_surfaces(std::size_t index, std::vector<Surface>& surfaces) const;
    [[nodiscard]] HillSearch hill_search(std::size_t index, const Surface& under) const;
    const Topography& topography(std::size_t index, TableMethod table);

    const Standards* standards_;
    std::span<const Probe> probes_;
    Scope scope_;
    const SiteChanges* changes_;
    std::map<const Projection*, std::vector<Affine>> frames_;
    std::vector<View<float>> models_;
    std::vector<Surface> surfaces_;
    std::vector<std::size_t> hill_probes_; // the batch last surveyed, in rising order
    std::vector<Topography> hills_;
    TableMethod hills_table_ = TableMethod::none; // for which they were surveyed
    View<CoverCell> cover_;
    std::array<std::optional<CoverSums>, 2> cover_sums_; // plain and cyclonic, made when first wanted
    std::optional<OpenGround> open_ground_;              // likewise
    Buildings buildings_;
    std::optional<FootprintIndex> building_index_;
    Buildings towers_;
    FootprintIndex tower_index_;
};

} // namespace sitehazard
