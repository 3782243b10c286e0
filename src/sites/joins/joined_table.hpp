#pragma once

#include "sites/joins/join.hpp"

namespace sitehazard {

/// A job's joins, which all its files of sites share.
using Joins = std::vector<std::unique_ptr<Join>>;

std::shared_ptr<Joins> open_joins(const std::vector<JoinJob>& jobs, Notices& notices);

/// Loads each, once every file of sites has selected its columns. `area` holds the sites.
void load_joins(Joins& joins, const Box& area);

/// A column of the sites, or of a join.
struct ColumnRef {
    static constexpr std::size_t own = SIZE_MAX;

    std::size_t join = own;
    std::size_t place = 0;
    Field field;

    [[nodiscard]] bool is_joined() const { return join != own; }
};

/// The cells of one site with those that its joins give. They live as long as the feature and the joins.
struct JoinedRow {
    struct Part {
        Match match;
        std::size_t start;
        MapReading map;
    };

    const Feature* feature = nullptr; ///< null for a site that comes from no file
    std::vector<Cell> cells;
    std::vector<Part> parts; ///< one for each join

    [[nodiscard]] Cell operator[](const ColumnRef& column) const {
        if (column.is_joined()) {
            return cells[parts[column.join].start + column.place];
        }
        return feature != nullptr ? feature->cells[column.place] : Cell{};
    }
};

/// One file of sites with its joins beside it, as one wide table.
class JoinedTable {
public:
    /// `id` is the column of the sites' ids, if they have one.
    JoinedTable(FeatureReader& sites, std::shared_ptr<Joins> joins, const std::string& id);

    [[nodiscard]] Joins& joins() const { return *joins_; }

    /// Finds "column", "sites.column" or "join.column" and has it read.
    /// @throws JobError that starts with `asked_by`, if no table has it or several do.
    ColumnRef select(const std::string& name, const std::string& asked_by) {
        return select(name, asked_by, joins_->size());
    }
    ColumnRef select_from(std::size_t join, std::string_view name, const std::string& asked_by);

    /// `centre` and `parcel` are longitudes and latitudes. @pre the joins are loaded
    [[nodiscard]] JoinedRow row(const Feature* feature, Point centre, const Rings& parcel) const;

    /// The site's side of a join by key.
    [[nodiscard]] const ColumnRef& key_column(std::size_t join) const { return keys_[join]; }
    /// Whether some key comes from a join by position.
    [[nodiscard]] bool keys_need_position() const;

private:
    ColumnRef select(const std::string& name, const std::string& asked_by, std::size_t join_count);

    FeatureReader* sites_;
    std::shared_ptr<Joins> joins_;
    std::vector<ColumnRef> keys_;
};

} // namespace sitehazard
