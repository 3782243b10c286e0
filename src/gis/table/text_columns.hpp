#pragma once

#include "gis/table/text_header.hpp"

namespace sitehazard {

/// The column of a table that holds geometries, and what its first one shows.
struct GeometryColumn {
    std::optional<std::size_t> place;
    int srid = 0;
    Point sample = no_point;
};

/// Judged by the first rows. Of several such columns, one that is named so is taken. @throws ValueError
GeometryColumn find_geometry_column(const TableHeader& header);

/// Sets the CRS of this SRID, or else that of a .prj file beside the table. With neither, it is left empty.
void crs_of_table(const std::string& path, int srid, OGRSpatialReference& crs);

using RowTest = std::function<bool(const TextRow&)>;

/// The source's `where`, as a test of rows that have a cell for each name. A column that holds only numbers compares as
/// numbers. `on_row` is called as each row is looked through for that.
/// @throws JobError if it is not valid SQL for these columns.
RowTest row_filter(const TableHeader& header, const LayerSource& source, const std::function<void()>& on_row);

} // namespace sitehazard
