#pragma once

#include "gis/layer_source.hpp"
#include "model/inputs.hpp"
#include "standards/land_cover.hpp"
#include "standards/wind_region.hpp"

#include <optional>

namespace sitehazard {

/// Where in a polygon a site is assessed.
enum class Position : std::uint8_t { building, centre };

struct SitesJob {
    LayerSource source;
    std::string id;
    std::string x;
    std::string y;
    Position position = Position::building;
    std::vector<std::string> keep;
    std::vector<std::pair<Input, std::string>> columns;
};

struct CoverJob {
    LayerSource source;
    std::string scheme;
    std::string field;
    CoverTable classes; ///< the scheme's, with the job's own over them
};

struct BuildingsJob {
    LayerSource source;
    std::string height;
    std::string storeys;
    double storey_height = 3;
    double default_height = no_value;
};

enum class SoilKind : std::uint8_t { vs30, soil_class, geology };

struct SoilJob {
    LayerSource source;
    std::optional<SoilKind> kind;
    std::string field;
    /// By class_key(): a value of Input::soil_class for a layer of classes, else a Vs30.
    std::map<std::string, double, std::less<>> classes;
};

/// A layer that gives one value through one column.
struct FieldJob {
    LayerSource source;
    std::string field;
};

enum class QuakeStandard : std::uint8_t { by_country, nzs1170_5 };

struct Standards {
    Edition wind = Edition::of_2021;
    QuakeStandard earthquake = QuakeStandard::by_country;
    double min_hill_height = 10;
};

/// A job file, checked and with its paths resolved.
struct Job {
    std::string path;
    SitesJob sites;
    JobInputs inputs;
    Standards standards;
    std::optional<LayerSource> elevation;
    std::optional<CoverJob> land_cover;
    std::optional<BuildingsJob> buildings;
    std::optional<SoilJob> soil;
    std::optional<FieldJob> wind_region;
    std::string output;
    std::string settings; ///< JSON: the file as written, with the built-in values of what it leaves out

    /// The sites, and then each layer.
    [[nodiscard]] std::vector<const LayerSource*> sources() const;
};

/// `assignments` are the INPUT=VALUE of --set. @throws JobError naming the key and its line.
Job read_job(const std::string& path, const std::vector<std::string>& assignments = {});

} // namespace sitehazard
