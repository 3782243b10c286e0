#pragma once

#include "gis/geopackage_writer.hpp"
#include "model/notices.hpp"
#include "pipeline/output.hpp"
#include "pipeline/tile_store.hpp"

namespace sitehazard {

/// Writes result rows in one format: either as tiles finish, or from the store in input order once all have.
class ResultWriter {
public:
    virtual ~ResultWriter() = default;
    virtual void take(const FinishedTile& /*tile*/) {}
    virtual void finish(const TileStore& store) = 0;
};

enum class Format : std::uint8_t { geopackage, csv };

/// By the path's extension. @throws JobError if no format has it.
Format format_of(const std::string& path);

/// The result columns followed by the kept ones, which are renamed where their names are taken.
std::vector<Field> result_fields(const std::vector<Field>& kept, Notices& notices);

std::unique_ptr<ResultWriter> open_writer(Format format, const Output& output, const Schema& schema,
                                          const std::string& run_id);

} // namespace sitehazard
