#include "pipeline/job_layers.hpp"

#include "model/number.hpp"
#include "model/text.hpp"
#include "standards/soil.hpp"

namespace sitehazard {
namespace {

CoverJob read_cover(const Section& section, const std::string& folder) {
    CoverJob cover{read_source(section, folder, {"band", "scheme", "field", "classes"})};
    cover.field = section.text("field");
    if (const auto scheme = section.choice("scheme", cover_scheme_names())) {
        cover.scheme = cover_scheme_names()[*scheme];
        cover.classes = cover_scheme(cover.scheme);
    }
    const Section classes = section.table("classes");
    for (const std::string& code : classes.keys()) {
        const double category = classes.number(code, spec_of(Input::tc).range, no_value);
        cover.classes[class_key(code)] = {category, category, false};
    }
    if (cover.classes.empty()) {
        section.fail("scheme",
                     fmt::format("is missing, and codes mean different things in each product. Choose from: {}; "
                                 "or give classes = {{ code = category }}.",
                                 join(cover_scheme_names())));
    }
    return cover;
}

BuildingsJob read_buildings(const Section& section, const std::string& folder) {
    BuildingsJob buildings{read_source(section, folder, {"height", "storeys", "storey_height", "default_height"})};
    buildings.height = section.text("height");
    buildings.storeys = section.text("storeys");
    buildings.storey_height = section.number("storey_height", {2, 10}, buildings.storey_height);
    buildings.default_height = section.number("default_height", {0.5, 200}, no_value);
    return buildings;
}

/// A Vs30, or the name of a geology group.
double read_geology(const Cell& cell) {
    std::vector<std::string> names;
    for (const GeologyGroup& group : geology_groups()) {
        if (class_key(cell) == group.name) {
            return group.vs30;
        }
        names.push_back(quote(group.name));
    }
    if (const std::string text = to_text(cell); !known(plain_number(text))) {
        throw ValueError("{} is neither a Vs30 nor a geology group. {}", quote(text), suggest(text, names));
    }
    return read_input(Input::vs30, cell);
}

SoilJob read_soil(const Section& section, const std::string& folder) {
    static const std::vector<std::string> kinds{"vs30", "class", "geology"};
    SoilJob soil{read_source(section, folder, {"band", "kind", "field", "classes"})};
    soil.field = section.text("field");
    const Section classes = section.table("classes");
    if (const auto kind = section.choice("kind", kinds)) {
        soil.kind = static_cast<SoilKind>(*kind);
    } else if (classes.present()) {
        soil.kind = SoilKind::soil_class;
    }
    if (soil.kind == SoilKind::geology) {
        for (const GeologyGroup& group : geology_groups()) {
            soil.classes[group.code] = soil.classes[group.name] = group.vs30;
        }
    }
    for (const std::string& code : classes.keys()) {
        soil.classes[class_key(code)] = classes.value(code, [&soil](const Cell& cell) {
            return soil.kind == SoilKind::soil_class ? read_input(Input::soil_class, cell) : read_geology(cell);
        });
    }
    return soil;
}

} // namespace

LayerSource read_source(const Section& section, const std::string& folder, std::vector<std::string> own_keys) {
    own_keys.insert(own_keys.begin(), {"path", "layer", "where", "crs", "credit"});
    section.allow(own_keys);
    LayerSource source{.key = section.name(),
                       .layer = section.text("layer"),
                       .where = section.text("where"),
                       .crs = section.text("crs"),
                       .credit = section.text("credit"),
                       .band = static_cast<int>(section.number("band", {1, 65535}, 1))};
    source.lines[""] = section.line_of("");
    for (const std::string& key : section.keys()) {
        source.lines[key] = section.line_of(key);
    }
    for (const std::string& pattern : section.texts("path")) {
        if (source.files.emplace_back(match_files(pattern, folder)).empty()) {
            section.fail("path", fmt::format("there is no file at '{}'. Paths start from the job's folder, {}.",
                                             pattern, folder));
        }
    }
    if (source.files.empty()) {
        section.fail("path", "is missing. Give the file to read, as path = \"...\".");
    }
    return source;
}

void read_layers(const Section& layers, const std::string& folder, Job& job) {
    layers.allow({"elevation", "land_cover", "buildings", "soil", "wind_region"});
    if (const Section section = layers.table("elevation"); section.present()) {
        job.elevation = read_source(section, folder, {"band"});
    }
    if (const Section section = layers.table("land_cover"); section.present()) {
        job.land_cover = read_cover(section, folder);
    }
    if (const Section section = layers.table("buildings"); section.present()) {
        job.buildings = read_buildings(section, folder);
    }
    if (const Section section = layers.table("soil"); section.present()) {
        job.soil = read_soil(section, folder);
    }
    if (const Section section = layers.table("wind_region"); section.present()) {
        job.wind_region = {read_source(section, folder, {"field"}), section.text("field")};
    }
}

} // namespace sitehazard
