#pragma once

#include "base/cell.hpp"
#include "base/notices.hpp"
#include "results/formats/formats.hpp"

#include <map>

namespace sitehazard {

/// The fields under names that a format can hold. A shapefile gets our own names of up to ten letters. Any other
/// change is noticed.
std::vector<Field> stored_fields(std::vector<Field> fields, Format format, Notices& notices);

/// A schema under those names, in its notes and styles too.
Schema stored_schema(Schema schema, Format format, Notices& notices);

/// The text of a shapefile's list of fields: each short name with its full one, unit and meaning.
std::string field_list_text(const std::vector<Field>& full, const std::vector<Field>& stored);

/// The full names of a stored result's columns, by their stored ones, where these differ.
std::map<std::string, std::string> full_names_of(const std::string& path, Format format);

} // namespace sitehazard
