#include "gis/raster/tile_descriptions.hpp"

#include "base/cancellation.hpp"
#include "base/cell.hpp"
#include "gis/gdal/digest.hpp"
#include "gis/raster/kept_files.hpp"

#include <cpl_conv.h>
#include <fmt/format.h>
#include <tbb/parallel_for_each.h>

#include <map>

namespace sitehazard {
namespace {

/// Files of one kind have the same CRS and give the same notices, so one of them can be opened for all.
std::string kind_of_tile(const RasterFile& file, const std::vector<Notice>& said) {
    std::string kind = file.projection->wkt();
    for (const Notice& notice : said) {
        kind += notice.text;
    }
    return digest_of(kind);
}

std::string tile_fact(const RasterFile& file, const std::vector<Notice>& said) {
    std::string fact;
    put_text(fact, kind_of_tile(file, said));
    put_text(fact, file.stamps);
    put(fact, file.width);
    put(fact, file.height);
    put(fact, file.to_crs);
    put(fact, file.metres_per_unit);
    return fact;
}

/// Those of GDAL's settings that change where it takes a file to lie, or what it takes its heights to be in.
std::string placing_options() {
    std::string options;
    for (const char* name :
         {"GDAL_GEOREF_SOURCES", "GDAL_PAM_ENABLED", "GDAL_PAM_PROXY_DIR", "GDAL_DISABLE_READDIR_ON_OPEN",
          "GTIFF_POINT_GEO_IGNORE", "GTIFF_HONOUR_NEGATIVE_SCALEY", "GTIFF_REPORT_COMPD_CS", "GTIFF_SRS_SOURCE"}) {
        options.append(CPLGetConfigOption(name, "")).append(";");
    }
    return options;
}

RasterFile recalled_tile(RasterFile of_its_kind, std::string_view fact) {
    ByteReader reader(fact);
    reader.text();
    of_its_kind.stamps = reader.text();
    of_its_kind.width = reader.get<int>();
    of_its_kind.height = reader.get<int>();
    of_its_kind.to_crs = reader.get<Affine>();
    of_its_kind.metres_per_unit = reader.get<double>();
    return of_its_kind;
}

} // namespace

std::vector<RasterFile> describe_tiles(const std::vector<std::string>& files, const LayerSource& source,
                                       bool holds_heights, Notices& notices) {
    TileIndex index(fmt::format("rasters of {} {} {} {} {} {} {} {}", source.key, source.where, source.layer,
                                source.crs, source.lines.contains("band") ? source.band : 0, source.unit, holds_heights,
                                placing_options()),
                    files);
    std::vector<RasterFile> described(files.size());
    const auto open = [&](std::size_t i) {
        stop_if_interrupted();
        Notices own;
        described[i] = describe_raster(files[i], index.family(i), source, holds_heights, own);
        const std::vector<Notice> said = own.list();
        notices.add(said);
        if (described[i].rests_on_family) {
            index.keep(i, tile_fact(described[i], said));
        }
    };

    std::map<std::string, std::size_t, std::less<>> first_of_kind;
    std::vector<std::size_t> to_open;
    std::vector<std::pair<std::size_t, std::size_t>> to_recall; // each with the first of its kind
    for (std::size_t i = 0; i < files.size(); ++i) {
        const std::string_view fact = index.recall(i);
        const std::size_t first =
            fact.empty() ? i : first_of_kind.try_emplace(std::string(ByteReader(fact).text()), i).first->second;
        if (first == i) {
            to_open.push_back(i);
        } else {
            to_recall.emplace_back(i, first);
        }
    }
    tbb::parallel_for_each(to_open, open);
    for (const auto& [i, first] : to_recall) {
        described[i] = recalled_tile(described[first], index.recall(i));
        described[i].path = files[i];
        described[i].family = index.family(i);
    }
    index.save();
    return described;
}

} // namespace sitehazard
