#pragma once

#include "commands/init/finding.hpp"
#include "gis/dataset.hpp"

namespace sitehazard {

/// Says what each layer of `blank.files` is. A file that cannot be used gives a finding with no role, and the reason.
/// `fallback_crs` serves a file that does not say what its coordinates are.
std::vector<Finding> recognise(const Finding& blank, const std::string& fallback_crs = {});

/// The data files among some files, folders and patterns, with the tiles of one raster together.
/// @throws JobError if one of them names nothing.
std::vector<Finding> find_data(const std::vector<std::string>& names);

/// Each looks at the names and at a sample of the values. @throws Error if the file cannot be read.
Finding recognise_raster(Finding finding, const Content& content);
std::vector<Finding> recognise_features(Finding finding, const Content& content);

/// The words of its file's and layer's names, and those of its folder's.
NameWords own_words(const Finding& finding);
NameWords folder_words(const Finding& finding);

bool names_land_cover(const NameWords& words);
/// The land-cover scheme that a name points to, or nothing.
std::string scheme_named(const NameWords& words);

struct FeatureSample;

/// What features are, if they are the coast, active faults, a hazard map, or zones of exposure, climate or snow.
/// Otherwise nothing.
std::vector<Finding> recognise_criteria(Finding finding, const FeatureSample& sample);

} // namespace sitehazard
