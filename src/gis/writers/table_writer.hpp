#pragma once

#include "gis/writers/geopackage_writer.hpp"
#include "model/geometry/geometry.hpp"

namespace sitehazard {

/// Writes the rows of one table to a file, in the order given.
class TableWriter {
public:
    virtual ~TableWriter() = default;

    /// `cells` holds one put_cell() for each field.
    virtual void add(std::string_view wkb, std::string_view cells) = 0;
    virtual void finish() = 0;
};

/// The most that a column has to hold.
struct ColumnSize {
    std::size_t bytes = 0; ///< of a text, or of an integer's digits and sign
    double magnitude = 0;
};

/// What a writer is told before its first row.
struct TablePlan {
    std::string path;
    std::string shown_path; ///< the name by which errors refer to the file
    Schema schema;
    std::map<std::string, std::string> metadata;
    std::size_t rows = 0;
    std::vector<ColumnSize> sizes; ///< for each field
    Box extent;
};

// Longer text is cut to these many bytes.
inline constexpr std::size_t longest_shapefile_text = 254;
inline constexpr std::size_t longest_workbook_text = 32767;

/// How the names of our domains in a File Geodatabase start.
inline constexpr const char* own_domain_prefix = "sitehazard_";

std::unique_ptr<TableWriter> flatgeobuf_writer(const TablePlan& plan);
std::unique_ptr<TableWriter> shapefile_writer(const TablePlan& plan);
std::unique_ptr<TableWriter> file_geodatabase_writer(const TablePlan& plan);
std::unique_ptr<TableWriter> workbook_writer(const TablePlan& plan);

} // namespace sitehazard
