#include "gis/postgis/postgis.hpp"
#include "gis/postgis/session.hpp"
#include "gis/writers/seal.hpp"
#include "model/style/layer_notes.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

/// "Wind zone: NZS 3604 zone. Values: Low; Medium."
std::string column_comment(const FieldNote& note) {
    std::string values;
    for (const auto& [code, label] : note.values) {
        append_item(values, code, "; ");
    }
    return fmt::format("{}: {}{}", note.alias, note.description, values.empty() ? "" : ". Values: " + values);
}

} // namespace

void PostgisTable::add_comments(const LayerNotes& notes) const {
    PgSession& session = *session_;
    const std::string table = session.qualified();
    const PgRows own = session.query("SELECT pg_has_role(relowner, 'USAGE'), obj_description(oid, 'pg_class') FROM "
                                     "pg_class WHERE oid = $1::regclass",
                                     {table});
    if (notes.title.empty() || own.at(0, 0) != "t") { // only its owner may comment
        return;
    }
    // COMMENT takes no parameters, so the server quotes the text.
    const auto comment = [&session](const std::string& object, const std::string& text) {
        session.query(fmt::format("COMMENT ON {} IS {}", object,
                                  session.query("SELECT quote_literal($1::text)", {text}).value()));
    };
    if (const std::string old(own.at(0, 1)); old.empty() || is_sealed(old)) {
        comment("TABLE " + table, sealed(fmt::format("{}\n\n{}\n\n{}", notes.title, notes.text(), seal_words)));
    }
    const PgRows bare = session.query("SELECT attname FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 "
                                      "AND col_description(attrelid, attnum) IS NULL",
                                      {table});
    for (int i = 0; i < bare.size(); ++i) {
        if (const FieldNote* note = notes.field(bare.at(i, 0))) {
            comment(fmt::format("COLUMN {}.{}", table, sql_name(note->field)), column_comment(*note));
        }
    }
}

} // namespace sitehazard
