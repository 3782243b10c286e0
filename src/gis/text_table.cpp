#include "gis/text_table.hpp"

#include "gis/gdal_support.hpp"
#include "gis/ogr_reader.hpp"
#include "gis/text_file.hpp"
#include "model/csv.hpp"
#include "model/error.hpp"
#include "model/number.hpp"
#include "model/text.hpp"

#include <ogr_feature.h>

namespace sitehazard {
namespace {

constexpr std::size_t largest_table = std::size_t{1000} << 20U;
constexpr std::size_t most_columns = 2000;

using Row = std::vector<std::string>;

std::size_t filled(const Row& row) {
    return std::count_if(row.begin(), row.end(), [](const std::string& cell) { return !cell.empty(); });
}

struct Header {
    CsvReader rest{{}, ','};
    Row names;
    bool recognised = false;
};

/// Tries each separator on the first rows. The first row that passes the test is the header; failing that, the fullest.
Header find_header(std::string_view text, const HeaderTest& is_header) {
    constexpr int rows_searched = 50;
    Header best;
    for (const char separator : {',', ';', '\t', '|'}) {
        CsvReader reader(text, separator);
        Row row;
        try {
            for (int i = 0; i < rows_searched && reader.next(row); ++i) {
                const bool recognised = is_header && is_header(row);
                if (std::pair(recognised, filled(row)) > std::pair(best.recognised, filled(best.names))) {
                    best = {reader, row, recognised};
                }
                if (recognised) {
                    break;
                }
            }
        } catch (const ValueError&) {
            continue; // quotes do not pair up under the wrong separator; under the right one, reading will say so
        }
    }
    return best;
}

double number_or_none(const std::string& text) {
    try {
        return read_number(text, {});
    } catch (const ValueError&) {
        return no_value;
    }
}

/// An SQL filter on rows of text. Columns that hold only numbers compare as numbers.
class RowFilter {
public:
    RowFilter(const Header& header, const LayerSource& source) : definition_(new OGRFeatureDefn("table")) {
        definition_->Reference();
        const std::string where = lower(source.where);
        for (const std::string& name : header.names) {
            numeric_.push_back(where.find(lower(name)) != std::string::npos);
        }
        CsvReader rows = header.rest;
        for (Row row; rows.next(row);) {
            for (std::size_t i = 0; i < std::min(row.size(), numeric_.size()); ++i) {
                numeric_[i] = numeric_[i] && (is_blank(row[i]) || known(number_or_none(row[i])));
            }
        }
        for (std::size_t i = 0; i < numeric_.size(); ++i) {
            OGRFieldDefn field(header.names[i].c_str(), numeric_[i] ? OFTReal : OFTString);
            definition_->AddFieldDefn(&field);
        }
        const ErrorTrap trap;
        if (query_.Compile(definition_.get(), source.where.c_str()) != OGRERR_NONE) {
            throw JobError(
                "{}: {} is not a filter that the table can take ({}). Write SQL, such as \"intent <> 'Road'\".",
                source.at("where"), quote(source.where), trap.reason());
        }
    }

    bool accepts(const Row& row) {
        OGRFeature feature(definition_.get());
        for (std::size_t i = 0; i < numeric_.size(); ++i) {
            if (!numeric_[i]) {
                feature.SetField(static_cast<int>(i), row[i].c_str());
            } else if (!is_blank(row[i])) {
                feature.SetField(static_cast<int>(i), number_or_none(row[i]));
            }
        }
        return query_.Evaluate(&feature) != 0;
    }

private:
    struct Release {
        void operator()(OGRFeatureDefn* definition) const { definition->Release(); }
    };

    std::unique_ptr<OGRFeatureDefn, Release> definition_;
    std::vector<bool> numeric_;
    OGRFeatureQuery query_;
};

class TextTable final : public FeatureReader {
public:
    TextTable(const std::string& path, const LayerSource& source, Notices& notices, const HeaderTest& is_header)
        : source_(source), notices_(&notices), text_(read_text_file(path, largest_table)),
          header_(find_header(text_, is_header)) {
        path_ = path;
        if (header_.names.empty()) {
            throw RunError("{} is empty. It needs a row of column names, then the data.", path);
        }
        if (header_.names.size() > most_columns) {
            throw RunError("{} has {} columns, and the limit is {}. Check its separator and line ends.", path,
                           header_.names.size(), most_columns);
        }
        for (const std::string& name : header_.names) {
            if (!geometry_ && is_geometry_name(name)) {
                geometry_ = fields_.size();
            }
            fields_.push_back({name});
        }
        if (!source.where.empty()) {
            named_errors([this] { filter_ = std::make_unique<RowFilter>(header_, source_); });
        }
    }

    [[nodiscard]] bool has_geometry() const override { return geometry_.has_value(); }
    [[nodiscard]] std::string_view numbering() const override { return "line"; }
    [[nodiscard]] ProjectionPtr projection() const override {
        return projection_of(nullptr, source_, path_, *notices_);
    }

    std::string read(std::size_t count) override {
        std::string batch;
        named_errors([&] {
            for (Row row; count > 0 && batch.size() < batch_bytes && header_.rest.next(row);) {
                count -= append(batch, row) ? 1 : 0;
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

    bool append(std::string& batch, Row& row) {
        const std::size_t line = header_.rest.line();
        if (filled(row) == 0 || row == header_.names) { // the header recurs where files have been joined
            return false;
        }
        if (row.size() < fields_.size() && all_full_ && header_.rest.done() && !text_.ends_with('\n') &&
            !text_.ends_with('\r')) {
            throw ValueError("line {} stops short, so the file seems cut off. Copy or save it again.", line);
        }
        all_full_ = all_full_ && row.size() >= fields_.size();
        while (row.size() > fields_.size() && row.back().empty()) {
            row.pop_back();
        }
        std::string problem;
        if (row.size() > fields_.size()) {
            problem = fmt::format("It has {} values under {} column names. Put quotes round any value that holds the "
                                  "separator.",
                                  row.size(), fields_.size());
        }
        row.resize(fields_.size());
        if (filter_ && problem.empty() && !filter_->accepts(row)) {
            return false;
        }
        wkb_.clear();
        if (geometry_ && !row[*geometry_].empty()) {
            const ErrorTrap quiet;
            OGRGeometry* parsed = nullptr;
            OGRGeometryFactory::createFromWkt(row[*geometry_].c_str(), nullptr, &parsed);
            export_wkb(std::unique_ptr<OGRGeometry>(parsed).get(), wkb_);
        }
        put_head(batch, static_cast<std::int64_t>(line), problem, wkb_);
        for (const std::size_t field : selected_) {
            put_cell(batch, row[field]);
        }
        return true;
    }

    LayerSource source_;
    Notices* notices_;
    std::string text_;
    Header header_;
    std::optional<std::size_t> geometry_;
    std::unique_ptr<RowFilter> filter_;
    bool all_full_ = true;
    std::string wkb_;
};

} // namespace

bool is_text_table(const std::string& path) {
    const std::string name = lower(path);
    return name.ends_with(".csv") || name.ends_with(".tsv") || name.ends_with(".txt") || name.ends_with(".psv");
}

bool is_geometry_name(std::string_view name) {
    const std::string key = name_key(name);
    return key == "wkt" || key == "wktgeom" || key == "geometry" || key == "geom" || key == "thegeom";
}

std::unique_ptr<FeatureReader> open_text_table(const std::string& path, const LayerSource& source, Notices& notices,
                                               const HeaderTest& is_header) {
    start_gdal();
    const HeaderTest has_geometry = [](const Row& row) {
        return std::any_of(row.begin(), row.end(), is_geometry_name);
    };
    return std::make_unique<TextTable>(path, source, notices, is_header ? is_header : has_geometry);
}

} // namespace sitehazard
