#pragma once

#include "layers/land_cover.hpp"

#include <atomic>
#include <deque>

namespace sitehazard {

class DeterminationLayer;

/// Every kind of layer, in order.
const std::vector<LayerKind>& layer_kinds();

/// Reads the tables under [layers]. @throws JobError naming the key and its line.
GivenLayers read_layers(const Section& table, const std::string& folder, const Standards& standards);

/// A job's layers, open and ready for any thread.
class Layers {
public:
    /// Opens those that serve the scope. `given` must outlive this.
    Layers(const GivenLayers& given, Scope scope, LayerContext context);
    ~Layers();

    /// Null if the job has none. They are found as a site is placed, since one may give its height.
    std::unique_ptr<DeterminationLayer> determinations;

    // The survey reads windows of these. Those that are not open are null.
    std::unique_ptr<ElevationLayer> elevation;
    std::unique_ptr<DevelopmentLayer> development;
    std::unique_ptr<BuildingLayer> buildings;
    std::unique_ptr<CoverLayer> cover;

    /// What the others hold at a position, or under its parcel. Only those that serve the scope are read.
    [[nodiscard]] Readings read(Point position, const Rings& parcel, Scope scope = Scope::everything) const;

    /// Adds what reading them has brought to light.
    void report(Notices& notices) const;

private:
    void open_surveyed(const GivenLayers& given, Scope scope, const LayerContext& context);

    struct Other {
        const GivenLayer* given = nullptr;
        std::unique_ptr<Layer> layer;
        mutable std::atomic<bool> missed_a_site = false;
    };

    std::deque<Other> others_;
    std::unique_ptr<Layer> found_sea_; ///< where the job has no layer of the coast
};

} // namespace sitehazard
