#include "results/publishing/output.hpp"

#include "base/error.hpp"
#include "base/files/output_name.hpp"
#include "base/text.hpp"
#include "gis/gdal/digest.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/postgis/postgis.hpp"
#include "gis/writers/converted.hpp"
#include "gis/writers/seal.hpp"
#include "hazards/catalogue.hpp"
#include "model/style/sld_style.hpp"
#include "results/formats/stored_names.hpp"
#include "results/publishing/additions.hpp"

#include <algorithm>
#include <ctime>

namespace sitehazard {

namespace fs = std::filesystem;

namespace {

/// Whether a result's files are those that its record describes. SQLite may hold the latest edits in a side file.
bool is_as_written(const std::optional<RunRecord>& record, const fs::path& path) {
    std::error_code ignored;
    return record && record->output_files.contains(path.filename()) && !fs::exists(path.string() + "-wal", ignored) &&
           std::all_of(record->output_files.begin(), record->output_files.end(), [&path](const auto& file) {
               return digest_of_file(path.parent_path() / file.first) == file.second;
           });
}

bool is_named_by(const std::optional<RunRecord>& record, const std::string& name) {
    return record && std::any_of(record->output_files.begin(), record->output_files.end(), [&name](const auto& file) {
               return file.first == name || file.first.starts_with(name + "/");
           });
}

/// A dBase table is data in its own right, without the .shp that would make it part of a shapefile.
void refuse_to_lose_bare_table(fs::path table) {
    for (const char* extension : {".dbf", ".DBF"}) {
        if (std::error_code ignored; fs::exists(table.replace_extension(extension), ignored) &&
                                     !are_result_columns(inventory_of(table, Schema().layer).columns, {})) {
            throw JobError("{} is not a result of sitehazard run, so it is left alone. Choose another output.",
                           table.string());
        }
    }
}

} // namespace

std::string record_of(const std::string& address) {
    if (is_postgis(address)) {
        return PostgisTable(address).last_record();
    }
    constexpr std::size_t largest_record = 256 << 20;
    const std::string named = address.substr(0, address.find_last_not_of('/') + 1);
    for (const std::string& path : {follow_links(named).string() + record_suffix, named + record_suffix}) {
        if (std::error_code ignored; fs::is_regular_file(path, ignored)) {
            return read_text_file(path, largest_record);
        }
    }
    return {};
}

Output::Output(const std::string& path, bool overwrite, const std::vector<std::string>& inputs, const std::string& home)
    : format_(format_of(path)), overwrite_(overwrite), address_(path) {
    if (format_ == Format::postgis) {
        const PostgisTable table(path);
        table.check_writable(overwrite, inputs);
        shown_ = table.shown();
        files_.emplace(fs::path(home) / table.file_name(), true, inputs);
        return;
    }
    require_driver_for(path);
    fs::path file = path;
    // GDAL writes these extensions in lower case, whatever it is given.
    if (format_ == Format::shapefile) {
        file.replace_extension(".shp");
    } else if (format_ == Format::file_geodatabase) {
        file = (file.has_filename() ? file : file.parent_path()).replace_extension(".gdb");
    }
    if (const fs::path target = follow_links(file); ending_of(target) != ending_of(file)) {
        throw JobError("{} is a link to {}, which does not end in {}. Give both names the same ending.", path,
                       target.string(), ending_of(file));
    }
    files_.emplace(file, overwrite, inputs,
                   format_ == Format::file_geodatabase ? StagedOutput::Kind::dataset : StagedOutput::Kind::file);
    shown_ = address_ = files_->path();
    // An older result's index or journal would be applied to the new one.
    for (const fs::path side : side_files_of(address_)) {
        files_->retire(side.filename());
        if (std::error_code ignored; !overwrite && format_ == Format::shapefile && fs::exists(side, ignored)) {
            throw JobError("{} already exists. Add --overwrite to replace it, or choose another with --output.",
                           side.string());
        }
    }
    files_->retire(fs::path(address_ + record_suffix).filename());
}

std::string Output::working_folder() const {
    return fs::path(stem()).parent_path();
}

std::string Output::staged() const {
    return format_ == Format::postgis ? scratch() + "/table.gpkg" : files_->staged();
}

std::vector<std::string> Output::staged_files() const {
    if (format_ == Format::postgis) {
        return {};
    }
    std::vector<std::string> paths = side_files_of(staged());
    paths.push_back(staged());
    if (format_ == Format::file_geodatabase) {
        std::transform(fs::directory_iterator(staged()), {}, std::back_inserter(paths),
                       [](const fs::directory_entry& entry) { return entry.path(); });
    }
    std::vector<std::string> names;
    for (const fs::path path : paths) {
        if (fs::is_regular_file(path)) {
            names.push_back(path.lexically_relative(fs::path(staged()).parent_path()));
        }
    }
    std::sort(names.begin(), names.end());
    return names;
}

bool Output::exists() const {
    std::error_code ignored;
    return format_ == Format::postgis ? PostgisTable(address_).exists() : fs::exists(address_, ignored);
}

std::string Output::previous_record() const {
    return record_of(format_ == Format::postgis || files_->link().empty() ? address_ : files_->link());
}

void Output::rewrite_record(std::string_view record) const {
    if (format_ == Format::postgis) {
        PostgisTable(address_).add_record(record);
    }
    rewrite_companion(record_suffix, record);
}

void Output::rewrite_companion(const std::string& suffix, std::string_view text) const {
    publish_text(stem() + suffix, text, true);
    if (!files_->link().empty()) {
        publish_text(files_->link() + suffix, text, true);
    }
}

Output::Holdings Output::file_holdings() const {
    const std::optional<RunRecord> record = RunRecord::parse(previous_record());
    if (std::error_code ignored; is_as_written(record, address_) || fs::is_empty(address_, ignored)) {
        return {};
    }
    const Inventory found = inventory_of(address_, Schema().layer);
    if (are_result_columns(found.columns, record)) {
        return {.additions =
                    additions_text(found.others, OwnColumns(record, columns_, format_).added_among(found.columns))};
    }
    const bool was_result = is_named_by(record, fs::path(address_).filename());
    // A table without rows has nothing to lose. GeoJSON then has no columns either.
    const bool is_bare = !found.damaged && !found.has_rows && found.others.empty();
    return {.is_foreign = !was_result || !(found.damaged || is_bare), .is_damaged = was_result && found.damaged};
}

Output::Holdings Output::table_holdings(const PostgisTable& table) const {
    const std::vector<std::string> columns = table.column_names();
    const std::optional<RunRecord> record = RunRecord::parse(table.last_record());
    std::vector<std::string> added = OwnColumns(record, columns_, format_).added_among(columns);
    std::erase_if(added, [&table](const std::string& name) { return !table.holds_entered_values(name); });
    return {.is_foreign = !are_result_columns(columns, record), .additions = additions_text({}, added)};
}

void Output::refuse_to_lose(const Holdings& holdings) const {
    if (holdings.is_foreign) {
        throw JobError("{} is not a result of sitehazard run, so it is left alone. Choose another output, or replace "
                       "it with --overwrite in place of --refresh.",
                       shown_);
    }
    if (!holdings.additions.empty()) {
        throw JobError("{} was not replaced, because a refresh would lose what has been added to it: {}. Keep your own "
                       "data in another {}, joined on site_id; or give it up, with --overwrite in place of --refresh.",
                       shown_, holdings.additions, format_ == Format::postgis ? "table" : "file");
    }
}

void Output::plan_replacement(const Schema& schema, bool refresh, Notices& notices) {
    Notices unheard;
    schema_ = stored_schema(schema, format_, unheard);
    columns_.clear();
    for (const Field& field : schema_.fields) {
        columns_.push_back(field.name);
    }
    refresh_ = refresh;
    if (!exists() || is_tiles(format_)) {
        if (refresh && format_ == Format::shapefile) {
            refuse_to_lose_bare_table(address_);
        }
        return;
    }
    Holdings holdings;
    try {
        holdings = format_ == Format::postgis ? table_holdings(PostgisTable(address_)) : file_holdings();
    } catch (const RunError&) {
        if (refresh) {
            throw;
        }
    }
    if (refresh) {
        refuse_to_lose(holdings);
        old_is_damaged_ = holdings.is_damaged;
    } else if (!holdings.additions.empty()) {
        notices.add("additions_replaced",
                    fmt::format("What had been added to the previous result is gone with it: {}.", holdings.additions));
    }
    if (old_is_damaged_) {
        // It may hold a user's work all the same, as a workbook with a password does.
        const std::string copy = keep_copy("damaged-" + std::to_string(std::time(nullptr)));
        notices.add("damaged_result", fmt::format("The previous result cannot be read, and is kept as {}.", copy));
    }
}

void Output::carry_over() const {
    if (refresh_ && format_ == Format::geopackage && !old_is_damaged_ && exists() &&
        !inventory_of(address_, Schema().layer).columns.empty()) {
        carry_over_settings(address_, staged(), Schema().layer);
    }
}

std::string Output::keep_copy(const std::string& label) const {
    fs::path path = format_ == Format::postgis ? stem() + ".gpkg" : stem();
    path.replace_extension("." + label + path.extension().string());
    std::error_code error;
    if (fs::exists(path, error)) {
        return path;
    }
    Output copy(path, true, {});
    if (format_ == Format::postgis) {
        PostgisTable(address_).save_as(copy.staged(), copy.path(), result_legends());
    } else {
        std::vector<std::string> from = side_files_of(address_);
        std::vector<std::string> to = side_files_of(copy.staged());
        from.push_back(address_);
        to.push_back(copy.staged());
        for (std::size_t i = 0; i < from.size(); ++i) {
            if (fs::exists(from[i], error)) {
                fs::copy(from[i], to[i], fs::copy_options::recursive, error);
                copy_access(from[i], to[i]);
            }
            if (error) {
                fail_to_write(copy.path(), error.value());
            }
        }
    }
    copy.publish(previous_record());
    return path;
}

void Output::stage_descriptions() {
    if (schema_.notes.title.empty() || format_ == Format::geopackage || format_ == Format::csv ||
        format_ == Format::xlsx || is_tiles(format_)) {
        return;
    }
    std::map<std::string, std::string> texts{{".qmd", qgis_metadata(schema_.notes)}};
    if (!schema_.styles.empty()) {
        const auto& [title, style] = schema_.styles.front();
        texts[".qml"] = feature_qml(style, schema_.notes.fields);
        texts[".sld"] = feature_sld(schema_.layer, title, style);
    }
    for (const auto& [ending, text] : texts) {
        // QGIS looks for them under the name of the file, less its extension.
        const fs::path path =
            format_ == Format::postgis ? stem() + ending : fs::path(stem()).replace_extension(ending).string();
        if (is_ours_to_replace(path)) {
            write(fs::path(files_->staged()).replace_filename(path.filename()), sealed_xml(text));
        }
    }
}

void Output::publish(std::string_view record) {
    stage_descriptions();
    if (!record.empty()) {
        files_->write(companion(record_suffix), record);
        files_->retire(fs::path(stem() + changes_suffix).filename()); // it would describe an earlier run
    }
    // A long run leaves time for someone to add to the old result.
    if (format_ == Format::postgis) {
        const PostgisTable table(address_);
        table.replace_with(staged(), schema_.notes, record, overwrite_,
                           [&] { refuse_to_lose(refresh_ ? table_holdings(table) : Holdings()); });
    } else if (refresh_ && exists()) {
        refuse_to_lose(file_holdings());
    }
    files_->publish();
}

} // namespace sitehazard
