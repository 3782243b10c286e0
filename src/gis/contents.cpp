#include "gis/contents.hpp"

#include "gis/gdal_support.hpp"
#include "gis/library.hpp"
#include "gis/text_table.hpp"

#include <ogrsf_frmts.h>

namespace sitehazard {

std::vector<Content> list_contents(const std::string& path) {
    if (is_text_table(path)) {
        return {Content{}};
    }
    if (is_raster(path)) {
        return {{.bands = std::max(1, open_dataset(path, GDAL_OF_RASTER)->GetRasterCount())}};
    }
    const GDALDatasetUniquePtr dataset = open_dataset(path, GDAL_OF_VECTOR);
    const ErrorTrap quiet;
    std::vector<Content> contents;
    for (OGRLayer* layer : dataset->GetLayers()) {
        if (std::string_view(layer->GetName()) == "layer_styles") {
            continue;
        }
        Content& content = contents.emplace_back(Content{.layer = layer->GetName()});
        content.features = layer->GetFeatureCount(FALSE);
        if (OGREnvelope box; layer->GetGeomType() != wkbNone && layer->GetExtent(&box, TRUE) == OGRERR_NONE) {
            content.extent = {{box.MinX, box.MinY}, {box.MaxX, box.MaxY}};
        }
    }
    if (contents.size() == 1) {
        contents.front().layer.clear();
    }
    return contents;
}

} // namespace sitehazard
