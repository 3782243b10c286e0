#include "results/layout/result_layout.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "hazards/catalogue.hpp"
#include "model/run/record_json.hpp"
#include "results/formats/site_model.hpp"
#include "results/layout/field_notes.hpp"
#include "results/layout/run_notes.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

void add_split_names(std::string_view text, std::vector<std::string>& names) {
    while (!text.empty()) {
        const std::size_t end = std::min(text.find(','), text.size());
        if (const std::string_view name = trim(text.substr(0, end)); !name.empty()) {
            names.emplace_back(name);
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
}

/// Gathers the places of fields, each once, in the order in which they are named.
class ColumnChooser {
public:
    ColumnChooser(const std::vector<Field>& fields, const std::vector<bool>& kept) : fields_(&fields), kept_(&kept) {}

    void choose(const std::string& name) {
        const std::string key = lower(name);
        if (key == "all") {
            add_if([](std::size_t) { return true; });
        } else if (key == "public") {
            for (const std::string& own : public_columns()) {
                add_named(own); // a stored result may be from before it existed
            }
            add_if([this](std::size_t place) { return (*kept_)[place]; });
        } else if (!add_named(key) && !add_family(key)) {
            std::vector<std::string> known{"all", "public"};
            std::ranges::transform(*fields_, std::back_inserter(known), &Field::name);
            throw JobError("output.columns or --columns: the result has no column {}. {}", quote(name),
                           suggest(name, known));
        }
    }

    /// Nobody may take a doubtful site for a sound one, so these come first unless they are named.
    std::vector<std::size_t> with_id_and_status() {
        const auto named = static_cast<std::ptrdiff_t>(places_.size());
        add_named("site_id");
        add_named("status");
        std::rotate(places_.begin(), places_.begin() + named, places_.end());
        return places_;
    }

    [[nodiscard]] const std::vector<std::size_t>& places() const { return places_; }

private:
    template <typename Test>
    bool add_if(Test test) {
        bool any = false;
        for (std::size_t place = 0; place < fields_->size(); ++place) {
            if (test(place)) {
                any = true;
                if (std::ranges::count(places_, place) == 0) {
                    places_.push_back(place);
                }
            }
        }
        return any;
    }

    bool add_named(const std::string& key) {
        return add_if([&](std::size_t place) { return lower((*fields_)[place].name) == key; });
    }

    /// "mt_*"
    bool add_family(std::string_view key) {
        return key.ends_with('*') && add_if([&](std::size_t place) {
                   return lower((*fields_)[place].name).starts_with(key.substr(0, key.size() - 1));
               });
    }

    const std::vector<Field>* fields_;
    const std::vector<bool>* kept_;
    std::vector<std::size_t> places_;
};

std::vector<bool> last_marked(std::size_t size, std::size_t count) {
    std::vector<bool> marks(size - count, false);
    marks.resize(size, true);
    return marks;
}

} // namespace

std::vector<std::string> read_column_names(const std::vector<std::string>& texts) {
    std::vector<std::string> names;
    for (const std::string& text : texts) {
        add_split_names(text, names);
    }
    if (names.empty() && !texts.empty()) {
        throw JobError("--columns names nothing. Give all, public, or names between commas.");
    }
    return names;
}

std::string with_column_names(const std::string& settings, const std::vector<std::string>& names) {
    if (names.empty()) {
        return settings;
    }
    RecordJson changed = RecordJson::parse(settings);
    changed["output"]["columns"] = names;
    return json_text(changed);
}

std::vector<std::string> column_names_of(const RunRecord& run) {
    const std::string pointer = "/output/columns";
    std::vector<std::string> names;
    if (run.settings.contains(pointer)) {
        add_split_names(run.settings.at(pointer), names);
    }
    const auto next = [&] { return run.settings.find(fmt::format("{}/{}", pointer, names.size())); };
    for (auto item = next(); item != run.settings.end(); item = next()) {
        names.emplace_back(trim(item->second));
    }
    return names;
}

bool is_site_model(const std::vector<std::string>& names) {
    return names.size() == 1 && lower(names.front()) == "openquake";
}

std::vector<std::string> public_columns() {
    return {"site_id",       "status",      "flags",        "longitude",     "latitude",     "wind_zone",
            "wind_class",    "vsit_max",    "soil_class",   "hazard_factor", "eq_zone",      "good_ground",
            "exposure_zone", "corrosivity", "climate_zone", "snow_region",   "determination"};
}

ResultLayout::ResultLayout(Format format, const Schema& whole, std::size_t kept_count, const RunRecord& run)
    : ResultLayout(format, whole, last_marked(whole.fields.size(), kept_count), run) {}

ResultLayout::ResultLayout(Format format, const Schema& whole, const std::vector<bool>& kept, const RunRecord& run) {
    std::vector<std::string> names = column_names_of(run);
    is_site_model_ = sitehazard::is_site_model(names);
    if (is_site_model_ && format != Format::csv) {
        throw JobError("an OpenQuake site model is a CSV file. End the output's name with .csv.");
    }
    if (is_site_model_) {
        names = site_model_sources();
    } else if (names.empty()) {
        names = {is_tiles(format) ? "public" : "all"}; // every column goes into every tile, at every zoom
    }
    ColumnChooser chooser(whole.fields, kept);
    for (const std::string& name : names) {
        chooser.choose(name);
    }
    places_ = is_site_model_ ? chooser.places() : chooser.with_id_and_status();
    is_whole_ = places_.size() == whole.fields.size() && std::ranges::is_sorted(places_);

    Schema& schema = head_.schema;
    schema = {.crs_wkt = whole.crs_wkt, .geometry_types = whole.geometry_types, .notes = result_notes(run)};
    for (const std::size_t place : places_) {
        schema.fields.push_back(whole.fields[place]);
        head_.kept.push_back(kept[place]);
    }
    schema.notes.fields = field_notes(schema.fields, head_.kept, run);
    schema.add_styles(result_legends());
    head_.rounded = places_.size();
    head_.metadata = {{"SITEHAZARD_FORMAT_VERSION", std::to_string(format_version)},
                      {"SITEHAZARD_VERSION", std::string(program_version())},
                      {"SITEHAZARD_RUN_ID", run.run_id}};
}

std::vector<std::string> ResultLayout::kept_names() const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < places_.size(); ++i) {
        if (head_.kept[i]) {
            names.push_back(head_.schema.fields[i].name);
        }
    }
    return names;
}

std::string_view ResultLayout::cells_of(std::string_view whole, std::string& room) const {
    if (is_whole_) {
        return whole;
    }
    thread_local std::vector<Cell> cells;
    cells.clear();
    for (ByteReader bytes(whole); !bytes.done();) {
        cells.push_back(get_cell(bytes));
    }
    room.clear();
    for (const std::size_t place : places_) {
        put_cell(room, cells.at(place));
    }
    return room;
}

std::string ResultLayout::rows_of(std::string whole) const {
    if (is_whole_) {
        return whole;
    }
    std::string rows;
    std::string room;
    for (ByteReader bytes(whole); !bytes.done();) {
        const StoredRow row = StoredRow::take(bytes);
        put(rows, row.row);
        put_text(rows, row.wkb);
        put_text(rows, cells_of(row.cells, room));
    }
    return rows;
}

} // namespace sitehazard
