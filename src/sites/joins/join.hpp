#pragma once

#include "gis/vector/polygon_layer.hpp"
#include "sites/joins/map_classes.hpp"

#include <atomic>
#include <deque>
#include <map>

namespace sitehazard {

/// `ambiguous`: several rows fit a site and disagree, or its row is damaged.
enum class Match : std::uint8_t { matched, unmatched, ambiguous };

std::string_view match_name(Match match);

/// The table or polygons of one join. Columns are selected, then it is loaded, and then any thread may query it.
class Join {
public:
    Join(JoinJob job, Notices& notices);

    [[nodiscard]] const JoinJob& job() const { return job_; }
    [[nodiscard]] bool by_key() const { return !job_.key.empty(); }
    [[nodiscard]] const FeatureReader& reader() const { return *readers_.front(); }

    /// The place of a column among the cells of a match. @throws JobError that starts with `asked_by`.
    std::size_t select(std::string_view name, const std::string& asked_by);
    [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }

    /// Reads the rows, or the polygons near a box of longitudes and latitudes; all of them if it is empty.
    void load(const Box& area);

    /// How many rows were loaded, and how many of them have a value in one of the fields.
    [[nodiscard]] std::size_t row_count() const { return row_count_; }
    [[nodiscard]] std::size_t filled(std::size_t field) const { return field < filled_.size() ? filled_[field] : 0; }

    // Each appends one cell for every field. A cell on which the rows that fit disagree is empty.
    Match find(const Cell& key, std::vector<Cell>& cells, MapReading& map) const;
    Match find(Point centre, const Rings& parcel, std::vector<Cell>& cells, MapReading& map) const;

    /// Whether it is a hazard map with a column of classes.
    [[nodiscard]] bool has_classes() const { return class_.has_value(); }

    /// Says which keys on either side found no partner, given those of the sites.
    void report(const std::vector<std::string>& unmatched, std::size_t sites, Notices& notices) const;

private:
    struct Row {
        const char* cells = nullptr; ///< in one of `pages_`
        std::uint32_t bytes = 0;
        bool intact = true;
        double rank = no_value;
        double liquefaction = no_value;
    };
    /// The rows of one key. Its text is not held again, since a table may have millions.
    struct Keyed {
        std::uint32_t hash = 0;
        std::uint32_t first = 0;
        std::uint32_t count = 1;
        std::uint32_t row = 0; ///< the first, or the merger of several
    };

    [[nodiscard]] std::string key_of(const Cell& cell) const;
    [[nodiscard]] std::string key_in(std::size_t row) const;
    [[nodiscard]] double rank_of(const Feature& feature, const FeatureReader& reader) const;
    std::size_t add_row(std::span<const Cell> cells, Row row);
    std::size_t store(const Feature& feature, const FeatureReader& reader);
    void load_keys();
    [[nodiscard]] Keyed merged(std::uint32_t hash, std::span<const std::size_t> rows);
    Match merge(std::span<const std::size_t> rows, std::vector<Cell>& cells) const;
    void read_map(std::span<const std::size_t> rows, MapReading& map) const;

    JoinJob job_;
    std::vector<std::unique_ptr<FeatureReader>> readers_;
    std::vector<Field> fields_;
    std::optional<std::size_t> rank_;
    std::optional<MapClasses> map_;
    std::optional<std::size_t> class_;
    bool class_is_read_ = false; ///< as a column of the job, besides
    std::deque<std::string> pages_;
    std::deque<Row> rows_;
    std::vector<Keyed> keys_;                         ///< by rising hash
    mutable std::vector<std::atomic<bool>> is_used_;  ///< for each of those
    std::map<std::size_t, std::string> damaged_keys_; ///< by row, since its cells are left empty
    std::vector<std::unique_ptr<PolygonLayer>> polygons_;
    std::size_t row_count_ = 0;
    std::vector<std::size_t> filled_;
    std::size_t without_key_ = 0;
    std::string first_damaged_;
};

} // namespace sitehazard
