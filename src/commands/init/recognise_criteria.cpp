#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/init/feature_sample.hpp"
#include "commands/init/recognise.hpp"

#include <fmt/core.h>

#include <cctype>
#include <filesystem>

namespace sitehazard {
namespace {

std::string own_name(const Finding& finding) {
    return finding.layer.empty() ? std::filesystem::path(finding.files.front()).stem().string() : finding.layer;
}

/// Many places have "coast" in their names, so that word must stand alone.
bool names_coast(const Finding& finding) {
    const std::string key = name_key(own_name(finding));
    return own_words(finding).has({"coastline", "shoreline", "landpolygon"}) || key == "coast" || key == "nzcoast";
}

bool names_hazard(const NameWords& words) {
    return words.has({"flood", "liquef", "landslide", "landslip", "rockfall", "tsunami", "inundation", "erosion",
                      "faultavoidance", "bushfire", "instability"});
}

void take_hazard_map(Finding& finding, const FeatureSample& sample) {
    constexpr std::size_t longest_title = 100;
    finding.take(Role::hazard_map, 0, "It looks like a map of a hazard, to be printed for each site.");
    std::string title(first_bytes(own_name(finding), longest_title));
    std::replace_if(
        title.begin(), title.end(), [](char c) { return c == '_' || c == '-'; }, ' ');
    title[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(title[0])));
    finding.add_key("title", title, "as it is printed");
    // A map of liquefaction finds its own column.
    const SampledColumn* classes = sample.column({"class", "category", "hazard", "susceptibility", "risk", "zone"});
    if (classes != nullptr && !own_words(finding).has({"liquef"}) && sample.column({"liqcat"}) == nullptr) {
        finding.add_key("field", classes->name, "its classes");
    }
    finding.keys.push_back({"share", "true", "the part of each parcel that it covers"});
}

/// The first of a layer's usual columns whose values it can all read. Null if there is none.
const SampledColumn* readable_column(const MappedLayer& layer, const FeatureSample& sample) {
    for (const std::string& name : layer.usual_fields) {
        const std::string key = name_key(name);
        const SampledColumn* column = sample.column({key});
        const auto is_read = [&layer](const std::string& text) {
            try {
                layer.read_field(std::string_view(text), {});
                return true;
            } catch (const ValueError&) {
                return false;
            }
        };
        if (column != nullptr && column->share(is_read) == 1) {
            return column;
        }
    }
    return nullptr;
}

/// A layer of territorial authorities gives both the climate zones and the snow regions.
std::vector<Finding> take_zones(const Finding& finding, const FeatureSample& sample) {
    const NameWords words = own_words(finding);
    const bool of_councils = words.has({"territorial", "authorit", "ta"});
    std::vector<Finding> taken;
    for (const auto& [role, is_named] : {std::pair{Role{"exposure_zones"}, words.has({"exposure", "corrosion"})},
                                         {Role{"climate_zones"}, of_councils || words.has({"climate"})},
                                         {Role{"snow_regions"}, of_councils || words.has({"snow"})}}) {
        const SampledColumn* column = finding.is(role, is_named) ? readable_column(*role.mapped(), sample) : nullptr;
        if (column != nullptr) {
            Finding& own = taken.emplace_back(finding);
            own.take(role, of_councils ? 0 : 1, fmt::format("Its column {} gives {}.", column->name, role.name));
            own.add_key("field", column->name);
        }
    }
    return taken;
}

} // namespace

std::vector<Finding> recognise_criteria(Finding finding, const FeatureSample& sample) {
    const NameWords words = own_words(finding);
    const bool is_polygons = sample.kind == FeatureSample::Kind::polygons;
    const bool is_lines = sample.kind == FeatureSample::Kind::lines;
    finding.crs = finding.crs.empty() ? sample.guessed_crs : finding.crs;
    if (!finding.imposed && words.has({"building", "footprint", "parcel", "propert", "cadast", "site", "sites"})) {
        return {};
    }
    if (is_polygons && finding.is(Role::hazard_map, names_hazard(words) || sample.column({"liqcat"}) != nullptr)) {
        take_hazard_map(finding, sample);
    } else if ((is_polygons || is_lines) && finding.is(Role::coast, names_coast(finding))) {
        finding.take(Role::coast, 1,
                     is_lines ? "Its name says so." : "Its name says so. They are taken to be the land.");
    } else if (is_lines && finding.is(Role::active_faults, words.has({"activefault", "afdb"}))) {
        finding.take(Role::active_faults, 1, "Its name says so.");
    } else {
        return is_polygons ? take_zones(finding, sample) : std::vector<Finding>();
    }
    return {finding};
}

} // namespace sitehazard
