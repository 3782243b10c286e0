#include "commands/init/feature_sample.hpp"

#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "commands/init/cadastre.hpp"
#include "gis/geometry/shape.hpp"
#include "model/geometry/geodesy.hpp"
#include "sites/column_names.hpp"
#include "sites/file.hpp"

#include <array>
#include <fmt/core.h>

namespace sitehazard {
namespace {

double median_of_sample(std::vector<double> values) {
    if (values.empty()) {
        return no_value;
    }
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// Square metres inside the first ring of some longitudes and latitudes.
double outer_ring_area(const Rings& rings) {
    const LocalPlane plane(rings.front());
    double twice = 0;
    for (std::size_t i = 2; i < rings.size() && is_finite(rings[i]); ++i) {
        twice += cross(plane.offset(rings[i - 1]), plane.offset(rings[i]));
    }
    return std::abs(twice) / 2;
}

/// Selects every column whose name is its own, and gives their places among a feature's cells.
std::vector<std::size_t> select_every_column(FeatureReader& reader, FeatureSample& sample) {
    std::vector<std::size_t> places;
    const std::vector<std::string> names = reader.field_names();
    for (const std::string& name : names) {
        if (!name.empty() && std::count(names.begin(), names.end(), name) == 1) {
            places.push_back(reader.select(name, "init"));
            sample.columns.push_back({name});
        }
    }
    return places;
}

bool names_storeys(const NameWords& words) {
    return words.has({"storey", "stories", "floors", "highestfloor", "levels", "numfloor"});
}

/// A height above the ground in metres, and not one above the sea or in feet. A shapefile cuts "Approximate height"
/// to "Approximat".
bool names_height(const NameWords& words) {
    return words.has({"height", "heigh", "hgt", "ht", "approximat", "approxhei"}) && !names_storeys(words) &&
           !words.has({"base", "ground", "elev",  "elevation", "min", "ahd",  "rl",    "sea",    "asl",      "masl",
                       "msl",  "amsl",   "datum", "nzvd",      "ft",  "feet", "floor", "source", "accuracy", "error"});
}

/// Of the columns whose name and median fit, the one with the most values. An average beats a maximum, which would
/// overstate the shelter.
const SampledColumn* measure_column(const FeatureSample& sample, bool (*named)(const NameWords&), Range median) {
    const auto merit = [](const SampledColumn& column) {
        return std::pair(!NameWords(column.name).has({"max", "maximum", "ridge", "roof"}), column.values.size());
    };
    const SampledColumn* best = nullptr;
    for (const SampledColumn& column : sample.columns) {
        if (named(NameWords(column.name)) && median.contains(column.median()) &&
            (best == nullptr || merit(column) > merit(*best))) {
            best = &column;
        }
    }
    return best;
}

constexpr Range usual_height{2, 40};
constexpr Range usual_storeys{1, 15};

/// Microsoft's heights are -1 where unknown, at times for a whole tile, so a sample may show few real ones or none.
const SampledColumn* seldom_known_height(const FeatureSample& sample) {
    const SampledColumn* height = sample.column({"height"});
    const auto is_unknown = [](const std::string& text) { return plain_number(text) == -1; };
    return height != nullptr && height->share(is_unknown) > 0 && !(height->median() > usual_height.max) ? height
                                                                                                        : nullptr;
}

} // namespace

double SampledColumn::share(const std::function<bool(const std::string&)>& test) const {
    const auto passed = static_cast<double>(std::count_if(values.begin(), values.end(), test));
    return values.empty() ? 0 : passed / static_cast<double>(values.size());
}

double SampledColumn::median() const {
    std::vector<double> numbers;
    for (const std::string& value : values) {
        if (const double number = plain_number(value); number > 0) {
            numbers.push_back(number);
        }
    }
    return median_of_sample(std::move(numbers));
}

const SampledColumn* FeatureSample::column(const std::vector<std::string_view>& names) const {
    for (const std::string_view name : names) {
        for (const SampledColumn& one : columns) {
            if (name_key(one.name) == name) {
                return &one;
            }
        }
    }
    return nullptr;
}

FeatureSample sample_features(Finding& finding, const Content& content) {
    constexpr std::size_t most_sampled = 3000;
    constexpr std::size_t most_measured = 300;
    constexpr std::size_t most_counted = 200'000;
    Notices notices;
    const SitesJob job{finding.source()};
    const SiteFile file(finding.files.front(), job, notices);
    FeatureSample sample;
    sample.id = find_id(file.reader().field_names(), file.reader().preview().rows).value_or("");
    if (!file.reader().has_crs() && finding.crs.empty()) {
        sample.guessed_crs = file.projection()->is_geographic() ? "EPSG:4326" : file.projection()->wkt();
    }
    const std::vector<std::size_t> places = select_every_column(file.reader(), sample);

    finding.extent = content.extent.empty() ? Box{} : eastward(file.projection()->to_lonlat(content.extent));
    const bool read_all = finding.extent.empty() || !content.features;
    std::array<std::size_t, 3> kinds{};
    std::vector<double> areas;
    std::size_t count = 0;
    Feature feature;
    for (std::string batch;
         count < (read_all ? most_counted : most_sampled) && !(batch = file.reader().read(1000)).empty();) {
        for (ByteReader bytes(batch); feature.take(bytes); ++count) {
            const SiteFile::Extent extent = file.extent_of(feature);
            if (is_finite(extent.centre)) {
                finding.extent.add(eastward({extent.centre, extent.centre}));
                ++kinds[(extent.geometry_type % 1000 + 2) % 3]; // the codes run point, line, polygon, and again
            }
            if (areas.size() < most_measured && count < most_sampled) {
                if (const Site site = file.site(feature, 0); !site.failed() && !site.parcel.empty()) {
                    areas.push_back(outer_ring_area(site.parcel));
                }
            }
            for (std::size_t i = 0; i < places.size() && count < most_sampled; ++i) {
                if (!is_blank(feature.cells[places[i]])) {
                    sample.columns[i].values.emplace_back(trim(to_text(feature.cells[places[i]])));
                }
            }
        }
    }
    const auto commonest = static_cast<std::size_t>(std::max_element(kinds.begin(), kinds.end()) - kinds.begin());
    if (kinds[commonest] == 0) {
        throw RunError("It has no {}.", count == 0 ? "features" : "usable positions. Check its coordinates and CRS");
    }
    sample.kind = static_cast<FeatureSample::Kind>(commonest);

    sample.median_area = median_of_sample(std::move(areas));
    const bool unfinished = read_all && count >= most_counted;
    finding.extent = unfinished ? Box{} : finding.extent;
    const std::int64_t total = read_all ? static_cast<std::int64_t>(count) : content.features.value_or(0);
    finding.what = fmt::format("{}{} {}{} in {}", unfinished ? "at least " : "", total,
                               std::array{"point", "line", "polygon"}[commonest], total == 1 ? "" : "s",
                               file.projection()->name());
    return sample;
}

void add_site_keys(Finding& finding, const FeatureSample& sample) {
    std::vector<std::string> kept;
    const SampledColumn* own_id = published_id(sample);
    const std::string id = own_id != nullptr ? own_id->name : sample.id;
    if (id.empty()) {
        finding.keys.push_back(suggested_key("id", "\"...\"", "no column is an obvious id, so rows are numbered"));
    } else {
        finding.add_key("id", id);
    }
    if (const std::string filter = cadastre_filter(sample); !filter.empty()) {
        finding.add_key("where", filter, "ordinary parcels only");
    }
    for (const SampledColumn& column : sample.columns) {
        if (column.name != id && !column.values.empty() && kept.size() < 3 &&
            NameWords(column.name).has({"address", "appellatio", "housenumber", "lotidstring", "parcelspi", "name"})) {
            kept.push_back(toml_text(column.name));
        }
    }
    if (!kept.empty()) {
        finding.keys.push_back({"keep", "[" + join(kept) + "]", "copied to the result"});
    }
    if (const SampledColumn* height = measure_column(sample, names_height, usual_height)) {
        finding.keys.push_back(
            suggested_key("columns.height", toml_text(height->name), "if it is the roof height in metres"));
    }
}

void add_building_keys(Finding& finding, const FeatureSample& sample) {
    const SampledColumn* height = measure_column(sample, names_height, usual_height);
    height = height != nullptr ? height : seldom_known_height(sample);
    const SampledColumn* storeys = measure_column(sample, names_storeys, usual_storeys);
    if (height != nullptr) {
        finding.add_key("height", height->name, "check that it is metres above the ground");
    }
    if (storeys != nullptr) {
        finding.add_key("storeys", storeys->name, "at 3 m each");
    }
    finding.keys.push_back(
        suggested_key("default_height", "4.0", "without it, a building of unknown height shields nothing"));
}

} // namespace sitehazard
