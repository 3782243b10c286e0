#include "results/stored_result.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/dataset.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/postgis/postgis.hpp"
#include "hazards/catalogue.hpp"
#include "results/formats/stored_names.hpp"
#include "results/formats/text_writers.hpp"
#include "results/layout/result_layout.hpp"
#include "results/publishing/output.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <set>

namespace sitehazard {
namespace {

void refuse_later_result(const std::string& name, double version) {
    if (version > format_version) {
        throw JobError("{} is a result in format {}, from a later sitehazard; this one reads format {}. Upgrade it.",
                       name, version, format_version);
    }
}

/// Nothing if the result has none.
std::optional<RunRecord> checked_record(const std::string& name, const std::string& text) {
    std::optional<RunRecord> record = RunRecord::parse(text);
    if (record) {
        refuse_later_result(name, record->format_version);
    } else if (!text.empty()) {
        throw RunError("the run record of {} is damaged. Restore it, or remove it to go on without.", name);
    }
    return record;
}

std::unique_ptr<FeatureReader> open_result_table(const std::string& path, Format format, Notices& notices) {
    if (format == Format::postgis) {
        return PostgisTable(path).open(notices);
    }
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
        throw JobError("{} does not exist. Give the path of a result of sitehazard run.", path);
    }
    if (is_tiles(format)) {
        throw JobError("{} is vector tiles, from which a result cannot be read back. Give the result that they were "
                       "made from, such as a GeoPackage.",
                       path);
    }
    LayerSource source{.key = "result"};
    if (format == Format::geopackage || format == Format::file_geodatabase) {
        const DatasetContents contents = contents_of(path);
        refuse_later_result(path, plain_number(contents.format_version));
        source.layer = contents.has_sites_layer ? "sites" : "";
    }
    return open_features(path, source, notices, [](const std::vector<std::string>& names) {
        return std::any_of(names.begin(), names.end(),
                           [](const std::string& name) { return name_key(name) == "siteid"; });
    });
}

/// A built-in column has its declared name and type, whatever a format or another program made of them.
Field as_declared(const Field& stored, const std::vector<std::string>& stored_names) {
    const std::string key = name_key(stored.name);
    for (const Column& column : result_columns()) {
        const std::string& name = column.field.name;
        if (name == stored.name ||
            (name_key(name) == key && std::count(stored_names.begin(), stored_names.end(), name) == 0)) {
            return column.field;
        }
    }
    return stored;
}

/// Without a record, a result is taken for whole if it has its working.
bool has_chosen_columns(const std::optional<RunRecord>& record, const std::set<std::string>& names) {
    if (!record) {
        return !names.contains("mt_n");
    }
    const std::vector<std::string> chosen = column_names_of(*record);
    return !chosen.empty() &&
           std::none_of(chosen.begin(), chosen.end(), [](const std::string& name) { return lower(name) == "all"; });
}

/// no_value if it is empty. @throws ValueError
double stored_number(const Cell& cell) {
    if (const auto* text = std::get_if<std::string_view>(&cell)) {
        const double plain = plain_number(*text);
        return known(plain) || is_blank(cell) ? plain : read_number(cell, {});
    }
    if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
        return static_cast<double>(*integer);
    }
    const auto* real = std::get_if<double>(&cell);
    return real != nullptr ? *real : no_value;
}

using TextEnd = std::uint32_t;

template <typename T>
T value_in_row(std::string_view row, std::size_t offset) {
    T value;
    std::memcpy(&value, row.data() + offset, sizeof value);
    return value;
}

} // namespace

StoredResult::StoredResult(const std::string& path, const ResultParts& parts)
    : StoredResult(path, parts, record_of(path)) {}

StoredResult::StoredResult(const std::string& path, const ResultParts& parts, const std::string& record)
    : rows_(parts.folder) {
    const Format format = format_of(path);
    Notices unheard;
    const std::unique_ptr<FeatureReader> reader = open_result_table(path, format, unheard);
    name_ = format == Format::postgis ? reader->path() : path;
    record_ = checked_record(name_, record);

    select_columns(*reader, full_names_of(path, format), format, parts);

    const bool has_shapes = format != Format::csv && format != Format::xlsx && reader->has_geometry();
    Shapes shapes = Shapes::none;
    if (parts.geometry) {
        projection_ = has_shapes ? reader->projection() : Projection::of("EPSG:4326");
        shapes = has_shapes ? Shapes::own : Shapes::positions;
    } else {
        reader->skip_geometry();
    }
    std::string row;
    for_each_feature(*reader, [&](const Feature& feature) { add_row(feature, format, shapes, row); });
    rows_.finish();
    if (const std::size_t expected = record_ ? record_->sites.value_or(size()) : size(); expected != size()) {
        doubt_ = fmt::format("{} has {} rows, but its run record counts {}. It is cut off, or was edited.", name_,
                             size(), expected);
    }
    if (!doubt_.empty() && !parts.may_be_edited) {
        throw RunError("{} Restore it, or remove the record to use it as it is.", doubt_);
    }
}

void StoredResult::select_columns(FeatureReader& reader, const std::map<std::string, std::string>& full_names,
                                  Format format, const ResultParts& parts) {
    std::vector<std::string> wanted = parts.columns;
    wanted.insert(wanted.end(), {"site_id", "longitude", "latitude"});
    std::set<std::string> present;
    std::vector<std::string> names = reader.field_names();
    for (std::string& name : names) {
        const auto full = full_names.find(name);
        name = full != full_names.end() ? full->second : std::string(without_formula_guard(name));
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Field field = as_declared({names[i], reader.fields()[i].type}, names);
        const std::string& name = field.name;
        // A table keeps the columns of an earlier, fuller result, and they are empty.
        if (format == Format::postgis && record_ && has_chosen_columns(record_, {}) && find_column(name) != nullptr &&
            std::ranges::count(record_->output_columns, name) == 0) {
            continue;
        }
        present.insert(name);
        const bool is_key = name == "fid" || (format == Format::file_geodatabase && name == "OBJECTID");
        const bool unwanted = is_key || std::count(parts.without.begin(), parts.without.end(), name) > 0;
        if (!unwanted && (parts.columns.empty() || std::find(wanted.begin(), wanted.end(), name) != wanted.end())) {
            reader.select(reader.fields()[i].name, "the result");
            fields_.push_back(field);
        }
    }
    if (!present.contains("status") || !find("site_id")) {
        throw JobError(
            "{} is not a result, since it lacks the column site_id or status. Give a result of sitehazard run.", name_);
    }
    if (has_chosen_columns(record_, present)) {
        for (const Column& column : result_columns()) {
            if (!present.contains(column.field.name)) {
                left_out_.push_back(column.field.name);
            }
        }
    }
    id_ = find("site_id").value_or(0);
    longitude_ = find("longitude");
    latitude_ = find("latitude");
    for (const Field& field : fields_) {
        places_.push_back({number_count_, text_count_});
        number_count_ += field.type != FieldType::text ? 1 : 0;
        text_count_ += field.type == FieldType::text || field.type == FieldType::integer ? 1 : 0;
    }
}

void StoredResult::add_row(const Feature& feature, Format format, Shapes shapes, std::string& row) {
    if (!feature.problem.empty()) {
        throw RunError("{}, line {}: {}", name_, feature.number, feature.problem);
    }
    const std::size_t ends = number_count_ * sizeof(double);
    row.resize(ends + (text_count_ + 1) * sizeof(TextEnd));
    const auto end_text = [&](std::size_t place) {
        const auto end = static_cast<TextEnd>(row.size());
        std::memcpy(&row[ends + place * sizeof end], &end, sizeof end);
    };
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        const Cell& cell = feature.cells[i];
        if (fields_[i].type == FieldType::text) {
            if (const auto* text = std::get_if<std::string_view>(&cell)) {
                row += format == Format::csv ? without_formula_guard(*text) : *text;
            } else {
                row += to_text(cell);
            }
            end_text(places_[i].text);
            continue;
        }
        try {
            const double value = stored_number(cell);
            std::memcpy(&row[places_[i].number * sizeof value], &value, sizeof value);
        } catch (const ValueError& error) {
            throw RunError("{}, row {}, {}: {}", name_, size() + 1, fields_[i].name, error.what());
        }
        if (fields_[i].type == FieldType::integer) {
            constexpr std::int64_t exact = std::int64_t{1} << 53U;
            if (const auto* key = std::get_if<std::int64_t>(&cell); key != nullptr && (*key > exact || *key < -exact)) {
                put(row, *key);
            }
            end_text(places_[i].text);
        }
    }
    if (shapes == Shapes::own) {
        row += feature.wkb;
    } else if (shapes == Shapes::positions && longitude_ && latitude_) {
        const Point place{stored_number(feature.cells[*longitude_]), stored_number(feature.cells[*latitude_])};
        row += is_finite(place) ? point_wkb(place) : "";
    }
    end_text(text_count_);
    rows_.add(row);
}

std::string_view StoredResult::bytes_at(std::size_t row, std::size_t place) const {
    const std::string_view bytes = rows_[row];
    const std::size_t ends = number_count_ * sizeof(double);
    const std::size_t start = place > 0 ? value_in_row<TextEnd>(bytes, ends + (place - 1) * sizeof(TextEnd))
                                        : ends + (text_count_ + 1) * sizeof(TextEnd);
    return bytes.substr(start, value_in_row<TextEnd>(bytes, ends + place * sizeof(TextEnd)) - start);
}

std::optional<std::size_t> StoredResult::find(std::string_view column) const {
    const auto field =
        std::find_if(fields_.begin(), fields_.end(), [column](const Field& f) { return f.name == column; });
    return field != fields_.end() ? std::optional<std::size_t>(field - fields_.begin()) : std::nullopt;
}

Cell StoredResult::cell(std::size_t row, std::size_t column) const {
    if (fields_[column].type == FieldType::text) {
        const std::string_view words = text(row, column);
        return words.empty() ? Cell() : words;
    }
    if (fields_[column].type == FieldType::integer) {
        if (const std::string_view key = bytes_at(row, places_[column].text); !key.empty()) {
            return value_in_row<std::int64_t>(key, 0);
        }
    }
    const double value = number(row, column);
    if (!known(value)) {
        return {};
    }
    return fields_[column].type == FieldType::integer ? Cell(static_cast<std::int64_t>(std::llround(value))) : value;
}

double StoredResult::number(std::size_t row, std::size_t column) const {
    if (fields_[column].type != FieldType::text) {
        return value_in_row<double>(rows_[row], places_[column].number * sizeof(double));
    }
    std::string digits(text(row, column));
    std::replace(digits.begin(), digits.end(), ',', '.'); // as a spreadsheet in another locale saves our decimals
    return plain_number(digits);
}

std::string_view StoredResult::text(std::size_t row, std::size_t column) const {
    return fields_[column].type == FieldType::text ? bytes_at(row, places_[column].text) : std::string_view();
}

Point StoredResult::position(std::size_t row) const {
    return longitude_ && latitude_ ? Point{number(row, *longitude_), number(row, *latitude_)} : no_point;
}

Rings StoredResult::outline(std::size_t row) const {
    Rings rings = read_shape(wkb(row)).rings;
    projection_->to_lonlat(rings);
    return rings;
}

} // namespace sitehazard
