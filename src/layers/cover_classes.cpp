#include "layers/cover_classes.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/dataset.hpp"
#include "gis/raster/mosaic.hpp"
#include "gis/vector/polygon_layer.hpp"
#include "hazards/wind/wind.hpp"
#include "layers/kinds.hpp"
#include "layers/reading/resample.hpp"

#include <tuple>

namespace sitehazard {
namespace {

/// Between equal categories it goes by what footprints can do: they never take built-up ground below open country, so a
/// pitch is smoother than the school round it, but they may take a suburb below a wood.
auto smoothness(const CoverClass& c) {
    const double least = c.built_up() ? std::min(c.category, built_up_category(0)) : c.category;
    return std::tuple(-c.category, -least, -(c.built_up() ? c.densest : c.category), -c.cyclonic, !c.housing, c.water,
                      c.is_water);
}

/// The columns of an OpenStreetMap extract that can hold cover, each with the "key=" of its tags.
std::vector<std::pair<std::size_t, std::string>> select_tags(FeatureReader& reader, const LayerSource& source) {
    std::vector<std::pair<std::size_t, std::string>> tags;
    for (const std::string key : {"landuse", "natural", "leisure", "aeroway"}) {
        if (reader.find_field(key)) {
            tags.emplace_back(reader.select(key, source.at("field")), key + "=");
        }
    }
    if (!tags.empty() && reader.find_field("amenity")) {
        tags.emplace_back(reader.select("amenity", source.at("field")), "amenity=");
    }
    return tags;
}

} // namespace

CoverClasses::CoverClasses(const CoverJob& job, const LayerContext& context) : job_(&job) {
    for (const auto& [key, meaning] : job.classes) {
        if (known(meaning.category)) {
            ranked_.push_back(meaning);
        }
    }
    const auto rougher = [](const CoverClass& a, const CoverClass& b) { return smoothness(a) < smoothness(b); };
    std::sort(ranked_.begin(), ranked_.end(), rougher);
    for (const auto& [key, meaning] : job.classes) {
        const auto rank = std::lower_bound(ranked_.begin(), ranked_.end(), meaning, rougher) - ranked_.begin();
        ranks_[key] = known(meaning.category) ? static_cast<double>(rank) : no_value;
    }

    for (const std::vector<std::string>& files : job.source.files) {
        if (!is_raster(files.front())) {
            for (const std::string& path : files) {
                add_polygons(path, context);
            }
            continue;
        }
        for (auto& mosaic : open_mosaics(files, job.source, {Reduce::middle}, *context.notices)) {
            sources_.push_back({std::move(mosaic), false});
        }
    }
}

void CoverClasses::add_polygons(const std::string& path, const LayerContext& context) {
    const auto reader = open_features(path, job_->source, *context.notices);
    const bool is_osm = job_->scheme == "osm";
    auto columns = is_osm && job_->field.empty() ? select_tags(*reader, job_->source)
                                                 : decltype(select_tags(*reader, job_->source)){};
    if (columns.empty()) {
        columns.emplace_back(select_value_field(*reader, job_->source, job_->field,
                                                {"Class_2018", "Code_18", "class", "code", "gridcode"}),
                             "");
    }
    const auto value_of = [&](const Feature& feature) {
        double smoothest = no_value;
        for (const auto& [column, prefix] : columns) {
            if (!is_blank(feature.cells[column])) {
                const double rank = rank_of(prefix + class_key(feature.cells[column]));
                // OpenStreetMap's other tags, such as reserves and marinas, lie over the cover and say nothing of it.
                smoothest =
                    is_osm && rank == static_cast<double>(ranked_.size()) ? smoothest : std::fmax(smoothest, rank);
            }
        }
        return smoothest;
    };
    sources_.push_back({std::make_unique<PolygonLayer>(*reader, context.area, value_of), true});
}

double CoverClasses::rank_of(const std::string& key) const {
    if (const auto found = ranks_.find(key); found != ranks_.end()) {
        return found->second;
    }
    unknown_.add(key);
    return static_cast<double>(ranked_.size());
}

Grid<float> CoverClasses::read_ranks(const Source& source, const Window& window) const {
    Grid<float> grid = source.cells->read(window);
    if (source.ranked) {
        return grid;
    }
    std::map<float, float> seen;
    std::pair<float, float> last{no_cell, no_cell};
    for (float& cell : grid.cells) {
        if (std::isnan(cell)) {
            continue;
        }
        if (cell != last.first) {
            const auto [entry, is_new] = seen.try_emplace(cell);
            if (is_new) {
                entry->second = static_cast<float>(rank_of(fmt::format("{}", cell)));
            }
            last = *entry;
        }
        cell = last.second;
    }
    return grid;
}

Grid<const CoverClass*> CoverClasses::read(const Window& window) const {
    Grid<float> ranks = read_ranks(sources_.front(), window);
    for (std::size_t i = 1; i < sources_.size(); ++i) {
        fill_gaps(ranks, grid(), *sources_[i].cells,
                  [&](const Window& needed) { return read_ranks(sources_[i], needed); });
    }
    Grid<const CoverClass*> classes(window, nullptr);
    for (std::size_t i = 0; i < ranks.cells.size(); ++i) {
        if (ranks.cells[i] < static_cast<float>(ranked_.size())) {
            classes.cells[i] = &ranked_[static_cast<std::size_t>(ranks.cells[i])];
        }
    }
    return classes;
}

void CoverClasses::report(Notices& notices) const {
    const std::vector<std::string> codes = unknown_.codes();
    if (codes.empty()) {
        return;
    }
    std::vector<std::string> fitting;
    for (const std::string& name : cover_scheme_names()) {
        const CoverTable table = cover_scheme(name);
        if (std::all_of(codes.begin(), codes.end(),
                        [&table](const std::string& code) { return table.contains(code); })) {
            fitting.push_back(name);
        }
    }
    notices.add(
        "unknown_land_cover",
        fmt::format("The land cover has classes that are not in its table, and count as missing: {}. {}Add them to "
                    "layers.land_cover.classes, or change the scheme.",
                    join(codes), fitting.empty() ? "" : "They fit the scheme " + join(fitting, " or ") + ". "));
}

LayerKind land_cover_kind() {
    const auto read = [](const Section& section, const GivenLayers& job) {
        CoverJob cover{read_source(section, job.folder, {"band", "nodata", "scheme", "field", "classes"})};
        cover.field = section.text("field");
        if (const auto scheme = section.choice("scheme", cover_scheme_names())) {
            cover.scheme = cover_scheme_names()[*scheme];
            cover.classes = cover_scheme(cover.scheme);
        }
        const Section classes = section.table("classes");
        for (const std::string& code : classes.keys()) {
            const double category = classes.number(code, input::tc.range, no_value);
            const auto usual = cover.classes.find(class_key(code));
            const Water own = category <= 1 ? Water::unsaid : Water::none;
            cover.classes[class_key(code)] = {.category = category,
                                              .cyclonic = category,
                                              .water = usual != cover.classes.end() ? usual->second.water : own};
        }
        if (cover.classes.empty()) {
            section.fail("scheme",
                         fmt::format("is missing, and codes mean different things in each product. Choose from: {}; "
                                     "or give classes = {{ code = category }}.",
                                     join(cover_scheme_names())));
        }
        return GivenLayer{cover.source, cover};
    };
    return {.spec = {.name = "land_cover",
                     .order = 40,
                     .holds = "Classes of land cover, as a raster or polygons",
                     .clues = {20, "Without it all ground counts as the most exposed."},
                     .serves = Scope::terrain | Scope::coast,
                     .absence =
                         {&flag::land_cover_gap,
                          "There is no land cover layer, so all ground counts as category 1, the most exposed, "
                          "unless footprints show houses on it. Add [layers.land_cover], or give tc.",
                          {&input::tc, &input::mz},
                          "all ground counts as category 1, the most exposed, unless footprints show houses on it."}},
            .read = read};
}

} // namespace sitehazard
