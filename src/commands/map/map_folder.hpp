#pragma once

#include "base/files/staged_output.hpp"
#include "commands/map/plan/map_plan.hpp"
#include "commands/map/products/block.hpp"
#include "commands/map/products/zone_polygons.hpp"
#include "model/style/map_picture.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/state/state_folder.hpp"

namespace sitehazard {

/// The folder of a map or of a shard, held by one run at a time. Its files appear together or not at all, and take the
/// place of all that an earlier map left there. Other files in it stay.
class MapFolder {
public:
    /// @throws JobError if it holds something that may not be replaced, and RunError if another run holds it.
    MapFolder(const std::string& path, bool overwrite, const std::vector<std::string>& inputs);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const StateFolder& state() const { return state_; }
    [[nodiscard]] const RunIdentity& identity() const { return identity_; }
    /// Where to write one of its files.
    [[nodiscard]] std::string staged(std::string_view name) const;

    /// Stages the rasters, styles, polygons and pictures. @throws JobError if the map has no cells.
    void write_layers(const MapPlan& plan, const RecordedJob& job, const MapBlocks& blocks, const BlockTotals& totals,
                      const DrawPicture& draw);

    /// Puts the staged files in place, with the run record beside the folder. `shard` is empty for a whole map.
    RunSummary publish(const MapPlan& plan, const RecordedJob& job, const Tally& tally, std::vector<Notice> notices,
                       std::size_t reused, const std::string& shard = {});

private:
    /// Stages the zone polygons, and any tiles of them.
    void write_zones(const MapPlan& plan, const MapBlocks& blocks, const MapLayer& layer,
                     std::map<std::string, std::string> metadata, LayerNotes notes);
    /// Stages a file that describes a layer, unless someone has edited the one that is there.
    void describe(const std::string& name, const std::string& text) const;
    /// Names for removal the files of the earlier map, and those that go with the ones now staged.
    void retire_layers();
    /// @throws JobError if a user has added to the earlier map's polygons. Their styles pass to those now staged.
    void refuse_to_lose_additions() const;

    std::string path_;
    RunIdentity identity_ = RunIdentity::now();
    StateFolder state_;
    StagedOutput folder_;
    std::optional<Generalised> generalised_;
    std::size_t slivers_ = 0; ///< the polygons that are points in the tiles
};

} // namespace sitehazard
