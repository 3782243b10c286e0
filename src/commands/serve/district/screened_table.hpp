#pragma once

#include "commands/serve/district/served_sites.hpp"
#include "engine/engine.hpp"
#include "model/run/run_record.hpp"
#include "report/district/result_table.hpp"

namespace sitehazard {

/// What a run would write, held in memory: the district's page is drawn from it when the job has no result yet.
class ScreenedTable {
public:
    ScreenedTable(const Job& job, const ServedSites& sites, const Engine& engine, const std::vector<Notice>& notices);
    ScreenedTable(const ScreenedTable&) = delete;
    ScreenedTable& operator=(const ScreenedTable&) = delete;

    [[nodiscard]] const ResultTable& table() const { return table_; }
    [[nodiscard]] const std::optional<RunRecord>& record() const { return record_; }

private:
    struct ScreenedRow {
        std::string cells;
        std::vector<std::uint32_t> starts;
        Point position = no_point;
        Rings outline;

        ScreenedRow() = default;
        ScreenedRow(const Site& site, const SiteResult& result);
        [[nodiscard]] Cell cell(std::size_t column) const;
    };

    std::vector<ScreenedRow> rows_;
    ResultTable table_;
    std::optional<RunRecord> record_;
};

} // namespace sitehazard
