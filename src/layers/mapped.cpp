#include "base/error.hpp"
#include "base/text.hpp"
#include "layers/kinds.hpp"
#include "layers/reading/value_layer.hpp"
#include "standards/wind/land_cover.hpp"

namespace sitehazard {
namespace {

struct MappedJob {
    std::string field;
    double constant = no_value;                         ///< for every polygon, in place of a field
    std::map<std::string, double, std::less<>> classes; ///< by class_key()
};

GivenLayer read_mapped(const MappedLayer& layer, const Section& section, const GivenLayers& job) {
    std::vector<std::string> keys{"field"};
    if (layer.read_cell) {
        keys.insert(keys.end(), {"band", "nodata"});
    }
    if (layer.has_classes) {
        keys.emplace_back("classes");
    }
    const std::string& constant = layer.constant_key;
    if (!constant.empty()) {
        keys.push_back(constant);
    }
    LayerSource source = read_source(section, job.folder, keys);
    const auto read = [&](const Cell& cell) { return layer.read_field(cell, job.standards); };
    MappedJob mapped{section.text("field")};
    if (layer.check_name != nullptr) {
        const char* key = "field";
        try {
            layer.check_name(mapped.field, job.standards);
            key = "path";
            for (const std::string& file : source.all_files()) {
                layer.check_name(name_of_file(file), job.standards);
            }
        } catch (const ValueError& error) {
            section.fail(key, error.what());
        }
    }
    if (!constant.empty() && section.has(constant)) {
        if (section.has("field")) {
            section.fail(constant,
                         fmt::format("is for polygons that all have one {0}. Give {0} or field, not both.", constant));
        }
        mapped.constant = section.value(constant, read);
    }
    const Section classes = section.table("classes");
    for (const std::string& code : classes.keys()) {
        mapped.classes[class_key(code)] = classes.value(code, read);
    }
    return {std::move(source), mapped};
}

ValueLayer::Options options_of(const MappedLayer& layer, const MappedJob& job, const Standards& standards) {
    ValueLayer::Options options{.field = job.field, .usual_fields = layer.usual_fields, .constant = job.constant};
    options.of_field = [&](const Cell& cell) {
        const auto own = job.classes.find(class_key(cell));
        return own != job.classes.end() ? own->second : layer.read_field(cell, standards);
    };
    if (layer.read_cell) {
        options.of_cell = [&](const Cell& cell) { return layer.read_cell(cell, standards); };
    }
    return options;
}

class OpenMappedLayer final : public Layer {
public:
    OpenMappedLayer(const MappedLayer& layer, const GivenLayer& given, const Standards& standards,
                    const LayerContext& context)
        : layer_(&layer),
          values_(given.source, options_of(layer, std::any_cast<const MappedJob&>(given.settings), standards),
                  context) {}

    bool read(Point position, const Rings& parcel, Readings& readings) const override {
        double value = no_value;
        if (!layer_->whole_parcel || parcel.empty()) {
            value = values_.at(position);
        } else if (const ValueLayer::Present present = values_.under(position, parcel); !present.values.empty()) {
            // The mildest zone, which is 0, must be mapped over the whole parcel, since a gap may hide a worse one.
            value = present.has_gap && present.values.back() == 0 ? no_value : present.values.back();
        }
        readings.set(*layer_, value);
        return known(value);
    }

private:
    const MappedLayer* layer_;
    ValueLayer values_;
};

} // namespace

LayerKind mapped_kind(const MappedLayer& layer) {
    return {
        .spec = layer.spec,
        .read = [&layer](const Section& section, const GivenLayers& job) { return read_mapped(layer, section, job); },
        .open =
            [&layer](const GivenLayer& given, const GivenLayers& job, const LayerContext& context) {
                return std::make_unique<OpenMappedLayer>(layer, given, job.standards, context);
            }};
}

} // namespace sitehazard
