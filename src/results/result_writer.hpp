#pragma once

#include "base/notices.hpp"
#include "results/layout/result_layout.hpp"
#include "results/publishing/output.hpp"
#include "results/state/tile_store.hpp"

namespace sitehazard {

/// Writes result rows in one format: either as tiles finish, or from the store in input order once all have.
class ResultWriter {
public:
    virtual ~ResultWriter() = default;
    virtual void take(const FinishedTile& /*tile*/) {}
    virtual void finish(const TileStore& store) = 0;
};

/// The result columns followed by the kept ones, which are renamed where their names are taken.
std::vector<Field> result_fields(const std::vector<Field>& kept, Notices& notices);

/// It takes whole rows, and writes what the layout chooses of them; the layout must outlive it. `notices` hears of what
/// the format cannot hold as it is. @throws JobError if it cannot hold such a table, of so many rows, at all.
std::unique_ptr<ResultWriter> open_writer(const Output& output, const ResultLayout& layout, std::size_t rows,
                                          Notices& notices);

/// The same for rows that are all at hand. The `count`, `end` and `read` are as in TableRows.
void write_result(const Output& output, const ResultLayout& layout, std::size_t count, std::size_t end,
                  const std::function<std::string(std::size_t, std::size_t)>& read, Notices& notices);

/// Writes any table to the output's staged file, in the output's format.
void write_table(const Output& output, TableRows table, Notices& notices);

} // namespace sitehazard
