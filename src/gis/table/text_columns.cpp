#include "gis/table/text_columns.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"

#include <ogr_feature.h>
#include <ogr_spatialref.h>

namespace sitehazard {

GeometryColumn find_geometry_column(const TableHeader& header) {
    constexpr int rows_searched = 1000;
    const TextRow& names = header.names;
    std::vector<bool> is_named;
    std::transform(names.begin(), names.end(), std::back_inserter(is_named), is_geometry_name);

    GeometryColumn column;
    CsvReader rows = header.rest;
    bool is_empty = true;
    TextRow row;
    for (int count = 0; count < rows_searched && !column.place && rows.next(row); ++count) {
        is_empty = is_empty && filled_cells(row) == 0;
        for (std::size_t i = 0; i < std::min(row.size(), names.size()); ++i) {
            // Under any other name, a long run of hexadecimal digits is more likely an id.
            if ((!column.place || (is_named[i] && !is_named[*column.place])) &&
                (is_named[i] || !row[i].starts_with('0')) && looks_like_geometry(row[i])) {
                column.place = i;
            }
        }
    }
    if (const auto named = std::find(is_named.begin(), is_named.end(), true); is_empty && named != is_named.end()) {
        return {named - is_named.begin()};
    }
    try {
        std::string wkb;
        column.srid = column.place ? parse_geometry(row[*column.place], wkb) : 0;
        column.sample = wkb_box(wkb).centre();
    } catch (const ValueError&) {
        return column; // reading will name the row
    }
    return column;
}

void crs_of_table(const std::string& path, int srid, OGRSpatialReference& crs) {
    constexpr std::size_t largest_prj = 1U << 20U;
    const ErrorTrap quiet;
    const std::string stem = path.substr(0, path.rfind('.'));
    OGRErr outcome = OGRERR_NONE;
    if (srid != 0) {
        outcome = crs.importFromEPSG(srid);
    } else if (vsi_exists(stem + ".prj") && !vsi_exists(stem + ".shp")) {
        outcome = crs.importFromWkt(read_text_file(stem + ".prj", largest_prj).c_str());
    }
    if (outcome != OGRERR_NONE) {
        crs.Clear();
    }
}

namespace {

/// no_value for a word, and for a code such as 007.
double number_or_none(const std::string& text) {
    try {
        return text.size() > 1 && text[0] == '0' && is_digit(text[1]) ? no_value : read_number(text, {});
    } catch (const ValueError&) {
        return no_value;
    }
}

class RowFilter {
public:
    RowFilter(const TableHeader& header, const LayerSource& source, const std::function<void()>& on_row) {
        const std::string where = lower(source.where);
        for (const std::string& name : header.names) {
            numeric_.push_back(!name.empty() && where.find(lower(name)) != std::string::npos);
        }
        for (std::size_t i = 0; i < numeric_.size(); ++i) {
            used_.insert(used_.end(), numeric_[i] ? 1 : 0, i);
        }
        std::string not_numbers;
        CsvReader rows = header.rest;
        for (TextRow row; rows.next(row);) {
            on_row();
            if (row == header.names || is_remark(row) || is_units(row) || is_totals(row)) {
                continue;
            }
            for (std::size_t i = 0; i < std::min(row.size(), numeric_.size()); ++i) {
                if (numeric_[i] && !is_blank(row[i]) && !known(number_or_none(row[i]))) {
                    numeric_[i] = false;
                    not_numbers += fmt::format(" {} is text, since line {} holds {}.", quote(header.names[i]),
                                               rows.line(), quote(row[i]));
                }
            }
        }
        // A column of words may happen to hold only numbers or blanks today.
        const ErrorTrap trap;
        bool compiled = compile(header.names, source.where);
        for (std::size_t i = 0; i < used_.size() && !compiled; ++i) {
            if (numeric_[used_[i]]) {
                numeric_[used_[i]] = false;
                compiled = compile(header.names, source.where);
                numeric_[used_[i]] = !compiled;
            }
        }
        if (!compiled) {
            throw JobError("{}: {} is not a filter that the table can take ({}).{} Write SQL, such as \"intent <> "
                           "'Road'\", with double quotes round a name that holds a space.",
                           source.at("where"), quote(source.where), trap.reason(), not_numbers);
        }
    }

    bool accepts(const TextRow& row) {
        const ErrorTrap quiet;
        OGRFeature feature(definition_.get());
        for (const std::size_t i : used_) {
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

    bool compile(const TextRow& names, const std::string& where) {
        definition_.reset(new OGRFeatureDefn("table"));
        definition_->Reference();
        for (std::size_t i = 0; i < names.size(); ++i) {
            OGRFieldDefn field(names[i].c_str(), numeric_[i] ? OFTReal : OFTString);
            definition_->AddFieldDefn(&field);
        }
        return query_.Compile(definition_.get(), where.c_str()) == OGRERR_NONE;
    }

    std::unique_ptr<OGRFeatureDefn, Release> definition_;
    std::vector<bool> numeric_;
    std::vector<std::size_t> used_;
    OGRFeatureQuery query_;
};

} // namespace

RowTest row_filter(const TableHeader& header, const LayerSource& source, const std::function<void()>& on_row) {
    return [filter = std::make_shared<RowFilter>(header, source, on_row)](const TextRow& row) {
        return filter->accepts(row);
    };
}

} // namespace sitehazard
