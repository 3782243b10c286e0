#include "gis/table/text_table.hpp"

#include "base/files/mapped_scratch.hpp"
#include "base/limits.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/gdal/layer_source.hpp"
#include "gis/gdal/support.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/table/text_columns.hpp"
#include "gis/table/text_sheet.hpp"

#include <ogr_spatialref.h>

namespace sitehazard {
namespace {

/// Whether nothing but blank rows and remarks is left.
bool is_at_end(CsvReader rest) {
    for (TextRow row; rest.next(row);) {
        if (filled_cells(row) > 0 && !is_remark(row)) {
            return false;
        }
    }
    return true;
}

class TextTable final : public FeatureReader {
public:
    TextTable(const std::string& path, LayerSource source, Notices& notices, const HeaderTest& is_header)
        : source_(std::move(source)), notices_(&notices), is_sheet_(is_workbook(path)) {
        path_ = path;
        label_ = name_of_file(path);
        named_errors([&] { open(is_header); });
    }

    [[nodiscard]] bool has_geometry() const override { return geometry_.place.has_value(); }
    [[nodiscard]] bool has_crs() const override { return !crs_.IsEmpty(); }
    [[nodiscard]] bool is_typed() const override { return true; }
    [[nodiscard]] std::string_view numbering() const override { return is_sheet_ ? "row" : "line"; }
    [[nodiscard]] ProjectionPtr projection() const override {
        return projection_of(&crs_, source_, path_, *notices_, geometry_.sample);
    }

    /// Every row is read, but a CRS that cannot be right is refused.
    void limit_to(const Box& area) override { std::ignore = filter_box(area, geometry_.sample, source_); }

    std::string read(std::size_t count) override {
        std::string batch;
        named_errors([&] {
            for (TextRow row; count > 0 && batch.size() < batch_bytes && rest_.next(row);) {
                ++row_;
                move_on();
                count -= is_data(row) && append(batch, row) ? 1 : 0;
            }
        });
        return batch;
    }

private:
    template <typename Action>
    void named_errors(Action action) const {
        try {
            action();
        } catch (const ValueError& error) {
            throw RunError("{}: {}", path_, error.what());
        }
    }

    void open(const HeaderTest& is_header) {
        if (is_sheet_) {
            TextSheet sheet = read_sheet(path_, source_, is_header);
            held_ = std::move(sheet.text);
            text_ = held_;
            label_ += sheet.name.empty() ? "" : ", sheet " + quote(sheet.name);
        } else {
            bool guessed = false;
            copy_ = copy_large_text_file(path_, limits::table_bytes, guessed);
            held_ = copy_ ? std::string() : read_text_file(path_, limits::table_bytes, &guessed);
            text_ = copy_ ? copy_->whole() : held_;
            if (guessed) {
                notices_->add(
                    "encoding_guessed",
                    fmt::format(
                        "{} is not UTF-8, and was read as Windows-1252. If its names look wrong, save it as UTF-8.",
                        label_));
            }
        }
        header_ = is_sheet_ ? find_header(text_, is_header, ",") : find_header(text_, is_header);
        if (header_.names.empty()) {
            throw RunError("{} is empty. It needs a row of column names, then the data.", path_);
        }
        while (header_.separator == ' ' && header_.names.back().empty()) {
            header_.names.pop_back();
        }
        for (const std::string& name : header_.names) {
            fields_.push_back({name});
        }
        geometry_ = find_geometry_column(header_);
        crs_of_table(path_, geometry_.srid, crs_);
        if (!source_.where.empty()) {
            filter_ = row_filter(header_, source_, [this] { move_on(); });
        }
        start();
    }

    /// Keeps what has been read of a large file from piling up in memory.
    void move_on() {
        constexpr std::size_t most_rows = 1024;
        if (copy_ && ++rows_passed_ % most_rows == 0) {
            copy_->let_go();
        }
    }

    void rewind() override { start(); }

    void start() {
        rest_ = header_.rest;
        row_ = header_.row;
        all_full_ = true;
    }

    [[nodiscard]] std::int64_t number() const { return is_sheet_ ? row_ : static_cast<std::int64_t>(rest_.line()); }

    bool is_data(const TextRow& row) {
        // The header recurs where files have been joined.
        if (filled_cells(row) == 0 || row == header_.names || is_remark(row)) {
            return false;
        }
        const bool units = row_ == header_.row + 1 && is_units(row);
        if (!units && !(is_totals(row) && is_at_end(rest_))) {
            return true;
        }
        notices_->add("row_left_out", fmt::format("{}, {} {} holds {}, and was left out.", label_, numbering(),
                                                  number(), units ? "units" : "totals"));
        return false;
    }

    /// Why a row's cells may not be under their names, or nothing. Leaves it with a cell for each name.
    std::string fit_to_header(TextRow& row) {
        if (row.size() < fields_.size() && all_full_ && rest_.done() && !text_.ends_with('\n') &&
            !text_.ends_with('\r')) {
            throw ValueError("line {} stops short, so the file seems cut off. Copy or save it again.", number());
        }
        all_full_ = all_full_ && row.size() >= fields_.size();

        const std::size_t given = row.size();
        while (row.size() > fields_.size() && row.back().empty()) {
            row.pop_back();
        }
        if (row_width_ == 0 && row.size() <= fields_.size()) {
            row_width_ = given;
        }
        // Where the last column can be empty, a decimal comma pushes that empty cell off the end.
        const bool pushed = last_can_be_empty_ && given > std::max(row_width_, fields_.size()) && !row.back().empty();
        last_can_be_empty_ = last_can_be_empty_ || (row.size() == fields_.size() && row.back().empty());
        std::string problem;
        if (header_.separator == ' ' && filled_cells(row) != fields_.size()) {
            problem = fmt::format("It has {} values under {} column names, and spaces cannot show which is which. Part "
                                  "the columns with commas or tabs.",
                                  filled_cells(row), fields_.size());
        } else if (!is_sheet_ && (row.size() > fields_.size() || pushed)) {
            problem = fmt::format("It has {} values under {} column names. Put quotes round any value that holds the "
                                  "separator.",
                                  std::max(row.size(), std::min(given, fields_.size() + 1)), fields_.size());
        }
        row.resize(fields_.size());
        return problem;
    }

    bool append(std::string& batch, TextRow& row) {
        std::string problem = fit_to_header(row);
        if (filter_ && problem.empty() && !filter_(row)) {
            return false;
        }
        wkb_.clear();
        if (geometry_.place && !skips_geometry_ && problem.empty() && !is_blank(row[*geometry_.place])) {
            try {
                if (const int srid = parse_geometry(row[*geometry_.place], wkb_); srid != geometry_.srid) {
                    throw ValueError("The geometry has SRID {}, and the first has {}. Give all in one CRS.", srid,
                                     geometry_.srid);
                }
            } catch (const ValueError& error) {
                problem = error.what();
                wkb_.clear();
            }
        }
        put_head(batch, number(), problem, wkb_);
        for (const std::size_t field : selected_) {
            put_cell(batch, row[field]);
        }
        return true;
    }

    LayerSource source_;
    Notices* notices_;
    bool is_sheet_;
    std::string held_;
    std::unique_ptr<MappedScratch> copy_;
    std::string_view text_; // of one of those
    std::size_t rows_passed_ = 0;
    TableHeader header_;
    RowTest filter_;
    GeometryColumn geometry_;
    OGRSpatialReference crs_;

    CsvReader rest_{{}, ','};
    std::int64_t row_ = 0;
    std::size_t row_width_ = 0; // of the first sound row, with any empty cells beyond the names
    bool all_full_ = true;
    bool last_can_be_empty_ = false;
    std::string wkb_;
};

} // namespace

bool is_text_table(const std::string& path) {
    const std::string ending = ending_of(path);
    if (ending == ".tab") { // tab-separated text, unless it is MapInfo's
        std::string start(16, ' ');
        const VsiFile file = open_vsi(path);
        return file && VSIFReadL(start.data(), 1, start.size(), file.get()) > 0 &&
               lower(start).find("!table") == std::string::npos;
    }
    return (ending == ".csv" && !is_misnamed_geojson(path)) || ending == ".tsv" || ending == ".txt" || ending == ".psv";
}

std::unique_ptr<FeatureReader> open_text_table(const std::string& path, const LayerSource& source, Notices& notices,
                                               const HeaderTest& is_header) {
    start_gdal();
    const HeaderTest has_geometry = [](const TextRow& row) {
        return std::any_of(row.begin(), row.end(), is_geometry_name);
    };
    return std::make_unique<TextTable>(path, source, notices, is_header ? is_header : has_geometry);
}

} // namespace sitehazard
