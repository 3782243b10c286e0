#pragma once

#include "gis/postgis/address.hpp"

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

class FeatureReader;
struct Legend;
class Notices;
class PgSession;
struct LayerNotes;
struct LayerSource;

/// A table of results, with the connection to its database.
class PostgisTable {
public:
    /// @throws JobError if the address is malformed, or RunError if the server cannot be reached.
    explicit PostgisTable(const std::string& address);
    ~PostgisTable();

    /// Its address without any password.
    [[nodiscard]] std::string shown() const;
    /// DATABASE.SCHEMA.TABLE, fit to be a file's name.
    [[nodiscard]] std::string file_name() const;
    [[nodiscard]] bool exists() const;

    /// @throws JobError if replace_with() would be refused, or the table is one of the `inputs`.
    void check_writable(bool overwrite, const std::vector<std::string>& inputs) const;

    /// In one transaction, makes its rows those of a GeoPackage, and stores the run record unless that is empty.
    /// An existing table stays the same table, so its grants, indexes and views remain. `once_locked` is called
    /// when nobody else can change it any more, and may throw. The `notes` become comments, where it has none of a
    /// user's.
    void replace_with(const std::string& geopackage, const LayerNotes& notes, std::string_view record, bool overwrite,
                      const std::function<void()>& once_locked) const;

    /// Without its key and its geometry.
    [[nodiscard]] std::vector<std::string> column_names() const;
    /// Whether a column holds values that the database would not put into new rows by itself.
    [[nodiscard]] bool holds_entered_values(const std::string& column) const;

    /// The latest of its records in the table sitehazard_runs. Empty if there is none.
    [[nodiscard]] std::string last_record() const;
    void add_record(std::string_view record) const;

    /// Its rows in the order of `fid`.
    [[nodiscard]] std::unique_ptr<FeatureReader> open(Notices& notices) const;
    void save_as(const std::string& geopackage, const std::string& shown_path,
                 const std::vector<const Legend*>& legends) const;

private:
    /// @throws JobError if deleting its rows would reach those of another table.
    void refuse_dependants() const;

    void add_comments(const LayerNotes& notes) const;

    std::string address_;
    std::unique_ptr<PgSession> session_;
};

/// A table or view of a PostgreSQL database, named by the source's `layer`, in the order of its primary key.
/// Not GDAL's PG driver (3.6), whose rows change order after an UPDATE, and which passes mixed SRIDs without a word.
std::unique_ptr<FeatureReader> open_database_table(const std::string& path, const LayerSource& source,
                                                   Notices& notices);

} // namespace sitehazard
