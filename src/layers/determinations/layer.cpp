#include "layers/determinations/layer.hpp"

#include "base/text.hpp"
#include "gis/dataset.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/vector/polygon_layer.hpp"
#include "hazards/framework/basis.hpp"
#include "layers/determinations/choice.hpp"
#include "layers/reading/class_field.hpp"
#include "layers/reading/lines_in_degrees.hpp"
#include "model/geometry/geodesy.hpp"
#include "survey/terrain/terrain.hpp"

namespace sitehazard {
namespace {

using DeterminedLand = DeterminationLayer::Entry;

/// @throws ValueError unless it is a polygon or points, which fit their CRS.
void place_entry(DeterminedLand& entry, std::string_view wkb, const Projection& projection, double radius) {
    const std::string enclosed = enclosed_by_lines(wkb);
    Rings rings = read_shape(enclosed.empty() ? wkb : enclosed).rings;
    constexpr std::uint32_t point = 1;
    constexpr std::uint32_t points = 4;
    const bool is_points = WkbType::of(wkb_type(wkb)).flat == point || WkbType::of(wkb_type(wkb)).flat == points;
    if (is_points) {
        rings = read_lines(wkb);
    }
    if (std::none_of(rings.begin(), rings.end(), is_finite)) {
        throw ValueError("it has no polygon or point. Draw the land to which it applies.");
    }
    put_in_degrees(rings, projection);
    // A long edge that is straight in the layer's CRS bends in degrees.
    const Box box = bounds(rings);
    entry.box = grown_by_metres(box.grown((box.max - box.min) * 0.01), radius);
    if (is_points) {
        std::copy_if(rings.begin(), rings.end(), std::back_inserter(entry.points), is_finite);
    }
}

/// Whether a polygon shares more with a parcel than the sliver that a new survey of their boundary would leave.
bool shares_ground(const DeterminedLand& entry, const std::vector<std::unique_ptr<PolygonLayer>>& files,
                   const Rings& parcel) {
    constexpr double sliver = 0.1;
    for (const auto& polygons : files) {
        for (const PolygonLayer::Share& share : polygons->shares_under(parcel)) {
            if (share.value == static_cast<double>(entry.number)) {
                return std::max(share.of_parcel, share.of_polygon) > sliver;
            }
        }
    }
    return false;
}

void report_pending(const std::vector<DeterminedLand>& entries, Notices& notices) {
    std::vector<std::string> pending;
    for (const DeterminedLand& entry : entries) {
        if (entry.standing == Standing::pending) {
            pending.push_back(entry.record->heading());
        }
    }
    if (!pending.empty()) {
        constexpr std::size_t most_named = 5;
        notices.add("determination_pending",
                    fmt::format("Dated in the future, and so not yet used: determination {}{}. Check the date.",
                                join(std::span(pending).first(std::min(most_named, pending.size())), "; "),
                                pending.size() > most_named ? " and others" : ""));
    }
}

} // namespace

DeterminationLayer::DeterminationLayer(const GivenLayer& given, const Standards& standards, Notices& notices)
    : job_(std::any_cast<const DeterminationsJob&>(given.settings)) {
    for (const std::string& path : given.source.all_files()) {
        if (ending_of(path) == ".gpkg" && !is_postgis(path) && match_files(path, "").empty()) {
            throw JobError("{}: there is no file at '{}'. Correct the path, or record the first determination with "
                           "sitehazard determine, which makes the file.",
                           given.source.at("path"), path);
        }
        read_file(path, given.source, standards, notices);
    }
    std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
        return std::tie(a.record->date, a.number) > std::tie(b.record->date, b.number);
    });
    report_pending(entries_, notices);
}

DeterminationLayer::~DeterminationLayer() = default;

void DeterminationLayer::read_file(const std::string& path, const LayerSource& source, const Standards& standards,
                                   Notices& notices) {
    const auto reader = open_features(path, source, notices);
    if (reader->preview(1).rows.empty() && !reader->find_field("author")) {
        return; // an empty GeoJSON file has no columns
    }
    const DeterminationColumns columns(*reader, source, notices);
    const ProjectionPtr projection = reader->projection();
    const auto take = [&](const Feature& feature) {
        if (!feature.problem.empty()) {
            throw ValueError("{}", feature.problem);
        }
        Entry entry{std::make_shared<const Determination>(columns.read(feature, standards, notices))};
        entry.standing = standing_on(*entry.record, job_.today);
        entry.number = entries_.size();
        place_entry(entry, feature.wkb, *projection, job_.radius);
        entries_.push_back(std::move(entry));
        return entries_.back().points.empty() ? static_cast<double>(entries_.back().number) : no_value;
    };
    polygons_.push_back(std::make_unique<PolygonLayer>(*reader, Box{}, named_faults(*reader, source.at("path"), take)));
}

std::vector<const DeterminationLayer::Entry*> DeterminationLayer::near(const Box& area) const {
    std::vector<const Entry*> found;
    for (const Entry& entry : entries_) {
        if (entry.box.meets(area)) {
            found.push_back(&entry);
        }
    }
    return found;
}

bool DeterminationLayer::holds_point_of(const Site& site, const Entry& entry) const {
    return std::any_of(entry.points.begin(), entry.points.end(), [&](Point point) {
        return site.parcel.empty() ? length(LocalPlane(site.centre).offset(point)) <= job_.radius
                                   : contains(site.parcel, point);
    });
}

std::vector<double> DeterminationLayer::polygons_at(Point position) const {
    std::vector<double> numbers;
    for (const auto& polygons : polygons_) {
        const std::vector<double> own = polygons->values_at(position);
        numbers.insert(numbers.end(), own.begin(), own.end());
    }
    return numbers;
}

std::vector<std::shared_ptr<const SiteDeterminations>>
DeterminationLayer::at(const Site& site, std::span<const Point> positions,
                       std::span<const Entry* const> candidates) const {
    const Box box = candidates.empty() ? Box{} : box_of_site(site);
    std::vector<const Entry*> close;
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(close), [&](const Entry* entry) {
        return entry->box.meets(box) && (entry->points.empty() || holds_point_of(site, *entry));
    });
    std::vector<std::shared_ptr<const SiteDeterminations>> found;
    if (close.empty()) {
        return found;
    }
    std::map<std::vector<double>, std::shared_ptr<const SiteDeterminations>> by_polygons;
    for (const Point position : positions) {
        const auto [place, is_new] = by_polygons.try_emplace(polygons_at(position));
        const std::vector<double>& over = place->first;
        std::vector<SiteDetermination> touching;
        for (std::size_t i = 0; is_new && i < close.size(); ++i) {
            const Entry& entry = *close[i];
            if (!entry.points.empty() || std::count(over.begin(), over.end(), static_cast<double>(entry.number)) > 0) {
                touching.push_back({entry.record, entry.standing});
            } else if (entry.standing == Standing::applies && !site.parcel.empty() &&
                       shares_ground(entry, polygons_, site.parcel)) {
                touching.push_back({entry.record, Standing::elsewhere});
            }
        }
        if (!touching.empty()) {
            place->second = std::make_shared<const SiteDeterminations>(choose_determinations(std::move(touching)));
        }
        found.push_back(place->second);
    }
    return found;
}

Box DeterminationLayer::widened(const Box& area) const {
    double tallest = 0;
    for (const Entry* entry : near(area)) {
        tallest = std::fmax(tallest, entry->standing == Standing::applies ? entry->record->values[input::height] : 0);
    }
    return tallest > 0 ? grown_by_metres(area, terrain_reach(tallest)) : area;
}

Box box_of_site(const Site& site) {
    return site.parcel.empty() ? Box{site.centre, site.centre} : bounds(site.parcel);
}

LayerKind determinations_kind() {
    return {
        .spec = {.name = "determinations",
                 .holds = "Engineers' findings, as polygons or points: any inputs, with author, reference and date"},
        .read = read_determinations_table,
        .open = [](const GivenLayer& given, const GivenLayers& job, const LayerContext& context) {
            return std::make_unique<DeterminationLayer>(given, job.standards, *context.notices);
        }};
}

} // namespace sitehazard
