#include "base/files/output_name.hpp"

#include "base/error.hpp"
#include "base/files/file.hpp"
#include "base/text.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

namespace sitehazard {
namespace {

bool names_a_format(const std::string& ending) {
    constexpr std::string_view formats =
        " .pdf .ps .eps .doc .docx .odt .rtf .ppt .pptx .odp .txt .md .tex .epub .htm .html .mht .mhtml .xhtml "
        ".png .jpg .jpeg .gif .bmp .webp .svg .tif .tiff .geotiff .cog .jp2 .img .asc .nc .vrt .mbtiles .pmtiles "
        ".csv .tsv .xls .xlsx .xlsm .ods .json .jsonl .toml .yaml .yml .xml .ini .parquet .sqlite .db .sql .dbf "
        ".gpkg .shp .gdb .fgb .geojson .kml .kmz .gml .gpx .tab .mif .dxf .dwg .qgs .qgz .qml "
        ".zip .gz .tgz .tar .bz2 .xz .zst .7z ";
    return formats.find(" " + ending + " ") != std::string_view::npos;
}

} // namespace

std::filesystem::path follow_links(const std::filesystem::path& path) {
    std::filesystem::path target = path;
    for (std::error_code error; std::filesystem::is_symlink(target, error);) {
        // Linux, for one, declines to follow a stranger's link in /tmp.
        if (struct stat status{}; stat(target.c_str(), &status) != 0 && errno != ENOENT) {
            fail_to_write(path, errno);
        }
        target = std::filesystem::absolute(target).parent_path() / std::filesystem::read_symlink(target);
        target = target.has_filename() ? target : target.parent_path();
        target = std::filesystem::weakly_canonical(target.parent_path()) / target.filename();
    }
    return target;
}

void refuse_unless_page(const std::string& path) {
    const std::string ending = ending_of(path);
    if (names_a_format(ending) && ending != ".html" && ending != ".htm" && ending != ".xhtml" && ending != ".txt") {
        throw JobError("{} ends in {}, but this output is an HTML page. End its name with .html.{}", path, ending,
                       ending == ".pdf" ? " For a PDF, print the page from a browser." : "");
    }
}

void refuse_unless_pdf(const std::string& path) {
    if (const std::string ending = ending_of(path); names_a_format(ending) && ending != ".pdf") {
        throw JobError("{} ends in {}, but this output is a PDF. End its name with .pdf.", path, ending);
    }
}

} // namespace sitehazard
