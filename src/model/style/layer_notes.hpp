#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sitehazard {

/// What a reader is told of one field.
struct FieldNote {
    std::string field; ///< its name as stored
    std::string alias; ///< its plain name, unique in its layer
    std::string description;
    std::vector<std::pair<std::string, std::string>> values; ///< all that it can hold, each with its label; or none
};

/// What a reader is told of a layer. Any of it may be empty.
struct LayerNotes {
    std::string title;
    std::string abstract;
    std::string basis; ///< what was assumed
    std::string date;  ///< as 2026-01-31
    std::string run_id;
    std::string organisation;
    std::vector<std::string> credits;
    std::string licence;
    std::vector<FieldNote> fields;

    /// Null if it has none.
    [[nodiscard]] const FieldNote* field(std::string_view name) const;
    /// "Screened on 2026-01-31 for Example City Council (run ...)."
    [[nodiscard]] std::string origin() const;
    /// All but the title and the fields, in paragraphs, for a format that has one place for it.
    [[nodiscard]] std::string text() const;
};

/// QGIS's own metadata: a .qmd file, or a row of a GeoPackage's gpkg_metadata.
std::string qgis_metadata(const LayerNotes& notes);

/// ArcGIS's, which a File Geodatabase holds and QGIS also reads.
std::string esri_metadata(const LayerNotes& notes);

/// Text that stays text in an element or an attribute of XML or HTML. What XML cannot hold is dropped.
std::string xml_text(std::string_view text);
/// "<name>text</name>", or nothing if the text is empty.
std::string xml_element(std::string_view name, std::string_view text);

} // namespace sitehazard
