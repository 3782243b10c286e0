#include "gis/fingerprint.hpp"

#include "base/cancellation.hpp"
#include "base/cell.hpp"
#include "base/text.hpp"
#include "gis/gdal/folder_listing.hpp"
#include "gis/gdal/support.hpp"
#include "gis/postgis/catalogue.hpp"
#include "gis/raster/kept_files.hpp"
#include "gis/table/text_table.hpp"

#include <cpl_minixml.h>
#include <fmt/chrono.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <set>

namespace sitehazard {
namespace {

/// Of a layer larger than this, only files of up to `small_file` are read.
constexpr std::uint64_t most_hashed = std::uint64_t{1} << 30U;
constexpr std::uint64_t small_file = std::uint64_t{1} << 16U;

using FileStatuses = std::map<std::string, VSIStatBufL>;

std::string stamps_of(const FileStatuses& files) {
    std::string stamps;
    for (const auto& [name, status] : files) {
        put_text(stamps, name);
        put(stamps, status.st_size);
        put(stamps, status.st_ino);
        put(stamps, std::array{status.st_mtim, status.st_ctim});
    }
    return digest_of(stamps);
}

/// What a server says of a file. Empty if that would not show a change.
std::string remote_stamp(const std::string& name, const VSIStatBufL& status) {
    const CPLStringList headers(VSIGetFileMetadata(name.c_str(), "HEADERS", nullptr));
    const std::string_view tag = headers.FetchNameValueDef("ETag", "");
    return tag.empty() && status.st_mtime <= 0 ? "" : fmt::format("{} {} {}", status.st_size, status.st_mtime, tag);
}

/// Files that change how another is read, and that not every driver owns up to: these follow its stem or whole name.
constexpr std::array stem_side_files{".prj", ".PRJ", ".cpg", ".CPG", ".csvt", ".tfw",
                                     ".TFW", ".wld", ".hdr", ".gfs", ".xsd"};
constexpr std::array name_side_files{".aux.xml", ".ovr", ".msk", "-wal"};

/// Their files say where the data is, and stay the same when it changes.
constexpr std::array service_drivers{"WMS", "WMTS", "WCS", "WFS", "OAPIF", "OGCAPI", "STACIT", "STACTA", "GTI"};

/// Everything that reading a layer draws on.
struct SourceFiles {
    FileStatuses files;           ///< with side files, and the members of virtual datasets at any depth
    std::set<std::string> tables; ///< PG: connections
    bool opaque = false;          ///< some of it is neither: a service, or a file that only describes one
};

class SourceWalk {
public:
    SourceFiles found;

    /// Adds these names, and any that they lead to.
    void add_all(std::vector<std::string> names) {
        is_mosaic_ = names.size() > 20; // a few files may lie in a folder that takes long to list
        pending_ = std::move(names);
        for (std::set<std::string> seen; !pending_.empty();) {
            std::string name = std::move(pending_.back());
            pending_.pop_back();
            if (std::error_code absent; name.find("./") != std::string::npos && std::filesystem::exists(name, absent)) {
                // One name for each file, so that a mosaic which lists itself comes to an end.
                const std::filesystem::path path = name;
                name = std::filesystem::canonical(path.parent_path()) / path.filename();
            }
            if (seen.insert(name).second) {
                add(name);
            }
        }
    }

private:
    void add(const std::string& name) {
        stop_if_interrupted();
        const std::string small = lower(name);
        if (is_postgis(name)) {
            found.tables.insert(name);
        } else if (small.find("://") != std::string::npos && small.find('?') != std::string::npos) {
            found.opaque = true; // a query, whose answer may run to many pages
        } else if (is_web_address(name)) {
            add_file("/vsicurl/" + name);
        } else if (add_file(name)) {
            add_side_files(name);
        }
    }

    /// False if the name is not that of a plain file.
    bool add_file(const std::string& name) {
        VSIStatBufL status{};
        const bool exists = VSIStatL(name.c_str(), &status) == 0;
        const bool plain = exists && !VSI_ISDIR(status.st_mode);
        const std::string small = lower(name);
        if (plain) {
            found.files.emplace(name, status);
        }
        if (plain && small.ends_with(".vrt")) {
            add_members(name);
        } else if (!plain || !(is_text_table(name) || is_whole_in_itself(small))) {
            add_listed(name, plain);
        }
        return plain;
    }

    /// These need not be opened, which counts in a mosaic of thousands.
    static bool is_whole_in_itself(const std::string& name) {
        return name.ends_with(".tif") || name.ends_with(".tiff") || name.ends_with(".gpkg") ||
               name.ends_with(".geojson") || name.ends_with(".kml") || name.ends_with(".xlsx");
    }

    void add_side_files(const std::string& name) {
        // To GDAL a mounted share is not local either, but its side files count.
        if (name.starts_with("/vsi") && !VSIIsLocal(name.c_str())) {
            return; // each guess would be a request
        }
        if (const auto family = is_mosaic_ ? listings_.family_of(name) : std::nullopt; family && family->size() == 1) {
            return;
        }
        const auto add_if_there = [this](const std::string& side) {
            // Merely reading a GeoPackage can leave an empty journal.
            if (VSIStatBufL status{}; VSIStatL(side.c_str(), &status) == 0 && status.st_size > 0) {
                found.files.emplace(side, status);
            }
        };
        const std::size_t dot = name.rfind('.');
        const std::string stem = dot != std::string::npos && dot > name.rfind('/') ? name.substr(0, dot) : name;
        for (const char* ending : stem_side_files) {
            add_if_there(stem + ending);
        }
        for (const char* ending : name_side_files) {
            add_if_there(name + ending);
        }
    }

    void add_listed(const std::string& name, bool plain) {
        const GDALDatasetUniquePtr dataset{
            GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR | GDAL_OF_READONLY)};
        const CPLStringList listed(dataset ? dataset->GetFileList() : nullptr);
        bool any = plain;
        for (int i = 0; i < listed.size(); ++i) {
            const std::string file = listed[i];
            if (VSIStatBufL status{}; !file.starts_with("/vsimem/") && !file.ends_with(".lock") &&
                                      VSIStatL(file.c_str(), &status) == 0 && !VSI_ISDIR(status.st_mode)) {
                found.files.emplace(file, status);
                any = true;
            }
        }
        const std::string_view driver = dataset && dataset->GetDriver() != nullptr ? dataset->GetDriverName() : "";
        found.opaque = found.opaque || !any ||
                       std::find(service_drivers.begin(), service_drivers.end(), driver) != service_drivers.end();
    }

    /// GDAL's own list leaves out the members' side files, and members that are not files.
    void add_members(const std::string& name) {
        const CPLXMLTreeCloser tree(CPLParseXMLFile(name.c_str()));
        const std::string folder = name.substr(0, name.rfind('/') + 1);
        for (std::vector<const CPLXMLNode*> nodes{tree.get()}; !nodes.empty();) {
            const CPLXMLNode* node = nodes.back();
            nodes.pop_back();
            if (node == nullptr) {
                continue;
            }
            nodes.insert(nodes.end(), {node->psNext, node->psChild});
            if (node->eType == CXT_Element &&
                (EQUAL(node->pszValue, "SourceFilename") || EQUAL(node->pszValue, "SourceDataset") ||
                 EQUAL(node->pszValue, "SrcDataSource"))) {
                const std::string member = CPLGetXMLValue(node, nullptr, "");
                const bool relative = CPLTestBool(CPLGetXMLValue(node, "relativeToVRT", "0")) &&
                                      CPLIsFilenameRelative(member.c_str()) != 0;
                if (is_postgis(member)) {
                    found.opaque = true; // its query may draw on any table
                } else {
                    pending_.push_back(relative ? folder + member : member);
                }
            }
        }
    }

    std::vector<std::string> pending_;
    bool is_mosaic_ = false;
    FolderListings listings_;
};

SourceFiles source_files(const LayerSource& source) {
    start_gdal();
    const ErrorTrap quiet;
    SourceWalk walk;
    walk.add_all(source.all_files());
    return std::move(walk.found);
}

} // namespace

std::string utc_text(std::int64_t seconds) {
    return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(static_cast<std::time_t>(seconds)));
}

Fingerprint fingerprint_of(const LayerSource& source) {
    const SourceFiles found = source_files(source);
    const ErrorTrap quiet;
    Fingerprint fingerprint{.stamps = stamps_of(found.files)};
    std::int64_t newest = 0;
    for (const auto& [name, status] : found.files) {
        fingerprint.files.push_back(name);
        fingerprint.bytes += status.st_size;
        newest = std::max<std::int64_t>(newest, status.st_mtime);
    }
    fingerprint.modified = newest > 0 ? utc_text(newest) : "";

    // Folders are left out, so that a job keeps its fingerprint when it is moved.
    std::string all;
    for (const std::string& name : source.all_files()) {
        all += found.tables.contains(name) ? "" : fmt::format("{}\n", name_of_file(name));
    }
    bool known = !found.opaque;
    bool by_stamps = false;
    TileIndex digests("digests of " + source.key, fingerprint.files);
    auto file = found.files.begin();
    for (std::size_t i = 0; i < found.files.size() && known; ++i, ++file) {
        const auto& [name, status] = *file;
        std::string own;
        if (digests.recall(i).empty() && !VSIIsLocal(name.c_str())) {
            own = remote_stamp(name, status);
            by_stamps = true;
        } else if (fingerprint.bytes > most_hashed && static_cast<std::uint64_t>(status.st_size) > small_file) {
            own = settled_stamp(name, true);
            by_stamps = true;
        } else {
            own = digests.recall(i).empty() ? digest_of_file(name) : std::string(digests.recall(i));
            digests.keep(i, own);
        }
        known = !own.empty();
        all += fmt::format("{} {}\n", name_of_file(name), own);
    }
    digests.save();
    for (const std::string& table : found.tables) {
        all += table_digest(table, source.layer) + "\n";
    }
    if (known) {
        fingerprint.digest = digest_of(all).replace(0, 4, by_stamps ? "stat" : "xxh3");
    }
    return fingerprint;
}

bool has_changed(const LayerSource& source, const Fingerprint& fingerprint) {
    const SourceFiles found = source_files(source);
    const ErrorTrap quiet;
    // A table is read by one query, which sees it at one moment, but that may be later than its fingerprint.
    const bool touched = !found.tables.empty() || stamps_of(found.files) != fingerprint.stamps;
    return touched && fingerprint_of(source).digest != fingerprint.digest;
}

} // namespace sitehazard
