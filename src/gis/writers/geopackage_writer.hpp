#pragma once

#include "base/cell.hpp"
#include "model/style/qgis_style.hpp"

#include <map>
#include <memory>
#include <set>
#include <vector>

namespace sitehazard {

/// The shape of a result table.
struct Schema {
    std::vector<Field> fields;
    std::string crs_wkt;
    std::set<std::uint32_t> geometry_types; ///< the well-known binary codes that occur
    std::string layer = "sites";
    /// Styles, by name. The first is the default.
    std::vector<std::pair<std::string, FeatureStyle>> styles;
    LayerNotes notes; ///< none without a title

    /// Gives it a style for each legend whose column it has, to suit its geometry.
    void add_styles(const std::vector<const Legend*>& legends);
};

/// Writes one layer in one transaction, with its spatial index and styles. Rows may come in any order.
class GeoPackageWriter {
public:
    /// `shown_path` is the name by which errors refer to the file.
    GeoPackageWriter(const std::string& path, std::string shown_path, const Schema& schema,
                     const std::map<std::string, std::string>& metadata);
    ~GeoPackageWriter();

    /// `cells` holds one put_cell() for each field.
    void add(std::int64_t feature_id, std::string_view wkb, std::string_view cells);
    void finish();

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace sitehazard
