#include "gis/writers/inventory.hpp"

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/gdal/text_file.hpp"
#include "gis/table/text_header.hpp"
#include "gis/table/text_sheet.hpp"
#include "gis/writers/geopackage_notes.hpp"
#include "gis/writers/seal.hpp"
#include "gis/writers/sqlite.hpp"
#include "gis/writers/table_writer.hpp"

#include <cpl_minixml.h>
#include <ogrsf_frmts.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <set>
#include <utility>

namespace sitehazard {
namespace {

std::string named_thing(std::string_view kind, std::string_view name) {
    return fmt::format("the {} {}", kind, quote(name));
}

/// The first value of each row. `layer` is bound to ?1.
std::vector<std::string> sqlite_texts(const SqliteFile& file, const std::string& sql, std::string_view layer = {}) {
    std::vector<std::string> texts;
    SqliteFile::Statement rows = file.prepare(sql);
    if (!layer.empty()) {
        rows.bind(0, layer);
    }
    while (rows.step()) {
        texts.push_back(rows.text(0));
    }
    return texts;
}

/// Through SQLite, since GDAL does not list a view, a trigger or a QGIS project.
Inventory geopackage_inventory(const std::string& path, const std::string& layer) {
    const SqliteFile file(path, path);
    Inventory found;
    const auto add = [&](std::string_view kind, const std::string& sql) {
        for (const std::string& name : sqlite_texts(file, sql, layer)) {
            found.others.push_back(named_thing(kind, name));
        }
    };
    const std::string listed = file.has_table("gpkg_contents")
                                   ? "SELECT table_name FROM gpkg_contents WHERE data_type <> 'attributes'"
                                   : "SELECT ''";
    const std::string foreign = "SELECT name FROM sqlite_master WHERE name <> ?1 COLLATE NOCASE AND ";
    add("layer", foreign + fmt::format("type = 'table' AND name IN ({})", listed));
    add("table", foreign + fmt::format("type = 'table' AND name NOT IN ({}) AND name <> 'layer_styles' AND NOT (name "
                                       "GLOB 'gpkg_*' OR name GLOB 'rtree_*' OR name GLOB 'sqlite_*')",
                                       listed));
    add("view", foreign + "type = 'view'");
    add("trigger", foreign + "type = 'trigger' AND tbl_name = ?1 COLLATE NOCASE AND NOT (name GLOB 'rtree_*' OR name "
                             "GLOB 'trigger_*_feature_count_*')");
    for (const std::string& name : columns_with_edited_notes(file, layer)) {
        found.others.push_back(named_thing("alias or domain of", name));
    }
    if (has_edited_metadata(file)) {
        found.others.push_back(named_thing("metadata of", layer));
    }
    if (file.has_table(layer)) {
        found.columns = sqlite_texts(
            file, "SELECT name FROM pragma_table_xinfo(?1) WHERE pk = 0 AND name <> 'geom' COLLATE NOCASE", layer);
        found.has_rows = !sqlite_texts(file, fmt::format("SELECT 1 FROM {} LIMIT 1", sql_name(layer))).empty();
    }
    return found;
}

void add_geodatabase_extras(GDALDataset& dataset, const std::string& path, Inventory& found) {
    for (const std::string& name : dataset.GetFieldDomainNames()) {
        if (!name.starts_with(own_domain_prefix)) {
            found.others.push_back(named_thing("domain", name));
        }
    }
    for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(path)) {
        const std::string name = entry.path().filename();
        const bool of_a_table = name.find_first_not_of("0123456789abcdef") == 9 && name.starts_with("a0");
        if (!of_a_table && name != "gdb" && name != "timestamps" && !name.ends_with(".lock")) {
            found.others.push_back(named_thing("file", name));
        }
    }
    // ArcGIS adds these of itself.
    std::erase_if(found.columns,
                  [](const std::string& name) { return lower(name) == "shape_length" || lower(name) == "shape_area"; });
}

Inventory ogr_inventory(const std::string& path, const std::string& own_layer) {
    const bool is_geodatabase = ending_of(path) == ".gdb";
    const GDALDatasetUniquePtr dataset =
        open_dataset(path, GDAL_OF_VECTOR,
                     is_geodatabase ? std::vector<std::string>{"LIST_ALL_TABLES=YES"} : std::vector<std::string>{});
    const ErrorTrap quiet;
    Inventory found;
    for (OGRLayer* layer : dataset->GetLayers()) {
        const std::string name = layer->GetName();
        if (!is_geodatabase || lower(name) == own_layer) {
            for (int i = 0; i < layer->GetLayerDefn()->GetFieldCount(); ++i) {
                found.columns.emplace_back(layer->GetLayerDefn()->GetFieldDefn(i)->GetNameRef());
            }
            found.has_rows = OGRFeatureUniquePtr(layer->GetNextFeature()) != nullptr;
        } else if (!name.starts_with("GDB_")) {
            found.others.push_back(named_thing(layer->GetGeomType() == wkbNone ? "table" : "layer", name));
        }
    }
    if (is_geodatabase) {
        add_geodatabase_extras(*dataset, path, found);
    }
    return found;
}

/// People type notes beside a table without giving them a heading.
Inventory text_inventory(const std::string& text, std::string_view separators) {
    const HeaderTest has_id = [](const TextRow& names) {
        return std::any_of(names.begin(), names.end(), [](const auto& name) { return name_key(name) == "siteid"; });
    };
    TableHeader header = find_header(text, has_id, separators);
    Inventory found;
    std::set<std::size_t> nameless;
    for (TextRow row; header.rest.next(row);) {
        found.has_rows = found.has_rows || filled_cells(row) > 0;
        for (std::size_t i = 0; i < row.size(); ++i) {
            if (!row[i].empty() && (i >= header.names.size() || header.names[i].empty())) {
                nameless.insert(i);
            }
        }
    }
    for (const std::size_t place : nameless) {
        found.others.push_back(fmt::format("the values without a heading in column {}", place + 1));
    }
    if (header.row > 1 && !lower(text.substr(0, 4)).starts_with("sep=")) {
        found.others.emplace_back("the rows above the headings");
    }
    std::erase(header.names, "");
    found.columns = std::move(header.names);
    return found;
}

/// From the workbook's own list, since GDAL passes over a sheet that holds only a chart.
std::vector<std::string> sheets_of(const std::string& path, const std::string& archive) {
    const ErrorTrap trap;
    const CPLXMLTreeCloser book(CPLParseXMLFile((archive + "/xl/workbook.xml").c_str()));
    CPLStripXMLNamespace(book.get(), nullptr, TRUE);
    const CPLXMLNode* sheets = CPLGetXMLNode(book.get(), "=workbook.sheets");
    trap.check_read(path, sheets != nullptr);
    std::vector<std::string> names;
    for (const CPLXMLNode* sheet = sheets != nullptr ? sheets->psChild : nullptr; sheet != nullptr;
         sheet = sheet->psNext) {
        if (sheet->eType == CXT_Element) {
            names.emplace_back(CPLGetXMLValue(sheet, "name", ""));
        }
    }
    return names;
}

Inventory workbook_inventory(const std::string& path, const std::string& layer) {
    start_gdal();
    const std::string archive = "/vsizip/{" + path + "}";
    std::vector<std::string> sheets = sheets_of(path, archive);
    const auto own = std::find_if(sheets.begin(), sheets.end(),
                                  [&](const std::string& name) { return sheets.size() == 1 || lower(name) == layer; });
    Inventory found;
    if (own != sheets.end()) {
        found = text_inventory(read_sheet(path, {.key = "output", .layer = *own}, {}).text, ",");
        sheets.erase(own);
    }
    for (const std::string& name : sheets) {
        found.others.push_back(named_thing("sheet", name));
    }
    const CPLStringList parts(VSIReadDir((archive + "/xl").c_str()));
    for (const auto& [start, thing] : {std::pair{"comments", "the comments on cells"},
                                       {"charts", "the charts"},
                                       {"media", "the pictures"},
                                       {"pivotTables", "the pivot tables"}}) {
        if (std::any_of(parts.List(), parts.List() + parts.size(),
                        [start = start](std::string_view part) { return part.starts_with(start); })) {
            found.others.emplace_back(thing);
        }
    }
    return found;
}

void carry_over_styles(const SqliteFile& file, const std::string& layer) {
    std::string columns;
    for (const std::string& name : sqlite_texts(file, "SELECT name FROM pragma_table_info('layer_styles', 'old') WHERE "
                                                      "pk = 0 INTERSECT SELECT name FROM "
                                                      "pragma_table_info('layer_styles', 'main')")) {
        append_item(columns, sql_name(name), ", ");
    }
    // Ours are sealed, and leave empty what QGIS fills in whenever it saves one. Those of release 1 had no seal.
    std::string saved;
    for (auto rows = file.prepare(
             "SELECT rowid, styleQML, styleSLD, coalesce(update_time, description, owner) IS NOT NULL, styleSLD IS "
             "NULL AND (f_table_name, styleName) IN (SELECT f_table_name, styleName FROM main.layer_styles) FROM "
             "old.layer_styles");
         rows.step();) {
        const bool is_ours = (is_sealed(rows.text(1)) && is_sealed(rows.text(2))) || rows.text(4) == "1";
        if (!is_ours || rows.text(3) == "1") {
            append_item(saved, rows.text(0), ",");
        }
    }
    file.execute(fmt::format(
        "CREATE TEMP TABLE saved AS SELECT * FROM old.layer_styles WHERE rowid IN ({1}); DELETE FROM main.layer_styles "
        "WHERE (f_table_name, styleName) IN (SELECT f_table_name, styleName FROM saved); INSERT INTO main.layer_styles "
        "({0}) SELECT {0} FROM saved",
        columns, saved));
    const std::vector<std::string> defaults =
        sqlite_texts(file,
                     "SELECT styleName FROM old.layer_styles WHERE useAsDefault AND f_table_name = ?1 AND "
                     "styleName IN (SELECT styleName FROM main.layer_styles)",
                     layer);
    if (!defaults.empty()) {
        file.prepare("UPDATE main.layer_styles SET useAsDefault = (styleName = ?1) WHERE f_table_name = ?2 AND "
                     "useAsDefault <> (styleName = ?1)")
            .run({std::string_view(defaults.back()), std::string_view(layer)});
    }
}

} // namespace

Inventory inventory_of(const std::string& path, const std::string& layer) {
    if (access(path.c_str(), R_OK) != 0) {
        throw RunError("{} cannot be read ({}), so there is no telling what it holds. Check its permissions.", path,
                       std::strerror(errno));
    }
    const std::string ending = ending_of(path);
    try {
        if (ending == ".gpkg") {
            return geopackage_inventory(path, layer);
        }
        if (ending == ".csv") {
            return text_inventory(read_text_file(path, limits::table_bytes), ",;\t|");
        }
        return ending == ".xlsx" ? workbook_inventory(path, layer) : ogr_inventory(path, layer);
    } catch (const SqliteFile::Locked&) {
        throw;
    } catch (const Error&) {
        return {.damaged = true};
    }
}

void carry_over_settings(const std::string& old_path, const std::string& new_path, const std::string& layer) {
    const SqliteFile file(new_path, old_path);
    file.execute("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY");
    file.prepare("ATTACH ?1 AS old").run({std::string_view(old_path)});
    const auto usual_styles = sqlite_texts(
        file, "SELECT 1 FROM pragma_table_info('layer_styles', 'old') WHERE name IN ('update_time', 'styleSLD')");
    if (usual_styles.size() == 2) {
        carry_over_styles(file, layer);
    }
    if (has_edited_title(file, layer, "old")) {
        file.prepare("UPDATE main.gpkg_contents SET identifier = was.identifier, description = was.description FROM "
                     "old.gpkg_contents was WHERE was.table_name = ?1 AND main.gpkg_contents.table_name = ?1")
            .run({std::string_view(layer)});
    }
    const std::string indexes =
        " FROM old.sqlite_master WHERE type = 'index' AND tbl_name = ?1 AND sql IS NOT NULL ORDER BY name";
    const std::vector<std::string> names = sqlite_texts(file, "SELECT name" + indexes, layer);
    const std::vector<std::string> definitions = sqlite_texts(file, "SELECT sql" + indexes, layer);
    for (std::size_t i = 0; i < std::min(names.size(), definitions.size()); ++i) {
        try {
            file.prepare(definitions[i]).run();
        } catch (const RunError&) {
            throw JobError("{} was not replaced, because its index {} cannot be made on the new result. Drop the "
                           "index, or check the free space.",
                           old_path, quote(names[i]));
        }
    }
}

} // namespace sitehazard
