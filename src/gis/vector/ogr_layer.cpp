#include "gis/vector/ogr_layer.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/gdal/layer_source.hpp"
#include "gis/vector/saved_answer.hpp"

#include <ogrsf_frmts.h>

#include <algorithm>
#include <atomic>
#include <sstream>

namespace sitehazard {
namespace {

/// GDAL's own settings leave heights and addresses packed in one column, and ids spread over two. GDAL 3.6
/// overlooks any key of the first line that is longer than the last.
constexpr std::string_view street_map_settings =
    R"ini(closed_ways_are_polygons=aeroway,amenity,landuse,leisure,natural,building
attribute_name_laundering=yes
[points]
osm_id=yes
attributes=name,amenity,natural,addr:housenumber,addr:street
[lines]
osm_id=yes
attributes=name,highway,natural,waterway,geological
[multipolygons]
osm_id=yes
attributes=name,building,height,building:levels,landuse,natural,leisure,aeroway,amenity,addr:housenumber,addr:street
computed_attributes=id
id_type=String
id_sql="SELECT coalesce('way/' || [osm_way_id], 'relation/' || [osm_id])"
[multilinestrings]
osm_id=yes
attributes=name,type
[other_relations]
osm_id=yes
attributes=name,type
)ini";

/// The file beside a shapefile that has this ending, in either case, or nothing.
std::string side_file(const std::string& path, const std::string& ending) {
    for (const std::string& written : {ending, std::string(CPLString(ending).toupper())}) {
        std::string name = path.substr(0, path.rfind('.')) + written;
        if (vsi_exists(name)) {
            return name;
        }
    }
    return {};
}

/// The columns of several layers, each of a type that holds its values in all of them.
std::vector<std::pair<std::string, OGRFieldType>> joined_fields(const std::vector<OGRLayer*>& layers) {
    const auto is_whole = [](OGRFieldType type) { return type == OFTInteger || type == OFTInteger64; };
    const auto is_number = [&](OGRFieldType type) { return is_whole(type) || type == OFTReal; };
    std::vector<std::pair<std::string, OGRFieldType>> fields;
    for (OGRLayer* layer : layers) {
        for (int i = 0; i < layer->GetLayerDefn()->GetFieldCount(); ++i) {
            const OGRFieldDefn& field = *layer->GetLayerDefn()->GetFieldDefn(i);
            const OGRFieldType type = is_whole(field.GetType()) ? OFTInteger64 : field.GetType();
            const auto same = std::ranges::find_if(
                fields, [&field](const auto& other) { return EQUAL(other.first.c_str(), field.GetNameRef()); });
            if (same == fields.end()) {
                fields.emplace_back(field.GetNameRef(), type);
            } else if (same->second != type) {
                same->second = is_number(same->second) && is_number(type) ? OFTReal : OFTString;
            }
        }
    }
    return fields;
}

/// The features of several layers as one, in memory. Google Earth's folders come as layers.
GDALDatasetUniquePtr joined_layers(const std::vector<OGRLayer*>& layers) {
    GDALDatasetUniquePtr dataset = memory_layers();
    OGRLayer& all = *dataset->CreateLayer("all", layers.front()->GetSpatialRef());
    for (const auto& [name, type] : joined_fields(layers)) {
        if (OGRFieldDefn field(name.c_str(), type); all.CreateField(&field) != OGRERR_NONE) {
            throw RunError("the column {} cannot be read. Rename it, or convert the file.", quote(name));
        }
    }
    GIntBig number = 0;
    for (OGRLayer* layer : layers) {
        for (const auto& feature : *layer) {
            OGRFeature copy(all.GetLayerDefn());
            copy.SetFrom(feature.get());
            copy.SetFID(++number);
            if (all.CreateFeature(&copy) != OGRERR_NONE) {
                throw RunError("the folder {} cannot be joined to the others. Add layer.", quote(layer->GetName()));
            }
        }
    }
    return dataset;
}

/// SQLite takes an unknown name in double quotes for text, so that a misspelt column would pass every row or none.
/// Gives the first such name on the left of a comparison.
std::string unknown_quoted_name(const std::string& where, OGRLayer& layer) {
    for (std::size_t open = where.find_first_of("'\""); open != std::string::npos;) {
        const std::size_t close = where.find(where[open], open + 1);
        if (close == std::string::npos) {
            break;
        }
        std::string name = where.substr(open + 1, close - open - 1);
        const std::string next = lower(trim(where.substr(close + 1, 20)));
        const bool compared = next.find_first_of("=<>!") == 0 || next.starts_with("in") || next.starts_with("is") ||
                              next.starts_with("not") || next.starts_with("like") || next.starts_with("between");
        if (where[open] == '"' && compared && layer.GetLayerDefn()->GetFieldIndex(name.c_str()) < 0 &&
            lower(name) != lower(layer.GetFIDColumn()) && lower(name) != lower(layer.GetGeometryColumn())) {
            return name;
        }
        open = where.find_first_of("'\"", close + 1);
    }
    return {};
}

/// The files of a dataset that are in a format that services answer in.
std::vector<std::string> possible_answers(GDALDataset& dataset) {
    const std::string driver = dataset.GetDriverName();
    std::vector<std::string> files;
    if (driver == "GeoJSON" || driver == "ESRIJSON" || driver == "GML") {
        const std::string name = dataset.GetDescription();
        files.push_back(name.substr(lower(name).starts_with(lower(driver) + ":") ? driver.size() + 1 : 0));
    } else if (driver == "OGR_VRT") {
        const CPLStringList members(dataset.GetFileList());
        for (int i = 0; i < members.size(); ++i) {
            if (const std::string ending = ending_of(members[i]); ending.ends_with("json") || ending == ".gml") {
                files.emplace_back(members[i]);
            }
        }
    }
    return files;
}

} // namespace

OpenedLayer::MemoryFolder::MemoryFolder() {
    static std::atomic<int> count;
    path = fmt::format("/vsimem/sitehazard-layer-{}", ++count);
}

OpenedLayer::MemoryFolder::~MemoryFolder() {
    const CPLStringList names(VSIReadDir(path.c_str()));
    for (int i = 0; i < names.size(); ++i) {
        VSIUnlink((path + "/" + names[i]).c_str());
    }
}

OpenedLayer::OpenedLayer(const std::string& path, const LayerSource& source, Notices& notices) : where_(source.where) {
    start_gdal();
    const ErrorTrap trap;
    const std::string ending = ending_of(path);
    if (ending == ".shp") {
        open_shapefile(path, notices);
    } else if (ending == ".osm" || ending == ".pbf") {
        open_street_map(path, source, notices);
    } else {
        // Unless it is told to, GDAL does not go on to the next pages of an ArcGIS query that names an offset.
        const bool names_page = is_web_address(path) && lower(path).find("resultoffset=") != std::string::npos;
        dataset_ = open_dataset(path, GDAL_OF_VECTOR,
                                std::vector<std::string>(names_page ? 1 : 0, "FEATURE_SERVER_PAGING=YES"));
    }
    driver_ = dataset_->GetDriverName();
    for (const std::string& file : possible_answers(*dataset_)) {
        refuse_partial_answer(file);
    }
    if (layer_ == nullptr) {
        choose_layer(path, source);
    }
    trap.check_read(path);
    if (!where_.empty()) {
        apply_filter(path, source);
    }
}

void OpenedLayer::open_shapefile(const std::string& path, Notices& notices) {
    // Without a .cpg file GDAL would read UTF-8 as Latin-1. Left as they are, the two can be told apart.
    std::vector<std::string> options;
    if (side_file(path, ".cpg").empty()) {
        options.emplace_back("ENCODING=");
    }
    if (!side_file(path, ".shx").empty() || side_file(path, ".shp").empty()) {
        dataset_ = open_dataset(path, GDAL_OF_VECTOR, options);
        return;
    }
    // GDAL can make the index again, but writes it beside the file. The user's folder is not ours to write in.
    const ErrorTrap trap;
    const std::string name = name_of_file(path);
    const std::string copy = scratch_.path + "/" + name.substr(0, name.rfind('.'));
    for (const std::string ending : {".shp", ".dbf", ".prj", ".cpg"}) {
        const std::string file = side_file(path, ending);
        trap.check_read(file, file.empty() || CPLCopyFile((copy + ending).c_str(), file.c_str()) == 0);
    }
    const CPLConfigOptionSetter restore("SHAPE_RESTORE_SHX", "YES", false);
    const std::array<const char*, 2> listed{options.empty() ? nullptr : options.front().c_str(), nullptr};
    dataset_.reset(GDALDataset::Open((copy + ".shp").c_str(), GDAL_OF_VECTOR, nullptr, listed.data()));
    trap.check_read(path, dataset_ != nullptr);
    notices.add("side_file_missing", fmt::format("{} has no .shx file, and was read without it.", name));
}

void OpenedLayer::open_street_map(const std::string& path, const LayerSource& source, Notices& notices) {
    const std::string settings = scratch_.path + "/osmconf.ini";
    VSIFWriteL(street_map_settings.data(), 1, street_map_settings.size(), open_vsi(settings, "wb").get());
    // The fast index needs rising ids, which files saved by an editor lack.
    dataset_ = open_dataset(
        path, GDAL_OF_VECTOR,
        {"CONFIG_FILE=" + settings, ending_of(path) == ".osm" ? "USE_CUSTOM_INDEXING=NO" : "USE_CUSTOM_INDEXING=YES"});
    LayerSource wanted = source;
    wanted.layer = source.layer.empty() ? "multipolygons" : source.layer;
    choose_layer(path, wanted);
    // Features of the other layers would pile up unread, until GDAL gave up.
    dataset_->ExecuteSQL(fmt::format("SET interest_layers = {}", layer_->GetName()).c_str(), nullptr, nullptr);

    // The same layer holds parks and suburbs, which must not shield anything.
    const bool unchosen_sites = source.key == "sites" && source.layer.empty() && where_.empty();
    if (wanted.layer == "multipolygons" && (source.key == "layers.buildings" || unchosen_sites)) {
        where_ = "building IS NOT NULL AND building <> 'no'" + (where_.empty() ? "" : " AND (" + where_ + ")");
    }
    if (unchosen_sites) {
        notices.add("osm_buildings", fmt::format("The sites are the buildings of {}. For others, give sites.layer or "
                                                 "sites.where.",
                                                 name_of_file(path)));
    }
}

void OpenedLayer::choose_layer(const std::string& path, const LayerSource& source) {
    std::vector<std::string> names;
    std::vector<OGRLayer*> layers;
    for (OGRLayer* layer : dataset_->GetLayers()) {
        if (std::string_view(layer->GetName()) != "layer_styles") {
            names.emplace_back(layer->GetName());
            layers.push_back(layer);
        }
    }
    if (!source.layer.empty() || driver_ == "GPX") {
        std::vector<OGRLayer*> named;
        std::istringstream lines(source.layer.empty() ? "waypoints" : source.layer);
        for (std::string name; std::getline(lines, name);) {
            if (named.emplace_back(dataset_->GetLayerByName(name.c_str())) == nullptr) {
                throw JobError("{}: {} has no layer {}. {}", source.at("layer"), path, quote(name),
                               suggest(name, names));
            }
            const OGRSpatialReference* first = named.front()->GetSpatialRef();
            if (const OGRSpatialReference* own = named.back()->GetSpatialRef();
                own != first && (own == nullptr || first == nullptr || own->IsSame(first) == 0)) {
                throw JobError("{}: the layer {} of {} has another CRS than the first. Save it as a file of its own, "
                               "and list both files in path.",
                               source.at("layer"), quote(name), path);
            }
        }
        if (named.size() > 1) {
            dataset_ = joined_layers(named);
            driver_ = dataset_->GetDriverName();
        }
        layer_ = named.size() > 1 ? dataset_->GetLayer(0) : named.front();
        return;
    }
    if (layers.empty()) {
        throw RunError("{} holds no layer of features. Check that it is the right file, and whole.", path);
    }
    const auto is_table = [](OGRLayer* layer) { return layer->GetGeomType() == wkbNone; };
    if (!std::all_of(layers.begin(), layers.end(), is_table)) {
        std::erase_if(layers, is_table);
    }
    if (layers.size() > 1 && driver_.ends_with("KML")) {
        dataset_ = joined_layers(layers);
        layers = {dataset_->GetLayer(0)};
    }
    if (layers.size() > 1) {
        throw JobError("{}: {} has several layers. Add layer to [{}], with one of: {}.", source.at("layer"), path,
                       source.key, join(names));
    }
    layer_ = layers.front();
}

void OpenedLayer::apply_filter(const std::string& path, const LayerSource& source) {
    const ErrorTrap trap;
    const bool is_sqlite = driver_ == "GPKG" || driver_ == "SQLite";
    const std::string unknown = is_sqlite ? unknown_quoted_name(where_, *layer_) : "";
    // The plus sign keeps SQLite from using an index, which would give the rows in another order.
    if (unknown.empty() &&
        layer_->SetAttributeFilter((is_sqlite ? "+(" + where_ + "\n)" : where_).c_str()) == OGRERR_NONE) {
        if (is_sqlite) { // which compiles a filter only when the first feature is read
            const OGRFeatureUniquePtr first(layer_->GetNextFeature());
            layer_->ResetReading();
        }
        if (!trap.failed() || trap.reason().find("prepare") == std::string::npos) {
            trap.check_read(path);
            return;
        }
    }
    const std::string reason = unknown.empty() ? trap.reason() : "there is no column " + quote(unknown);
    throw JobError("{}: {} is not a filter that {} can take ({}). Write SQL, such as \"intent <> 'Road'\".",
                   source.at("where"), quote(source.where), path, trim(reason.substr(reason.rfind("): ") + 1)));
}

} // namespace sitehazard
