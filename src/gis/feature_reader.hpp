#pragma once

#include "gis/layer_source.hpp"
#include "gis/projection.hpp"
#include "model/cell.hpp"
#include "model/notices.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace sitehazard {

/// One feature of a batch. Its views point into the batch.
struct Feature {
    std::int64_t number = 0;  ///< its line in a text table, else its feature id
    std::string_view problem; ///< why the row cannot be trusted, if so
    std::string_view wkb;     ///< empty without a geometry
    std::vector<Cell> cells;  ///< of the selected fields

    /// Reads the next feature of a batch that FeatureReader::read() made. False at its end.
    bool take(ByteReader& batch);
};

/// The features of one layer or table, in order, for one thread at a time.
class FeatureReader {
public:
    virtual ~FeatureReader() = default;

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
    [[nodiscard]] std::vector<std::string> field_names() const;
    [[nodiscard]] virtual bool has_geometry() const = 0;
    /// "line" or "feature": what Feature::number counts.
    [[nodiscard]] virtual std::string_view numbering() const = 0;

    /// The field of this name, or failing that of this name in another case or spacing.
    [[nodiscard]] std::optional<std::size_t> find_field(std::string_view name) const;

    /// Adds a field to those that are read, and gives its place in Feature::cells.
    /// @throws JobError that starts with `asked_by`, if there is no such field or several.
    std::size_t select(std::string_view name, const std::string& asked_by);

    /// @throws JobError if neither the file nor the job gives a CRS.
    [[nodiscard]] virtual ProjectionPtr projection() const = 0;

    /// Allows features far from a box of longitudes and latitudes to be skipped.
    virtual void limit_to(const Box& /*area*/) {}

    /// The next features, about `count` of them or a few megabytes, as one batch. Empty at the end.
    /// @throws RunError if the file is damaged or cut off.
    virtual std::string read(std::size_t count) = 0;

protected:
    static constexpr std::size_t batch_bytes = 4 << 20;

    /// Starts a feature in a batch. The selected cells follow it.
    void put_head(std::string& batch, std::int64_t number, std::string_view problem, std::string_view wkb) const;

    std::string path_;
    std::vector<Field> fields_;
    std::vector<std::size_t> selected_;
};

/// Tells the header of a text table from the titles above it.
using HeaderTest = std::function<bool(const std::vector<std::string>& names)>;

std::unique_ptr<FeatureReader> open_features(const std::string& path, const LayerSource& source, Notices& notices,
                                             const HeaderTest& is_header = {});

/// Calls `visit` for each remaining feature.
void for_each_feature(FeatureReader& reader, const std::function<void(const Feature&)>& visit);

} // namespace sitehazard
