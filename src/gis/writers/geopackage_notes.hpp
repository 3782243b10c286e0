#pragma once

// For the sources of this folder only.

#include "gis/writers/sqlite.hpp"
#include "model/style/layer_notes.hpp"

namespace sitehazard {

/// Stores a layer's notes in the tables of GeoPackage's schema and metadata extensions. GDAL 3.6 writes neither a
/// field's name nor its description.
void write_geopackage_notes(const SqliteFile& file, const std::string& layer, const LayerNotes& notes);

/// The columns whose name, description or list of values is not as write_geopackage_notes() left it.
std::vector<std::string> columns_with_edited_notes(const SqliteFile& file, const std::string& layer);

/// Whether it holds metadata that is neither GDAL's nor as write_geopackage_notes() left it.
bool has_edited_metadata(const SqliteFile& file);

/// Whether someone has given the layer a title or a description of their own. `schema` names an attached file.
bool has_edited_title(const SqliteFile& file, const std::string& layer, std::string_view schema);

} // namespace sitehazard
