#include "gis/remote/feature_pages.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "gis/crs/projection.hpp"
#include "gis/gdal/support.hpp"

#include <ogrsf_frmts.h>
#include <xxhash.h>

#include <array>
#include <fstream>
#include <unordered_set>

namespace sitehazard {
namespace {

GDALDatasetUniquePtr open_page(const std::string& path, FeaturePages::Format format) {
    const std::string driver = std::array{"ESRIJSON", "GeoJSON", "GeoJSONSeq"}[static_cast<std::size_t>(format)];
    const std::array<const char*, 2> drivers{driver.c_str(), nullptr};
    // GDAL must not go for further pages by itself.
    const std::array<const char*, 2> options{
        format == FeaturePages::Format::esri_json ? "FEATURE_SERVER_PAGING=NO" : nullptr, nullptr};
    return GDALDatasetUniquePtr(GDALDataset::Open((driver + ":" + path).c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                                  drivers.data(), options.data()));
}

/// A hash of what makes a feature itself. `id` and `unique` are the places of those fields, or negative.
std::uint64_t identity_of(OGRFeature& feature, int id, int unique) {
    std::string bytes = unique >= 0 ? feature.GetFieldAsString(unique) : "";
    if (bytes.empty()) {
        if (const OGRGeometry* shape = feature.GetGeometryRef()) {
            bytes.resize(shape->WkbSize());
            shape->exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(bytes.data()));
        }
        for (int i = 0; i < feature.GetFieldCount(); ++i) {
            if (i != id && !EQUAL(feature.GetFieldDefnRef(i)->GetNameRef(), "GlobalID")) {
                bytes.append(feature.GetFieldAsString(i)).push_back('\0');
            }
        }
    }
    return XXH3_64bits(bytes.data(), bytes.size());
}

class PageJoiner {
public:
    PageJoiner(const FeaturePages& pages, const std::string& path, const std::string& name)
        : pages_(pages), path_(path) {
        const ErrorTrap trap;
        file_ = create_geopackage(path);
        trap.check_write(path, file_ != nullptr);
        OGRSpatialReference crs;
        crs.importFromEPSG(pages.epsg);
        crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        asked_ = Projection::of(crs)->from_lonlat(pages.area.grown({0.01, 0.01}));
        CPLStringList options;
        options.AddString("FID=fetched_row"); // services often have a column named fid
        layer_ = file_->CreateLayer(name.c_str(), &crs, wkbUnknown, options.List());
        trap.check_write(path, layer_ != nullptr && file_->StartTransaction() == OGRERR_NONE);
    }

    void add(const std::string& page) {
        const ErrorTrap trap;
        const GDALDatasetUniquePtr dataset = open_page(page, pages_.format);
        trap.check_read(page, dataset && dataset->GetLayerCount() == 1);
        OGRLayer& source = *dataset->GetLayer(0);
        const std::vector<int> places = match_fields(*source.GetLayerDefn());
        const int id = source.GetLayerDefn()->GetFieldIndex(pages_.id_field.c_str());
        const int unique = source.GetLayerDefn()->GetFieldIndex(pages_.unique_field.c_str());
        for (const auto& feature : source) {
            if (id >= 0 && !seen_.insert(feature->GetFieldAsString(id)).second) {
                continue;
            }
            if (!identities_.insert(identity_of(*feature, id, unique)).second) {
                ++repeats_;
                continue;
            }
            note_place(feature->GetGeometryRef());
            OGRFeature copy(layer_->GetLayerDefn());
            copy.SetFrom(feature.get(), places.data(), TRUE);
            trap.check_write(path_, layer_->CreateFeature(&copy) == OGRERR_NONE);
            ++count_;
        }
        trap.check_read(page);
    }

    JoinedPages finish() {
        if (2 * misplaced_ > count_) {
            throw RunError("the service's features do not lie in the area that was asked for. It may have swapped the "
                           "axes, or answered in another CRS than EPSG:{}.",
                           pages_.epsg);
        }
        const ErrorTrap trap;
        const bool committed = file_->CommitTransaction() == OGRERR_NONE;
        file_.reset();
        trap.check_write(path_, committed);
        return {count_ + repeats_, repeats_};
    }

private:
    /// The place of each of a page's fields in the layer, which gains any that are new.
    std::vector<int> match_fields(const OGRFeatureDefn& own) {
        std::vector<int> places;
        for (int i = 0; i < own.GetFieldCount(); ++i) {
            const OGRFieldDefn& field = *own.GetFieldDefn(i);
            if (layer_->GetLayerDefn()->GetFieldIndex(field.GetNameRef()) < 0) {
                OGRFieldDefn added(field.GetNameRef(), type_for(field));
                if (layer_->CreateField(&added) != OGRERR_NONE) {
                    throw RunError("the service's column '{}' cannot be stored. Check the free space.",
                                   field.GetNameRef());
                }
            }
            places.push_back(layer_->GetLayerDefn()->GetFieldIndex(field.GetNameRef()));
        }
        places.push_back(-1); // GDAL refuses a null list
        return places;
    }

    /// GeoJSON does not declare its types, and a column of whole numbers on one page may have fractions on the next.
    [[nodiscard]] OGRFieldType type_for(const OGRFieldDefn& field) const {
        if (field.GetType() == OFTInteger || field.GetType() == OFTInteger64) {
            const bool whole =
                pages_.format == FeaturePages::Format::esri_json || pages_.id_field == field.GetNameRef();
            return whole ? OFTInteger64 : OFTReal;
        }
        return field.GetType() == OFTReal ? OFTReal : OFTString;
    }

    void note_place(const OGRGeometry* geometry) {
        if (geometry != nullptr && geometry->IsEmpty() == 0) {
            OGREnvelope box;
            geometry->getEnvelope(&box);
            misplaced_ += asked_.meets(box_of(box)) ? 0 : 1;
        }
    }

    const FeaturePages& pages_;
    std::string path_;
    GDALDatasetUniquePtr file_;
    OGRLayer* layer_ = nullptr;
    Box asked_;
    std::unordered_set<std::string> seen_;
    std::unordered_set<std::uint64_t> identities_;
    std::size_t count_ = 0;
    std::size_t repeats_ = 0;
    std::size_t misplaced_ = 0;
};

/// A gzip file ends with the size of its contents, modulo 2^32.
std::uint32_t declared_gzip_size(const std::string& path) {
    std::array<unsigned char, 4> bytes{};
    std::ifstream(path, std::ios::binary).seekg(-4, std::ios::end).read(reinterpret_cast<char*>(bytes.data()), 4);
    return bytes[0] | bytes[1] << 8U | bytes[2] << 16U | std::uint32_t{bytes[3]} << 24U;
}

} // namespace

JoinedPages join_pages(const FeaturePages& pages, const std::string& path, const std::string& layer) {
    start_gdal();
    PageJoiner joiner(pages, path, layer);
    for (const std::string& page : pages.files) {
        stop_if_interrupted();
        joiner.add(page);
    }
    return joiner.finish();
}

void for_each_gzip_line(const std::string& path, const std::function<void(std::string_view)>& visit) {
    constexpr std::size_t block_size = 1 << 20;
    constexpr std::size_t longest_line = 64 << 20;
    const ErrorTrap trap;
    const CPLConfigOptionSetter no_side_file("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false);
    const CPLConfigOptionSetter no_memory("CPL_VSIL_GZIP_SAVE_INFO", "NO", false); // a retry reuses the name
    const VsiFile file = open_vsi("/vsigzip/" + path);
    std::string pending;
    std::uint32_t size = 0;
    for (std::size_t got = block_size; file && got > 0 && pending.size() < longest_line;) {
        stop_if_interrupted();
        const std::size_t had = pending.size();
        pending.resize(had + block_size);
        got = VSIFReadL(&pending[had], 1, block_size, file.get());
        pending.resize(had + got);
        size += static_cast<std::uint32_t>(got);
        std::size_t start = 0;
        for (std::size_t end = 0; (end = pending.find('\n', start)) != std::string::npos; start = end + 1) {
            visit(std::string_view(pending).substr(start, end - start));
        }
        pending.erase(0, start);
    }
    if (!file || trap.failed() || size != declared_gzip_size(path)) {
        throw ValueError("it is not a whole gzip file");
    }
    visit(pending);
}

} // namespace sitehazard
