#include "report/district/map_data.hpp"

#include "base/files/record_store.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "model/site/hazard_maps.hpp"
#include "report/district/basis.hpp"
#include "report/district/cautions.hpp"
#include "report/district/packing.hpp"
#include "report/district/squares.hpp"
#include "report/district/wind_reasons.hpp"
#include "report/html/parts.hpp"
#include "report/style/wording.hpp"
#include "standards/country.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>

namespace sitehazard {
namespace {

using MapJson = nlohmann::ordered_json;

std::string script_text(const MapJson& json) {
    return script_safe(json.dump(-1, ' ', false, MapJson::error_handler_t::replace));
}

/// Some of a result's rows, with the columns that the page words for itself. Their names start with a space.
class PageTable {
public:
    PageTable(const ResultTable& result, const std::vector<Theme>& themes, const Attention& attention,
              const std::vector<HazardMap>& maps, std::vector<std::size_t> rows)
        : rows_(std::move(rows)), wind_(result), table_{rows_.size(), result.fields} {
        table_.label_columns = result.label_columns;
        add(" label", true, [&result, id = ResultColumn(result, "site_id")](std::size_t row) {
            const std::string label = result.label ? result.label(row) : "";
            return label == id.text(row) ? "" : label;
        });
        add(" why", false, [this](std::size_t row) { return wind_.account(row); });
        add(" australian", true, [&result](std::size_t row) {
            const Point position = result.position(row);
            return known(position.x) ? fmt::to_string(country_at(position) == Country::australia) : "";
        });
        add_list(" engineer", attention.engineer, result.size);
        add_list(" data", attention.data, result.size);
        for (const Theme& theme : themes) {
            if (theme.column.starts_with(' ')) {
                add(theme.column, true,
                    [&theme](std::size_t row) { return std::string(theme.class_name(theme.codes[row])); });
            } else {
                essential_.push_back(theme.column);
            }
        }
        for (const HazardMap& map : maps) {
            essential_.insert(essential_.end(), {map.match_column(), map.class_column(), map.share_column()});
        }
        table_.cell = [this, &result](std::size_t row, std::size_t column) -> Cell {
            if (column < result.fields.size()) {
                return result.cell(rows_[row], column);
            }
            last_text_ = worded_[column - result.fields.size()](rows_[row]);
            return std::string_view(last_text_);
        };
        table_.position = [this, &result](std::size_t row) { return result.position(rows_[row]); };
        table_.outline = [this, &result](std::size_t row) { return result.outline(rows_[row]); };
        if (rows_.size() < result.size) {
            gather_rows();
        }
    }
    PageTable(const PageTable&) = delete;
    PageTable& operator=(const PageTable&) = delete;

    [[nodiscard]] PackedTable pack(double middle, std::size_t budget) const {
        return pack_table(table_, essential_, middle, budget);
    }

private:
    using Worded = std::function<std::string(std::size_t row)>;

    /// Packing goes a column at a time, and rows that lie scattered through a large result are slow to come back to.
    void gather_rows() {
        for (std::size_t row = 0; row < table_.size; ++row) {
            std::string starts;
            std::string cells;
            for (std::size_t column = 0; column < table_.fields.size(); ++column) {
                put(starts, static_cast<std::uint32_t>(table_.fields.size() * sizeof(std::uint32_t) + cells.size()));
                put_cell(cells, table_.cell(row, column));
            }
            gathered_.add(starts + cells);
        }
        gathered_.finish();
        table_.cell = [this](std::size_t row, std::size_t column) {
            const std::string_view record = gathered_[row];
            const auto start = ByteReader(record.substr(column * sizeof(std::uint32_t))).get<std::uint32_t>();
            ByteReader bytes(record.substr(start));
            return get_cell(bytes);
        };
    }

    void add(const std::string& name, bool is_essential, Worded worded) {
        table_.fields.push_back({name});
        worded_.push_back(std::move(worded));
        if (is_essential) {
            essential_.push_back(name);
        }
    }
    void add_list(const std::string& name, const std::vector<ListedSite>& list, std::size_t sites) {
        static const ListedWords unlisted;
        std::vector<const ListedWords*>& by_row = listed_.emplace_back(sites, &unlisted);
        for (const ListedSite& site : list) {
            by_row[site.row] = site.words;
        }
        add(name, true, [&by_row](std::size_t row) { return by_row[row]->reasons; });
        add(name + " topics", true, [&by_row](std::size_t row) { return by_row[row]->topics; });
    }

    std::vector<std::size_t> rows_;
    WindReasons wind_;
    ResultTable table_;
    std::vector<Worded> worded_;
    RecordStore gathered_;
    std::deque<std::vector<const ListedWords*>> listed_;
    std::vector<std::string> essential_{"site_id", "flags", "vsit_max", "determination"};
    std::string last_text_; ///< which the last cell points into
};

/// The rows that the page holds, and the places among them of the first `most` sites of each list.
struct HeldRows {
    std::vector<std::size_t> rows;
    std::string lists; ///< JSON

    /// With `all` it holds every site, and otherwise those listed alone.
    HeldRows(const Attention& attention, std::size_t sites, bool all, std::size_t most) : rows(all ? sites : 0) {
        std::iota(rows.begin(), rows.end(), 0);
        std::map<std::size_t, std::size_t> places;
        const auto list_json = [&](const std::vector<ListedSite>& list) {
            std::vector<std::size_t> own;
            for (const ListedSite& site : std::span(list).first(std::min(list.size(), most))) {
                if (!all && places.try_emplace(site.row, rows.size()).second) {
                    rows.push_back(site.row);
                }
                own.push_back(all ? site.row : places.at(site.row));
            }
            return MapJson{{"total", list.size()}, {"rows", own}};
        };
        MapJson both;
        both["engineer"] = list_json(attention.engineer);
        both["data"] = list_json(attention.data);
        lists = both.dump();
    }
};

MapJson swatches_json(const std::vector<Swatch>& swatches) {
    MapJson list = MapJson::array();
    for (const Swatch& swatch : swatches) {
        list.push_back({{"name", swatch.name}, {"label", swatch.label}, {"colour", swatch.colour.hex()}});
    }
    return list;
}

MapJson themes_json(const std::vector<Theme>& themes) {
    MapJson list = MapJson::array();
    for (const Theme& theme : themes) {
        list.push_back({{"column", theme.column}, {"title", theme.title}, {"classes", swatches_json(theme.classes)}});
    }
    return list;
}

/// Every built-in column, since a server may give a site with any.
MapJson fields_json() {
    MapJson fields = MapJson::object();
    for (const Column& column : result_columns()) {
        fields[column.field.name] = {{"unit", column.unit},
                                     {"meaning", column.meaning},
                                     {"decimals", decimals_shown(column.field.name).value_or(0)}};
    }
    for (const Input* input : all_inputs()) {
        if (fields.contains(input->name)) {
            fields[input->name]["title"] = input_title(*input);
        }
    }
    for (const Caption* caption : panel_captions()) {
        fields[std::string(caption->column)]["title"] = caption->title;
    }
    for (const Caption* caption : all_themes()) {
        MapJson& field = fields[std::string(caption->column)];
        field.emplace("title", caption->title);
        if (caption->legend != nullptr) {
            field["classes"] = swatches_json(caption->legend->swatches);
        }
    }
    return fields;
}

MapJson flags_json() {
    MapJson flags = MapJson::object();
    for (const Flag* flag : all_flags()) {
        const Caution caution = caution_of(flag->code);
        flags[std::string(flag->code)] = {{"topic", caution.topic},
                                          {"words", caution.words},
                                          {"leans", caution.leans},
                                          {"leaning", caution.leaning()},
                                          {"weight", caution.weight}};
    }
    return flags;
}

MapJson hazard_maps_json(const RecordedSettings& settings) {
    MapJson maps = MapJson::array();
    for (const HazardMap& map : hazard_maps_of(settings)) {
        maps.push_back({{"title", map.title},
                        {"match", map.match_column()},
                        {"kind", map.class_column()},
                        {"share", map.share_column()}});
    }
    return maps;
}

MapJson good_ground_json() {
    MapJson words = MapJson::object();
    for (const char* value : {"no", "unknown", "not ruled out"}) {
        words[value] = good_ground_words(value);
    }
    return words;
}

MapJson determinations_json(const std::optional<RunRecord>& record) {
    MapJson list = MapJson::array();
    if (!record || !record->facts) {
        return list;
    }
    for (const Determination& one : record->facts->determinations) {
        list.push_back(
            {{"reference", one.reference}, {"by", byline_of(one)}, {"gives", one.gives}, {"note", one.note}});
    }
    return list;
}

/// A PNG file as the address of an image.
std::string png_address(std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string address = "data:image/png;base64,";
    for (; !bytes.empty(); bytes.remove_prefix(std::min<std::size_t>(3, bytes.size()))) {
        std::uint32_t bits = 0;
        for (std::size_t i = 0; i < 3; ++i) {
            bits = bits << 8U | (i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0U);
        }
        for (std::size_t i = 0; i < 4; ++i) {
            address += i <= bytes.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
        }
    }
    return address;
}

MapJson box_json(const Box& box) {
    return box.empty() ? MapJson() : MapJson::array({box.min.x, box.min.y, box.max.x, box.max.y});
}

MapJson head_json(const ResultTable& table, const std::vector<Theme>& themes, const std::optional<RunRecord>& record,
                  const DistrictExtras& extras) {
    ShapePacker coast(180);
    coast.add_outline(built_in_coast());
    MapJson ramp = MapJson::array();
    for (const Swatch& swatch : wind_zone_legend().swatches) {
        ramp.push_back(swatch.colour.hex());
    }
    MapJson panel = MapJson::array();
    for (const Caption* caption : panel_captions()) {
        panel.push_back(caption->column);
    }
    const RecordedSettings settings = record ? record->settings : RecordedSettings();
    return {{"job", extras.job},
            {"set", recorded_assignments(settings)},
            {"otherSites", settings.contains("/sites/from_command_line")},
            {"maps", hazard_maps_json(settings)},
            {"goodGround", good_ground_json()},
            {"determinations", determinations_json(record)},
            {"served", extras.served},
            {"australian", mostly_australian(table)},
            {"extent", box_json(district_extent(table))},
            {"themes", themes_json(themes)},
            {"fields", fields_json()},
            {"flags", flags_json()},
            {"panel", panel},
            {"ramp", ramp},
            {"noResult", no_result_colour.hex()},
            {"coast", coast.text()},
            {"tiles", extras.tiles.address()},
            {"groundArea", box_json(extras.background.area)},
            {"ground", extras.background.picture.empty() ? "" : png_address(extras.background.picture)}};
}

std::size_t less_by(std::size_t budget, std::size_t used) {
    return budget - std::min(budget, used);
}

} // namespace

MapData map_data(const ResultTable& table, const std::vector<Theme>& themes, const Attention& attention,
                 const std::optional<RunRecord>& record, const DistrictExtras& extras) {
    const std::string head = script_text(head_json(table, themes, record, extras));
    const double middle = middle_longitude(table);
    std::size_t room = less_by(extras.budget, head.size());
    const std::vector<HazardMap> maps = record ? hazard_maps_of(record->settings) : std::vector<HazardMap>();
    PackedTable sites;
    std::string lists;
    const auto fits = [&](bool all, std::size_t most) {
        HeldRows held(attention, table.size, all, most);
        lists = std::move(held.lists);
        sites =
            PageTable(table, themes, attention, maps, std::move(held.rows)).pack(middle, less_by(room, lists.size()));
        return sites.json.size() + lists.size() <= room;
    };
    MapData data;
    std::string squares = "null";
    if (table.size > extras.most_sites || !fits(true, table.size)) {
        const Squares summary(table, themes);
        data.square_side = summary.side();
        squares = pack_table(summary.table(), {}, middle, page_data_budget).json;
        room = less_by(room, squares.size());
        for (std::size_t most = most_mapped_sites / 2; !fits(false, most) && most > 1;) {
            most /= 2;
        }
    }
    const std::string& buildings = extras.background.buildings;
    data.buildings_left_out = !buildings.empty() && sites.json.size() + lists.size() + buildings.size() > room;
    data.outlines_left_out = sites.outlines_left_out && data.square_side == 0;
    data.left_out = std::move(sites.left_out);
    data.json =
        joined_parts({R"({"head":)", head, R"(,"sites":)", sites.json, R"(,"squares":)", squares, R"(,"lists":)", lists,
                      R"(,"buildings":")", data.buildings_left_out ? std::string_view() : buildings, "\"}"});
    return data;
}

} // namespace sitehazard
