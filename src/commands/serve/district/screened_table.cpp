#include "commands/serve/district/screened_table.hpp"

#include "base/parallel.hpp"
#include "hazards/catalogue.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/result_writer.hpp"

namespace sitehazard {

ScreenedRow::ScreenedRow(const Site& site, const SiteResult& result)
    : position_(result.position), outline_(site.parcel) {
    for (const Column& column : result_columns()) {
        put_cell(cells_, column.value(result));
    }
    cells_.append(result.assessed).append(site.kept).shrink_to_fit();
    for (ByteReader bytes(cells_); !bytes.done(); get_cell(bytes)) {
        starts_.push_back(static_cast<std::uint32_t>(cells_.size() - bytes.rest().size()));
    }
    starts_.shrink_to_fit();
}

Cell ScreenedRow::cell(std::size_t column) const {
    if (column >= starts_.size()) { // a bare point has no kept cells
        return {};
    }
    ByteReader bytes(std::string_view(cells_).substr(starts_[column]));
    return get_cell(bytes);
}

ResultTable ScreenedRow::table_of(std::span<const ScreenedRow> rows, const ServedSites& sites, const Engine& engine,
                                  Notices& notices) {
    std::vector<Field> further = engine.assessed_fields();
    further.insert(further.end(), sites.file().kept_fields().begin(), sites.file().kept_fields().end());
    return {.size = rows.size(),
            .fields = result_fields(further, notices),
            .cell = [rows](std::size_t row, std::size_t column) { return rows[row].cell(column); },
            .position = [rows](std::size_t row) { return rows[row].position_; },
            .outline = [rows](std::size_t row) { return rows[row].outline_; }};
}

ScreenedTable::ScreenedTable(const Job& job, const ServedSites& sites, const Engine& engine,
                             const std::vector<Notice>& notices)
    : rows_(sites.size()) {
    const RunIdentity identity = RunIdentity::now();
    const std::map<TileKey, std::vector<std::size_t>> squares = sites.squares();
    const auto screen = [&](TileKey square) {
        const std::vector<Site> own = sites.sites(squares.at(square));
        const std::vector<SiteResult> results = engine.screen(own);
        Tally counts;
        for (std::size_t i = 0; i < own.size(); ++i) {
            rows_[own[i].row] = {own[i], results[i]};
            counts.add(own[i].row, results[i]);
        }
        return counts;
    };
    Tally tally;
    auto next = squares.begin();
    run_stages([&] { return next != squares.end() ? std::optional((next++)->first) : std::nullopt; }, screen,
               [&tally](const Tally& counts) { tally.add(counts); });

    Notices all;
    all.add(notices);
    add_job_notices(job, tally, all);
    table_ = ScreenedRow::table_of(rows_, sites, engine, all);
    table_.label = [&sites](std::size_t row) { return std::string(sites.addresses().label(row)); };
    record_ = RunRecord::parse(
        record_text(identity, JobFingerprint(job).recorded(), identity.summary("", std::move(tally), all.list())));
}

} // namespace sitehazard
