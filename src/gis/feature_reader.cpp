#include "gis/feature_reader.hpp"

#include "gis/ogr_reader.hpp"
#include "gis/text_table.hpp"
#include "model/error.hpp"
#include "model/interrupt.hpp"
#include "model/text.hpp"

namespace sitehazard {

bool Feature::take(ByteReader& batch) {
    if (batch.done()) {
        return false;
    }
    number = batch.get<std::int64_t>();
    problem = batch.text();
    wkb = batch.text();
    cells.resize(batch.get<std::uint32_t>());
    for (Cell& cell : cells) {
        cell = get_cell(batch);
    }
    return true;
}

void FeatureReader::put_head(std::string& batch, std::int64_t number, std::string_view problem,
                             std::string_view wkb) const {
    put(batch, number);
    put_text(batch, problem);
    put_text(batch, wkb);
    put(batch, static_cast<std::uint32_t>(selected_.size()));
}

std::vector<std::string> FeatureReader::field_names() const {
    std::vector<std::string> names;
    for (const Field& field : fields_) {
        names.push_back(field.name);
    }
    return names;
}

std::optional<std::size_t> FeatureReader::find_field(std::string_view name) const {
    const std::string key = name_key(name);
    std::optional<std::size_t> loose;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        if (fields_[i].name == name) {
            return i;
        }
        if (!loose && name_key(fields_[i].name) == key) {
            loose = i;
        }
    }
    return loose;
}

std::size_t FeatureReader::select(std::string_view name, const std::string& asked_by) {
    const std::optional<std::size_t> found = find_field(name);
    if (!found) {
        throw JobError("{}: {} has no column {}. {}", asked_by, path_, quote(name), suggest(name, field_names()));
    }
    const std::string& own_name = fields_[*found].name;
    if (std::count_if(fields_.begin(), fields_.end(), [&](const Field& field) { return field.name == own_name; }) > 1) {
        throw JobError("{}: {} has several columns named {}. Rename all but one.", asked_by, path_, quote(own_name));
    }
    selected_.push_back(*found);
    return selected_.size() - 1;
}

std::unique_ptr<FeatureReader> open_features(const std::string& path, const LayerSource& source, Notices& notices,
                                             const HeaderTest& is_header) {
    return is_text_table(path) ? open_text_table(path, source, notices, is_header)
                               : open_ogr_layer(path, source, notices);
}

void for_each_feature(FeatureReader& reader, const std::function<void(const Feature&)>& visit) {
    constexpr std::size_t batch_size = 1024;
    Feature feature;
    for (std::string batch = reader.read(batch_size); !batch.empty(); batch = reader.read(batch_size)) {
        stop_if_interrupted();
        for (ByteReader bytes(batch); feature.take(bytes);) {
            visit(feature);
        }
    }
}

} // namespace sitehazard
