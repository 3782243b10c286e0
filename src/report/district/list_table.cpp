#include "report/district/list_table.hpp"

#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/framework/basis.hpp"
#include "model/style/qgis_style.hpp"
#include "results/stored_result.hpp"

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

/// What to do about each of a site's flags that belongs on a list.
std::string remedies_of(std::string_view flags, std::string_view list) {
    std::string text;
    for (const std::string& code : flag_codes(flags)) {
        if (const Remedy remedy = remedy_for(code);
            remedy.list == list && text.find(remedy.text) == std::string::npos) {
            append_item(text, remedy.text, " ");
        }
    }
    return text;
}

/// Adds the result's columns that go with the lists, and gives their places there.
std::vector<std::size_t> add_carried_fields(const StoredResult& result, TableRows& rows) {
    std::vector<Field>& fields = rows.schema.fields;
    std::vector<std::size_t> carried;
    for (const char* name : {"wind_zone", "wind_class", "vsit_max", "soil_class", "status", "flags"}) {
        if (const std::optional<std::size_t> column = result.find(name)) {
            carried.push_back(*column);
            fields.push_back(result.fields()[*column]);
        }
    }
    rows.rounded = fields.size();
    for (std::size_t column = 0; column < result.fields().size(); ++column) {
        Field field = result.fields()[column];
        if (find_column(field.name) != nullptr) {
            continue;
        }
        const auto is_namesake = [&field](const Field& other) { return lower(other.name) == lower(field.name); };
        while (std::ranges::any_of(fields, is_namesake)) {
            field.name.insert(0, "input_");
        }
        carried.push_back(column);
        fields.push_back(field);
    }
    return carried;
}

void describe_layer(const StoredResult& result, const Attention& attention, TableRows& rows) {
    rows.schema.layer = "sites_to_look_at";
    rows.schema.crs_wkt = result.projection()->wkt();
    for (const std::vector<ListedSite>* list : {&attention.engineer, &attention.data}) {
        for (const ListedSite& site : *list) {
            rows.schema.geometry_types.insert(wkb_type(result.wkb(site.row)));
        }
    }
    rows.schema.geometry_types.erase(0);
    const std::array<Swatch, 2> lists{{{"engineer", "Needs an engineer", status_legend().colour_of("failed")},
                                       {"data", "Needs better data", status_legend().colour_of("partial")}}};
    rows.schema.styles = {
        {"List", category_style("list", lists, symbol_for(common_wkb_type(rows.schema.geometry_types)))}};
    rows.metadata = {{"SITEHAZARD_FORMAT_VERSION", std::to_string(format_version)}};
    if (const std::optional<RunRecord>& record = result.record()) {
        rows.metadata["SITEHAZARD_RUN_ID"] = record->run_id;
    }
}

} // namespace

TableRows list_table(const StoredResult& result, const ResultTable& table, const Attention& attention) {
    TableRows rows;
    rows.schema.fields = {{"list"},
                          {"rank", FieldType::integer},
                          {"site_id"},
                          {"label"},
                          {"topics"},
                          {"reasons"},
                          {"remedy"},
                          {"longitude", FieldType::degrees},
                          {"latitude", FieldType::degrees}};
    const std::vector<std::size_t> carried = add_carried_fields(result, rows);
    describe_layer(result, attention, rows);
    rows.count = rows.end = attention.engineer.size() + attention.data.size();
    rows.read = [&, carried, flags = ResultColumn(table, "flags")](std::size_t first, std::size_t end) {
        std::string bytes;
        for (std::size_t i = first; i < end; ++i) {
            const bool for_engineer = i < attention.engineer.size();
            const std::size_t place = for_engineer ? i : i - attention.engineer.size();
            const ListedSite& site = (for_engineer ? attention.engineer : attention.data)[place];
            const std::string_view list = for_engineer ? "engineer" : "data";
            const std::string label = table.label ? table.label(site.row) : std::string(result.id(site.row));
            const std::string remedy = remedies_of(flags.text(site.row), list);
            const Point position = table.position(site.row);
            std::string cells;
            for (const Cell& cell :
                 std::initializer_list<Cell>{list, static_cast<std::int64_t>(place + 1), result.id(site.row), label,
                                             site.words->topics, site.words->reasons, remedy, position.x, position.y}) {
                put_cell(cells, cell);
            }
            for (const std::size_t column : carried) {
                put_cell(cells, result.cell(site.row, column));
            }
            put(bytes, static_cast<std::int64_t>(i));
            put_text(bytes, result.wkb(site.row));
            put_text(bytes, cells);
        }
        return bytes;
    };
    return rows;
}

} // namespace sitehazard
