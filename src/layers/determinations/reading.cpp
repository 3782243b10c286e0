#include "layers/determinations/reading.hpp"

#include "base/date.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/criteria.hpp"
#include "hazards/wind/final_zone.hpp"

#include <filesystem>
#include <set>

namespace sitehazard {
namespace {

/// The source of a GeoPackage that is yet to be made; nothing for any other path.
std::optional<LayerSource> unmade_source(const Section& section, const std::string& folder) {
    const std::vector<std::string> paths = section.texts("path");
    if (paths.size() != 1 || ending_of(paths[0]) != ".gpkg" || paths[0].find_first_of("*?") != std::string::npos ||
        !match_files(paths[0], folder).empty()) {
        return std::nullopt;
    }
    section.allow({"path", "layer", "where", "crs", "credit", "radius"});
    std::string path = paths[0];
    std::replace(path.begin(), path.end(), '\\', '/');
    return LayerSource{.key = section.name(),
                       .files = {{(std::filesystem::path(folder) / path).lexically_normal()}},
                       .layer = section.text("layer"),
                       .where = section.text("where"),
                       .crs = section.text("crs"),
                       .credit = section.text("credit"),
                       .lines = {{"", section.line_of("")}, {"path", section.line_of("path")}}};
}

/// The input that a column holds, or null. A shapefile cuts names to ten letters.
/// @throws JobError if that leaves a choice.
const Input* input_of_column(const std::string& column, const LayerSource& source) {
    constexpr std::size_t shapefile_name = 10;
    std::vector<std::string> cut;
    for (const Input* input : all_inputs()) {
        if (name_key(input->name) == name_key(column)) {
            return input;
        }
        if (input->name.size() > shapefile_name && input->name.substr(0, shapefile_name) == lower(column)) {
            cut.push_back(input->name);
        }
    }
    if (cut.size() > 1) {
        throw JobError("{}: the column {} could be {}. Give it the whole name, in a GeoPackage.", source.at("path"),
                       quote(column), join(cut, " or "));
    }
    return cut.empty() ? nullptr : find_input(cut.front());
}

/// Whether a column is one that formats and editors add of their own accord.
bool is_bookkeeping(const std::string& column) {
    static const std::set<std::string> keys{"fid",       "id",          "gid",       "ogcfid", "objectid", "globalid",
                                            "shapearea", "shapelength", "shapeleng", "wkt",    "siteid",   "recorded"};
    return keys.contains(name_key(column));
}

std::string text_of_cell(const Feature& feature, std::optional<std::size_t> cell) {
    if (!cell || is_blank(feature.cells[*cell])) {
        return {};
    }
    std::string text(trim(to_text(feature.cells[*cell])));
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
    return text;
}

std::string date_of_cell(const Feature& feature, std::optional<std::size_t> cell, std::string_view column) {
    const std::string text = text_of_cell(feature, cell);
    try {
        return text.empty() ? text : read_date(text);
    } catch (const ValueError& error) {
        throw ValueError("{}: {}", column, error.what());
    }
}

double determined_value(const Input& input, const Cell& cell, const Standards& standards) {
    try {
        const double value = input == input::wind_zone ? read_wind_zone(cell, standards) : input.read(cell);
        for (const Hazard* hazard : hazards()) {
            if (hazard->check_input != nullptr) {
                hazard->check_input(input, value, standards);
            }
        }
        return value;
    } catch (const ValueError& error) {
        if (input == input::wind_zone) {
            throw ValueError("wind_zone: {} is not known. Choose from: {}.", quote(to_text(cell)), input.allowed());
        }
        throw ValueError("{}: {}", input.name, error.what());
    }
}

} // namespace

GivenLayer read_determinations_table(const Section& section, const GivenLayers& job) {
    constexpr double usual_radius = 5;
    std::optional<LayerSource> source = unmade_source(section, job.folder);
    return {source ? std::move(*source) : read_source(section, job.folder, {"radius"}),
            DeterminationsJob{section.number("radius", {0.1, 100}, usual_radius), today()}};
}

std::string gives_text(const InputValues& values) {
    std::string text;
    for (const Input* input : all_inputs()) {
        if (const double value = values[*input]; known(value)) {
            append_item(text, fmt::format("{}={}", input->name, input->text(value)), "; ");
        }
    }
    return text;
}

void check_determination(const Determination& record) {
    for (const auto& [name, text] :
         {std::pair{"author", &record.author}, {"reference", &record.reference}, {"date", &record.date}}) {
        if (is_blank(std::string_view(*text))) {
            throw ValueError("it has no {}. A determination needs an author, a reference and a date.", name);
        }
    }
    if (!record.expires.empty() && record.expires < record.date) {
        throw ValueError("it expires on {}, before its date of {}. Correct one of them.", record.expires, record.date);
    }
    if (record.values.all().empty()) {
        throw ValueError("it gives no value. Put one in a column named for an input, such as wind_zone or soil_class.");
    }
    if (record.values[input::height] == height_of_building) {
        throw ValueError("its height is \"building\". A determination must give the height in metres.");
    }
    if (known(record.values[input::life_hazard]) != known(record.values[input::public_impact])) {
        throw ValueError("life_hazard and public_impact give the importance level together. Give both, or neither.");
    }
}

DeterminationColumns::DeterminationColumns(FeatureReader& reader, const LayerSource& source, Notices& notices) {
    if (!reader.has_geometry()) {
        throw JobError(
            "{}: {} has no geometry. A determination applies by position, so give each a polygon or a point.",
            source.at("path"), reader.path());
    }
    const std::string key = source.at("path");
    author_ = reader.select("author", key);
    reference_ = reader.select("reference", key);
    date_ = reader.select("date", key);
    std::vector<std::string> unused;
    for (const std::string& column : reader.field_names()) {
        const std::string name = name_key(column);
        if (name == "expires" || name == "expiry" || name == "expirydate") {
            if (expires_) {
                throw JobError("{}: {} has two columns for the date of expiry. Keep one, named expires.", key,
                               reader.path());
            }
            expires_ = reader.select(column, key);
        } else if (!note_ && (name == "note" || name == "notes")) {
            note_ = reader.select(column, key);
        } else if (const Input* input = input_of_column(column, source)) {
            inputs_.emplace_back(input, reader.select(name == name_key(input->name) ? name : column, key));
        } else if (name != "author" && name != "reference" && name != "date" && !is_bookkeeping(column)) {
            unused.push_back(quote(column));
        }
    }
    if (!unused.empty()) {
        notices.add("determination_columns",
                    fmt::format("These columns of {} are not inputs, so they change nothing: {}. Rename any that is "
                                "meant to be one.",
                                source.key, join(unused)));
    }
}

Determination DeterminationColumns::read(const Feature& feature, const Standards& standards, Notices& notices) const {
    Determination record{.reference = text_of_cell(feature, reference_),
                         .author = text_of_cell(feature, author_),
                         .date = date_of_cell(feature, date_, "date"),
                         .expires = date_of_cell(feature, expires_, "expires"),
                         .note = text_of_cell(feature, note_)};
    for (const auto& [input, cell] : inputs_) {
        if (!is_blank(feature.cells[cell])) {
            record.values.set(*input, determined_value(*input, feature.cells[cell], standards));
        }
    }
    if (could_be_month_first(text_of_cell(feature, date_)) || could_be_month_first(text_of_cell(feature, expires_))) {
        notices.add("date_order", "The dates of layers.determinations are read day first: 3/4/2026 is in April. Write "
                                  "them as 2026-04-03 to leave no doubt.");
    }
    record.gives = gives_text(record.values);
    check_determination(record);
    return record;
}

} // namespace sitehazard
