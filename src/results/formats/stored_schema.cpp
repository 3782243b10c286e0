#include "results/formats/stored_schema.hpp"

#include "results/formats/stored_names.hpp"

#include <algorithm>

namespace sitehazard {

Schema stored_schema(Schema schema, Format format, Notices& notices) {
    const std::vector<Field> full = schema.fields;
    schema.fields = stored_fields(full, format, notices);
    const auto stored_name = [&](const std::string& name) {
        const auto own = std::ranges::find(full, name, &Field::name);
        return own != full.end() ? schema.fields[own - full.begin()].name : name;
    };
    for (FieldNote& note : schema.notes.fields) {
        note.field = stored_name(note.field);
    }
    for (auto& [title, style] : schema.styles) {
        const std::string column = style.column();
        style.expression.replace(style.expression.rfind(column), column.size(), stored_name(column));
    }
    return schema;
}

} // namespace sitehazard
