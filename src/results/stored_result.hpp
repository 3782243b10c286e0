#pragma once

#include "base/cell.hpp"
#include "base/files/record_store.hpp"
#include "gis/crs/projection.hpp"
#include "model/run/run_record.hpp"

#include <map>
#include <optional>
#include <vector>

namespace sitehazard {

struct Feature;
class FeatureReader;
enum class Format : std::uint8_t;

/// How much of a result to read.
struct ResultParts {
    std::vector<std::string> columns; ///< all if empty; those that the result lacks are skipped
    bool geometry = false;
    std::vector<std::string> without; ///< columns to leave out
    bool may_be_edited = false;       ///< a count of rows other than the record's is then a doubt(), and not an error
    std::string folder;               ///< for the working file of a large result; else among the temporary files
};

/// A result in any of our formats, under its full column names, with its rows in input order. `site_id`, `longitude`
/// and `latitude` are always read. Any thread may use it. Its rows are in a RecordStore, so keep few of its views.
class StoredResult {
public:
    /// @throws JobError if it is absent, is not a result or is from a later version, and RunError if it is damaged.
    explicit StoredResult(const std::string& path, const ResultParts& parts = {});
    /// With this run record, in place of the one stored with it.
    StoredResult(const std::string& path, const ResultParts& parts, const std::string& record);

    /// Its name for people, which never holds a password.
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::optional<RunRecord>& record() const { return record_; }

    /// Why its rows may not be those of its run, or nothing.
    [[nodiscard]] const std::string& doubt() const { return doubt_; }

    /// The built-in columns that it lacks because its columns were chosen. None for a whole result, however old.
    [[nodiscard]] const std::vector<std::string>& left_out() const { return left_out_; }

    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
    [[nodiscard]] std::optional<std::size_t> find(std::string_view column) const;

    [[nodiscard]] Cell cell(std::size_t row, std::size_t column) const;
    /// no_value if it is empty or is not a number. A CSV does not say which of its further columns hold numbers, so
    /// text is read as one where it can be.
    [[nodiscard]] double number(std::size_t row, std::size_t column) const;
    /// Empty if it is empty or the column holds numbers.
    [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const;

    [[nodiscard]] std::string_view id(std::size_t row) const { return text(row, id_); }
    /// The longitude and latitude that were assessed. no_point for a site without a position.
    [[nodiscard]] Point position(std::size_t row) const;

    // These need ResultParts::geometry. In a format without geometry, a site is the point at its position.
    [[nodiscard]] std::string_view wkb(std::size_t row) const { return bytes_at(row, text_count_); }
    [[nodiscard]] const ProjectionPtr& projection() const { return projection_; }
    /// Its polygon in longitude and latitude. Empty if it is not one.
    [[nodiscard]] Rings outline(std::size_t row) const;

private:
    /// Where a field lies among a row's numbers and texts. An integer has both: one too long for a double is a text.
    struct Places {
        std::size_t number = 0;
        std::size_t text = 0;
    };
    enum class Shapes : std::uint8_t { none, own, positions };

    /// `full_names` are by the names as stored.
    void select_columns(FeatureReader& reader, const std::map<std::string, std::string>& full_names, Format format,
                        const ResultParts& parts);
    /// A row is its numbers, the ends of its texts and of its shape, and then those. `row` is room to work in.
    void add_row(const Feature& feature, Format format, Shapes shapes, std::string& row);
    [[nodiscard]] std::string_view bytes_at(std::size_t row, std::size_t place) const;

    std::string name_;
    std::optional<RunRecord> record_;
    std::string doubt_;
    std::vector<std::string> left_out_;
    std::vector<Field> fields_;
    std::vector<Places> places_;
    std::size_t number_count_ = 0;
    std::size_t text_count_ = 0;
    std::size_t id_ = 0;
    std::optional<std::size_t> longitude_;
    std::optional<std::size_t> latitude_;
    RecordStore rows_;
    ProjectionPtr projection_;
};

} // namespace sitehazard
