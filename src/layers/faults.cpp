#include "hazards/faults/faults.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/dataset.hpp"
#include "gis/geometry/shape.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "layers/kinds.hpp"
#include "layers/reading/class_field.hpp"
#include "layers/reading/lines_in_degrees.hpp"
#include "model/geometry/geodesy.hpp"

namespace sitehazard {
namespace {

struct FaultsJob {
    std::string field; ///< the column of names
};

std::optional<std::size_t> select_fault_name(FeatureReader& reader, const GivenLayer& given) {
    const std::string& field = std::any_cast<const FaultsJob&>(given.settings).field;
    for (const char* usual : {"fault", "fault_name", "name"}) {
        if (!field.empty() || reader.find_field(usual)) {
            return reader.select(field.empty() ? usual : field, given.source.at("field"));
        }
    }
    return std::nullopt;
}

/// On one line, and without the mark that separates a list.
std::string fault_name(const Cell& cell) {
    constexpr std::size_t longest = 60;
    std::string name = is_blank(cell) ? "Unnamed fault" : std::string(first_bytes(trim(to_text(cell)), longest));
    std::replace(name.begin(), name.end(), ';', ',');
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return name;
}

std::map<std::string, Rings> read_faults(const GivenLayer& given, Notices& notices) {
    const LayerSource& source = given.source;
    std::map<std::string, Rings> traces;
    for (const std::string& path : source.all_files()) {
        const auto reader = open_features(path, source, notices);
        const ProjectionPtr projection = reader->projection();
        const std::optional<std::size_t> name = select_fault_name(*reader, given);
        for_each_feature(*reader, named_faults(*reader, source.at("path"), [&](const Feature& feature) {
            if (const Rings lines = read_lines(feature.wkb); !lines.empty()) {
                append_in_degrees(lines, *projection, traces[fault_name(name ? feature.cells[*name] : Cell{})]);
            }
        }));
    }
    if (traces.empty()) {
        throw JobError("{}: {} has no lines. This layer needs the traces of the faults.", source.at("path"),
                       source.all_files().front());
    }
    return traces;
}

class FaultLayer final : public Layer {
public:
    /// The major faults also give the distance that sets N(T,D).
    FaultLayer(const std::map<std::string, Rings>& traces, bool are_major) : are_major_(are_major) {
        for (const auto& [name, lines] : traces) {
            faults_.emplace_back(name, Lines(lines));
        }
    }

    bool read(Point position, const Rings& /*parcel*/, Readings& readings) const override {
        // Taken in the order of their boxes, the first few rule out the rest.
        const LocalPlane plane(position);
        std::vector<std::pair<double, std::size_t>> order(faults_.size());
        for (std::size_t i = 0; i < faults_.size(); ++i) {
            const Box& box = faults_[i].second.box();
            const double longitude = box.centre().x + wrap_longitude(position.x - box.centre().x);
            const Point gap = plane.offset(
                {std::clamp(longitude, box.min.x, box.max.x), std::clamp(position.y, box.min.y, box.max.y)});
            order[i] = {length(gap) / 1000, i};
        }
        auto& nearby = readings.edit<NearbyFaults>();
        double least = infinity;
        for (auto next = order.begin(); next != order.end(); ++next) {
            constexpr double margin = 1.1; // for what a plane makes of long distances
            std::iter_swap(next, std::min_element(next, order.end()));
            const double limit = margin * std::max(nearby.limit(), are_major_ ? least : 0);
            if (next->first > limit) {
                break;
            }
            const auto& [name, lines] = faults_[next->second];
            const Lines::Nearest nearest = lines.nearest_to(position, limit);
            least = std::min(least, nearest.kilometres);
            if (nearest.kilometres < nearby.limit()) {
                nearby.offer({name, nearest.kilometres, nearest.offset});
            }
        }
        if (are_major_) {
            readings.put(MappedFault{least});
        }
        return true;
    }

private:
    std::vector<std::pair<std::string, Lines>> faults_;
    bool are_major_;
};

LayerKind kind_of_faults(LayerSpec spec, bool are_major) {
    return {.spec = std::move(spec),
            .read =
                [](const Section& section, const GivenLayers& job) {
                    return GivenLayer{read_source(section, job.folder, {"field"}), FaultsJob{section.text("field")}};
                },
            .open =
                [are_major](const GivenLayer& given, const GivenLayers& /*job*/, const LayerContext& context) {
                    return std::make_unique<FaultLayer>(read_faults(given, *context.notices), are_major);
                }};
}

} // namespace

LayerKind faults_kind() {
    return kind_of_faults({.name = "faults",
                           .order = 30,
                           .holds = "Lines of major faults",
                           .clues = {.place = 80, .margin = infinity},
                           .serves = Scope::earthquake | Scope::faults},
                          true);
}

LayerKind active_faults_kind() {
    return kind_of_faults({.name = "active_faults",
                           .order = 150,
                           .holds = "Lines of any active faults, to be named where they are near. They set no factor",
                           .clues = {.place = 150, .margin = 1000 * NearbyFaults::reach},
                           .serves = Scope::faults},
                          false);
}

} // namespace sitehazard
