#pragma once

// For the sources of this folder only.

#include "base/cell.hpp"
#include "base/text.hpp"

#include <ogr_feature.h>

namespace sitehazard {

inline OGRFieldType ogr_field_type(FieldType type) {
    if (type == FieldType::text) {
        return OFTString;
    }
    return type == FieldType::integer ? OFTInteger64 : OFTReal;
}

/// `cells` holds one put_cell() for each field. Text is cut to `longest_text` bytes.
inline void set_ogr_fields(OGRFeature& feature, std::string_view cells, std::size_t longest_text = std::string::npos) {
    ByteReader reader(cells);
    for (int i = 0; !reader.done(); ++i) {
        const Cell cell = get_cell(reader);
        if (const auto* real = std::get_if<double>(&cell)) {
            feature.SetField(i, *real);
        } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
            feature.SetField(i, std::string(first_bytes(*text, longest_text)).c_str());
        } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
            feature.SetField(i, static_cast<GIntBig>(*integer));
        } else {
            feature.SetFieldNull(i);
        }
    }
}

} // namespace sitehazard
