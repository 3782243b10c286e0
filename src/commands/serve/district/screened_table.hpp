#pragma once

#include "commands/serve/district/served_sites.hpp"
#include "engine/engine.hpp"
#include "model/run/run_record.hpp"
#include "report/district/result_table.hpp"

#include <span>

namespace sitehazard {

/// One site's cells, as a run would write them.
class ScreenedRow {
public:
    ScreenedRow() = default;
    ScreenedRow(const Site& site, const SiteResult& result);

    /// The rows must outlive the table. `notices` hears of any kept column that had to be renamed.
    static ResultTable table_of(std::span<const ScreenedRow> rows, const ServedSites& sites, const Engine& engine,
                                Notices& notices);

private:
    [[nodiscard]] Cell cell(std::size_t column) const;

    std::string cells_;
    std::vector<std::uint32_t> starts_;
    Point position_ = no_point;
    Rings outline_;
};

/// What a run would write, held in memory: the district's page is drawn from it when the job has no result yet.
class ScreenedTable {
public:
    ScreenedTable(const Job& job, const ServedSites& sites, const Engine& engine, const std::vector<Notice>& notices);
    ScreenedTable(const ScreenedTable&) = delete;
    ScreenedTable& operator=(const ScreenedTable&) = delete;

    [[nodiscard]] const ResultTable& table() const { return table_; }
    [[nodiscard]] const std::optional<RunRecord>& record() const { return record_; }

private:
    std::vector<ScreenedRow> rows_;
    ResultTable table_;
    std::optional<RunRecord> record_;
};

} // namespace sitehazard
