#pragma once

#include "gis/gdal/layer_source.hpp"
#include "model/geometry/geometry.hpp"

#include "hazards/framework/hazard.hpp"
#include <cstdint>
#include <string_view>

namespace sitehazard {

/// What a file does in a job: it is the sites, the surface model of the buildings, a hazard map, or any layer that has
/// clues.
struct Role {
    std::string_view name;

    // Those that init has a way of its own to recognise or to plan.
    static const Role none, sites, elevation, land_cover, buildings, surface, soil, lee_zones, faults, ts1170_5,
        urban_areas, coast, active_faults, hazard_map;

    bool operator==(const Role&) const = default;
    /// In the order of a job's tables.
    bool operator<(const Role& other) const {
        return std::pair(clues().place, name) < std::pair(other.clues().place, other.name);
    }

    [[nodiscard]] LayerSpec::Clues clues() const;
    /// Null unless a hazard declares it as a MappedLayer.
    [[nodiscard]] const MappedLayer* mapped() const;
};

inline constexpr Role Role::none{""};
inline constexpr Role Role::sites{"sites"};
inline constexpr Role Role::elevation{"elevation"};
inline constexpr Role Role::land_cover{"land_cover"};
inline constexpr Role Role::buildings{"buildings"};
inline constexpr Role Role::surface{"surface"};
inline constexpr Role Role::soil{"soil"};
inline constexpr Role Role::lee_zones{"lee_zones"};
inline constexpr Role Role::faults{"faults"};
inline constexpr Role Role::ts1170_5{"ts1170_5"};
inline constexpr Role Role::urban_areas{"urban_areas"};
inline constexpr Role Role::coast{"coast"};
inline constexpr Role Role::active_faults{"active_faults"};
inline constexpr Role Role::hazard_map{"hazard_map"};

/// In order.
const std::vector<Role>& all_roles();

/// One line of a job.
struct JobKey {
    std::string name;
    std::string value; ///< as TOML
    std::string comment;
    bool active = true; ///< else it is written as a comment
};

/// A key that the user may want.
inline JobKey suggested_key(std::string name, std::string value, std::string comment) {
    return {.name = std::move(name), .value = std::move(value), .comment = std::move(comment), .active = false};
}

/// Text as a TOML string.
std::string toml_text(std::string_view text);

/// One layer, or the tiles of one raster, and what it was taken to be.
struct Finding {
    std::vector<std::string> files;
    std::string layer;
    std::string crs; ///< given by the user, for a file that has none
    Role role = Role::none;
    bool imposed = false;     ///< the user named its role
    int rank = 0;             ///< among the findings of one role, the greatest is preferred
    std::string what;         ///< "7549 polygons in WGS 84"
    std::string why;          ///< the evidence for its role, or the reason that it has none
    std::vector<JobKey> keys; ///< beyond path, layer, crs and credit
    Box extent;               ///< longitudes from 0 to 360, and latitudes; empty if unknown
    double cell = no_value;   ///< m, for a raster
    std::string credit;

    [[nodiscard]] LayerSource source() const;
    /// "roads.gpkg (centrelines)", or "dem/a1.tif and 3 more tiles"
    [[nodiscard]] std::string label() const;

    /// Why its name rules out a role; empty if it does not.
    [[nodiscard]] std::string refusal_as(Role wanted) const;
    void take(Role as, int new_rank, std::string evidence);
    void leave(std::string reason) { take(Role::none, 0, std::move(reason)); }
    void add_key(std::string name, std::string_view text, std::string comment = {});
    /// Whether it is to be taken in this role: the user named that one, or named none and the evidence is for it.
    [[nodiscard]] bool is(Role wanted, bool evidence) const { return imposed ? role == wanted : evidence; }
    /// Whether it may be taken in this role: the user named that one, or none.
    [[nodiscard]] bool may_be(Role wanted) const { return !imposed || role == wanted; }
};

/// A box of longitudes and latitudes with its longitudes from 0 to 360, where neither country is cut in two.
Box eastward(Box box);

/// The words of a file's or column's name.
class NameWords {
public:
    explicit NameWords(std::string_view name);

    /// A word of five letters or more may be part of a longer one. A shorter one must stand alone.
    [[nodiscard]] bool has(const std::vector<std::string_view>& wanted) const;

private:
    std::string joined_;
    std::vector<std::string> words_;
};

} // namespace sitehazard
