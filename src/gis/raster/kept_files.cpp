#include "gis/raster/kept_files.hpp"

#include "base/cell.hpp"
#include "base/error.hpp"
#include "base/files/file.hpp"
#include "base/version.hpp"
#include "gis/gdal/digest.hpp"
#include "gis/gdal/folder_listing.hpp"
#include "gis/gdal/library.hpp"
#include "gis/raster/reading_rules.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <unordered_map>

namespace sitehazard {
namespace {

std::string kept_path(const std::string& folder, const std::string& subject, std::string_view kind) {
    const std::string digest = digest_of(subject);
    return fmt::format("{}/{}.{}", folder, digest.substr(digest.find(':') + 1), kind);
}

/// The first line of a kept file. Its contents follow.
std::string kept_heading(const std::string& origin, std::string_view contents) {
    return fmt::format("sitehazard block {} {} {} {}\n", format_version, program_version(), digest_of(origin),
                       digest_of(contents));
}

/// Empty if there is none that can be trusted.
std::string read_kept(const std::string& path, const std::string& origin) {
    const File file(path, O_RDONLY);
    std::string bytes;
    if (!file.is_open() || !file.read({0, file.size()}, bytes)) {
        return {};
    }
    const std::size_t start = bytes.find('\n') + 1;
    return bytes.starts_with(kept_heading(origin, std::string_view(bytes).substr(start))) ? bytes.substr(start) : "";
}

void write_kept(const std::string& path, const std::string& origin, std::string_view contents) {
    if (!is_keeping_blocks()) {
        return;
    }
    std::error_code ignored;
    std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
    const std::string bytes = kept_heading(origin, contents).append(contents);
    try {
        write_atomically(
            path, [&](const std::string& temporary) { write_file(temporary, bytes, path); }, Durability::unsynced);
    } catch (const RunError&) { // NOLINT(bugprone-empty-catch): the next run makes it again
    }
}

/// By the XDG Base Directory Specification. Empty if the user has none.
std::string users_cache_folder() {
    for (const auto& [variable, within] : {std::pair{"XDG_CACHE_HOME", ""}, {"HOME", "/.cache"}}) {
        if (const char* folder = std::getenv(variable); folder != nullptr && folder[0] == '/') {
            return fmt::format("{}{}/sitehazard", folder, within);
        }
    }
    return {};
}

void remove_old_indexes(const std::filesystem::path& folder) {
    namespace fs = std::filesystem;
    const auto oldest = fs::file_time_type::clock::now() - std::chrono::days(90);
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
        if (std::error_code gone; entry->path().extension() == ".tiles" && entry->last_write_time(gone) < oldest) {
            fs::remove(entry->path(), gone);
        }
    }
}

std::string settled_stamps(const std::string& path, const std::vector<std::string>& family) {
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    std::string stamps;
    for (const std::string& name : family) {
        const std::string stamp = settled_stamp(folder + name);
        if (stamp.empty()) {
            return {};
        }
        stamps.append(name).append(" ").append(stamp).append("\n");
    }
    return stamps;
}

} // namespace

KeptBlock kept_block(const std::string& folder, const std::string& place, const std::string& origin,
                     const Window& window, const std::function<KeptBlock()>& make) {
    const std::string path = kept_path(folder, place, "block");
    const std::size_t size = window.size() * sizeof(float);
    if (const std::string kept = read_kept(path, origin); kept.size() == size + 1) {
        KeptBlock block{{window, no_cell}, static_cast<std::uint8_t>(kept.back())};
        std::memcpy(block.grid.cells.data(), kept.data(), size);
        return block;
    }
    KeptBlock block = make();
    std::string contents(reinterpret_cast<const char*>(block.grid.cells.data()), size);
    put(contents, block.findings);
    write_kept(path, origin, contents);
    return block;
}

TileIndex::TileIndex(std::string subject, const std::vector<std::string>& files)
    : subject_(std::move(subject)), files_(&files), entries_(files.size()) {
    constexpr std::size_t worth_keeping = 100;
    if (files.size() < worth_keeping) {
        return;
    }
    FolderListings listings;
    for (std::size_t i = 0; i < files.size(); ++i) {
        entries_[i].family = listings.family_of(files[i]).value_or(std::vector<std::string>{});
        entries_[i].stamps = settled_stamps(files[i], entries_[i].family);
    }
    const std::string folder = users_cache_folder();
    if (folder.empty()) {
        return;
    }
    subject_ += "\n" + files.front();
    path_ = kept_path(folder, subject_, "tiles");
    const std::string kept = read_kept(path_, subject_ + library_versions());
    std::unordered_map<std::string_view, std::pair<std::string_view, std::string_view>> by_file(files.size());
    for (ByteReader reader(kept); !reader.done();) {
        auto& [stamps, fact] = by_file[reader.text()];
        stamps = reader.text();
        fact = reader.text();
    }
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (const auto found = by_file.find(files[i]);
            found != by_file.end() && found->second.first == entries_[i].stamps) {
            entries_[i].fact = found->second.second;
        }
    }
}

void TileIndex::keep(std::size_t file, std::string fact) {
    if (Entry& entry = entries_[file]; !entry.stamps.empty() && entry.fact != fact) {
        entry.fact = std::move(fact);
        entry.is_new = true;
    }
}

void TileIndex::save() const {
    if (path_.empty() || !is_keeping_blocks() ||
        std::none_of(entries_.begin(), entries_.end(), [](const Entry& entry) { return entry.is_new; })) {
        return;
    }
    std::string contents;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        if (!entries_[i].fact.empty()) {
            put_text(contents, (*files_)[i]);
            put_text(contents, entries_[i].stamps);
            put_text(contents, entries_[i].fact);
        }
    }
    write_kept(path_, subject_ + library_versions(), contents);
    remove_old_indexes(std::filesystem::path(path_).parent_path());
}

} // namespace sitehazard
