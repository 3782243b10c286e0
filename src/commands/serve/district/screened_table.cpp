#include "commands/serve/district/screened_table.hpp"

#include "base/parallel.hpp"
#include "hazards/catalogue.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/result_writer.hpp"

namespace sitehazard {

ScreenedTable::ScreenedRow::ScreenedRow(const Site& site, const SiteResult& result)
    : position(result.position), outline(site.parcel) {
    for (const Column& column : result_columns()) {
        put_cell(cells, column.value(result));
    }
    cells.append(result.assessed).append(site.kept).shrink_to_fit();
    for (ByteReader bytes(cells); !bytes.done(); get_cell(bytes)) {
        starts.push_back(static_cast<std::uint32_t>(cells.size() - bytes.rest().size()));
    }
    starts.shrink_to_fit();
}

Cell ScreenedTable::ScreenedRow::cell(std::size_t column) const {
    ByteReader bytes(std::string_view(cells).substr(starts.at(column)));
    return get_cell(bytes);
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
    std::vector<Field> further = engine.assessed_fields();
    further.insert(further.end(), sites.file().kept_fields().begin(), sites.file().kept_fields().end());
    table_ = {.size = rows_.size(),
              .fields = result_fields(further, all),
              .cell = [this](std::size_t row, std::size_t column) { return rows_[row].cell(column); },
              .position = [this](std::size_t row) { return rows_[row].position; },
              .outline = [this](std::size_t row) { return rows_[row].outline; },
              .label = [&sites](std::size_t row) { return std::string(sites.addresses().label(row)); }};
    record_ = RunRecord::parse(
        record_text(identity, JobFingerprint(job).recorded(), identity.summary("", std::move(tally), all.list())));
}

} // namespace sitehazard
