#include "base/number.hpp"
#include "gis/dataset.hpp"
#include "gis/geometry/indexed_rings.hpp"
#include "gis/geometry/shape.hpp"
#include "hazards/wind/criteria.hpp"
#include "hazards/wind/wind.hpp"
#include "layers/kinds.hpp"
#include "layers/reading/class_field.hpp"
#include "layers/reading/lines_in_degrees.hpp"

#include <utility>

namespace sitehazard {
namespace {

/// A column of numbers that a layer may lack, or leave blank.
class OptionalNumber {
public:
    OptionalNumber(FeatureReader& reader, const std::string& name, Range range) : range_(range) {
        // A shapefile cuts names to ten letters.
        for (const std::string& spelling : {name, name.substr(0, 10)}) {
            if (!cell_ && reader.find_field(spelling)) {
                cell_ = reader.select(spelling, name);
            }
        }
    }
    double operator()(const Feature& feature, double otherwise) const {
        return cell_ && !is_blank(feature.cells[*cell_]) ? read_number(feature.cells[*cell_], range_) : otherwise;
    }

private:
    Range range_;
    std::optional<std::size_t> cell_;
};

/// Crests or areas. Where the layer has a column `edition`, only that edition's are read.
std::vector<LeeZone> read_lee_zones(const LayerSource& source, Edition edition, Notices& notices) {
    std::vector<LeeZone> zones;
    for (const std::string& path : source.all_files()) {
        const auto reader = open_features(path, source, notices);
        const ProjectionPtr projection = reader->projection();
        const std::size_t wind_from = reader->select("wind_from", source.at("path"));
        const OptionalNumber year(*reader, "edition", {2000, 2100});
        const OptionalNumber mlee(*reader, "mlee", input::mlee.range);
        const OptionalNumber shadow_end(*reader, "shadow_end_km", {0, 100});
        const OptionalNumber outer_end(*reader, "outer_end_km", {0, 100});
        for_each_feature(*reader, named_faults(*reader, source.at("path"), [&](const Feature& feature) {
            if (year(feature, static_cast<double>(edition)) != static_cast<double>(edition)) {
                return;
            }
            LeeZone zone;
            Rings area = read_shape(feature.wkb).rings;
            zone.form = area.empty() ? LeeZone::Form::crest : LeeZone::Form::area;
            zone.points = area.empty() ? read_lines(feature.wkb) : std::move(area);
            put_in_degrees(zone.points, *projection);
            zone.wind_from = read_directions(to_text(feature.cells[wind_from]));
            zone.mlee = mlee(feature, zone.mlee);
            zone.shadow_end = shadow_end(feature, zone.shadow_end);
            zone.outer_end = outer_end(feature, zone.outer_end);
            if (zone.points.empty()) {
                throw ValueError("it has no geometry. Give it a crest line, a peak or an area.");
            }
            zone.finish();
            zones.push_back(std::move(zone));
        }));
    }
    if (zones.empty()) {
        notices.add("no_lee_zones", "layers.lee_zones has no zone for this edition, so no site is in one.");
    }
    return zones;
}

class LeeLayer final : public Layer {
public:
    explicit LeeLayer(std::vector<LeeZone> zones) {
        for (LeeZone& zone : zones) {
            if (zone.form == LeeZone::Form::area) {
                IndexedRings outline(std::exchange(zone.points, {}));
                areas_.emplace_back(std::move(zone), std::move(outline));
            } else {
                crests_.push_back(std::move(zone));
            }
        }
    }

    bool read(Point position, const Rings& /*parcel*/, Readings& readings) const override {
        std::vector<LeeZone> near;
        for (const auto& [zone, outline] : areas_) {
            if (zone.reach.contains(position)) {
                Rings& points = near.emplace_back(zone).points;
                for (const IndexedRings::Ring& ring : outline.near({position, position})) {
                    points.insert(points.end(), ring.corners.begin(), ring.corners.end());
                    points.push_back(no_point);
                }
            }
        }
        ByDirection<double> multipliers = lee_multipliers(crests_, position);
        const ByDirection<double> of_areas = lee_multipliers(near, position);
        for (std::size_t d = 0; d < direction_count; ++d) {
            multipliers[d] = std::max(multipliers[d], of_areas[d]);
        }
        readings.put(MappedLee{multipliers});
        return true;
    }

private:
    std::vector<LeeZone> crests_;
    std::vector<std::pair<LeeZone, IndexedRings>> areas_; // whose points are in their indexes
};

GivenLayer read_plain_source(const Section& section, const GivenLayers& job) {
    return {read_source(section, job.folder, {})};
}

} // namespace

LayerKind lee_zones_kind() {
    return {.spec = {.name = "lee_zones",
                     .order = 20,
                     .holds = "Lee zones, in place of the built-in ones",
                     .clues = {.place = 60, .margin = infinity}},
            .read = read_plain_source,
            .open = [](const GivenLayer& given, const GivenLayers& job, const LayerContext& context) {
                return std::make_unique<LeeLayer>(read_lee_zones(given.source, job.standards.wind, *context.notices));
            }};
}

} // namespace sitehazard
