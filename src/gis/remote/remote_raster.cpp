#include "gis/remote/remote_raster.hpp"

#include "base/error.hpp"
#include "gis/crs/identify.hpp"
#include "gis/gdal/support.hpp"
#include "gis/raster/raster_file.hpp"

#include <array>
#include <exception>
#include <map>
#include <mutex>

namespace sitehazard {
namespace {

/// A file on a web server, read in chunks as GDAL asks for its bytes.
class RemoteFile {
public:
    RemoteFile(Http& http, std::string url);

    /// Null if it is not a GeoTIFF. The dataset must not outlive this.
    GDALDatasetUniquePtr open_geotiff();

    /// Gives the number of bytes read. A failure gives 0, and is kept for rethrow_failure().
    std::size_t read(std::uint64_t offset, char* into, std::size_t count) noexcept;
    void rethrow_failure() const;

    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] const std::string& version() const { return version_; }

private:
    void load(std::uint64_t first_chunk, std::uint64_t last_chunk);

    Http* http_;
    std::string url_;
    std::uint64_t size_ = 0;
    std::string version_;
    std::map<std::uint64_t, std::string> chunks_;
    std::exception_ptr failure_;
};

constexpr std::uint64_t remote_chunk = 32 << 10;
constexpr std::string_view remote_name = "remote.tif";

/// The file that this thread is handing to GDAL. No other name exists, so GDAL's search for side files costs nothing.
thread_local RemoteFile* remote_being_opened = nullptr;

struct RemoteCursor {
    RemoteFile* file;
    std::uint64_t at = 0;

    static RemoteCursor& of(void* handle) { return *static_cast<RemoteCursor*>(handle); }
};

void install_remote_files() {
    VSIFilesystemPluginCallbacksStruct* calls = VSIAllocFilesystemPluginCallbacksStruct();
    calls->stat = [](void*, const char*, VSIStatBufL*, int) { return -1; };
    calls->open = [](void*, const char* name, const char*) -> void* {
        return remote_being_opened != nullptr && name == remote_name ? new RemoteCursor{remote_being_opened} : nullptr;
    };
    calls->close = [](void* handle) {
        delete &RemoteCursor::of(handle);
        return 0;
    };
    calls->tell = [](void* handle) -> vsi_l_offset { return RemoteCursor::of(handle).at; };
    calls->eof = [](void* handle) {
        return RemoteCursor::of(handle).at >= RemoteCursor::of(handle).file->size() ? 1 : 0;
    };
    calls->seek = [](void* handle, vsi_l_offset offset, int whence) {
        RemoteCursor& cursor = RemoteCursor::of(handle);
        cursor.at = offset + (whence == SEEK_END ? cursor.file->size() : 0) + (whence == SEEK_CUR ? cursor.at : 0);
        return 0;
    };
    calls->read = [](void* handle, void* into, std::size_t size, std::size_t count) {
        RemoteCursor& cursor = RemoteCursor::of(handle);
        const std::size_t got = cursor.file->read(cursor.at, static_cast<char*>(into), size * count);
        cursor.at += got;
        return size == 0 ? 0 : got / size;
    };
    VSIInstallPluginHandler("/vsisitehazard/", calls);
    VSIFreeFilesystemPluginCallbacksStruct(calls);
}

RemoteFile::RemoteFile(Http& http, std::string url) : http_(&http), url_(std::move(url)) {
    load(0, 0);
}

GDALDatasetUniquePtr RemoteFile::open_geotiff() {
    static std::once_flag once;
    start_gdal();
    std::call_once(once, install_remote_files);
    const std::array<const char*, 2> drivers{"GTiff", nullptr};
    const std::array<const char*, 2> siblings{remote_name.data(), nullptr};
    remote_being_opened = this;
    GDALDatasetUniquePtr dataset(GDALDataset::Open(fmt::format("/vsisitehazard/{}", remote_name).c_str(),
                                                   GDAL_OF_RASTER | GDAL_OF_READONLY, drivers.data(), nullptr,
                                                   siblings.data()));
    remote_being_opened = nullptr;
    rethrow_failure();
    return dataset;
}

void RemoteFile::load(std::uint64_t first_chunk, std::uint64_t last_chunk) {
    const FilePart part =
        http_->get_part(url_, first_chunk * remote_chunk, (last_chunk - first_chunk + 1) * remote_chunk);
    if (size_ != 0 && (part.file_size != size_ || part.version != version_)) {
        throw RunError("{} changed while it was being read.", http_->shown(url_));
    }
    size_ = part.file_size;
    version_ = part.version;
    for (std::uint64_t at = 0; at < part.bytes.size(); at += remote_chunk) {
        chunks_[first_chunk + at / remote_chunk] = part.bytes.substr(at, remote_chunk);
    }
}

std::size_t RemoteFile::read(std::uint64_t offset, char* into, std::size_t count) noexcept {
    constexpr std::size_t most_chunks = 2048;
    if (failure_ || offset >= size_ || count == 0) {
        return 0;
    }
    try {
        if (chunks_.size() > most_chunks) {
            chunks_.clear();
        }
        const std::uint64_t end = std::min(size_, offset + count);
        for (std::uint64_t at = offset; at < end;) {
            if (!chunks_.contains(at / remote_chunk)) {
                load(at / remote_chunk, (end - 1) / remote_chunk);
            }
            at += chunks_.at(at / remote_chunk).copy(into + (at - offset), end - at, at % remote_chunk);
        }
        return end - offset;
    } catch (...) {
        failure_ = std::current_exception();
        return 0;
    }
}

void RemoteFile::rethrow_failure() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

} // namespace

struct RemoteRaster::Impl {
    RemoteFile file;
    std::string name;
    GDALDatasetUniquePtr dataset;
    GDALRasterBand* full = nullptr;
    GDALRasterBand* level = nullptr; // the overview that is read
    Affine to_crs;
    ProjectionPtr projection;

    /// A failed request is the cause, whatever GDAL made of it.
    void check(const ErrorTrap& trap, bool succeeded) const {
        file.rethrow_failure();
        if (trap.failed() || !succeeded) {
            throw RunError("{} is not a sound GeoTIFF ({}).", name, trap.reason());
        }
    }
};

RemoteRaster::RemoteRaster(Http& http, const std::string& url, double cell, const std::string& crs)
    : impl_(std::make_unique<Impl>(Impl{RemoteFile(http, url), http.shown(url)})) {
    Impl& self = *impl_;
    const ErrorTrap trap;
    self.dataset = self.file.open_geotiff();
    self.check(trap, self.dataset && self.dataset->GetRasterCount() > 0);
    const Affine whole = geotransform_of(self.dataset.get()).value_or(Affine{.origin = no_point});
    self.check(trap, is_finite(whole.origin));
    self.level = self.full = self.dataset->GetRasterBand(1);
    for (int i = 0; cell > 0 && i < self.full->GetOverviewCount(); ++i) {
        GDALRasterBand* overview = self.full->GetOverview(i);
        if (overview->GetXSize() < self.level->GetXSize() &&
            std::abs(whole.x_axis.x) * self.full->GetXSize() / overview->GetXSize() <= 1.01 * cell) {
            self.level = overview;
        }
    }
    self.to_crs = {whole.origin, whole.x_axis * (static_cast<double>(self.full->GetXSize()) / self.level->GetXSize()),
                   whole.y_axis * (static_cast<double>(self.full->GetYSize()) / self.level->GetYSize())};
    const OGRSpatialReference* own = self.dataset->GetSpatialRef();
    self.check(trap, true);
    self.projection = own != nullptr && is_real_crs(own) ? Projection::of(*own) : Projection::of(crs);
}

RemoteRaster::~RemoteRaster() = default;

std::string RemoteRaster::version() const {
    return fmt::format("{} {} {}", impl_->file.size(), impl_->level->GetXSize(), impl_->file.version());
}

std::vector<Window> RemoteRaster::tiles(const Box& area) const {
    constexpr int side = 2048;
    const Box own = impl_->projection->from_lonlat(area);
    const Affine to_cell = impl_->to_crs.inverse();
    const Window wanted = own.empty() ? Window{}
                                      : window_round(bounds(std::array{to_cell(own.min), to_cell(own.max)}))
                                            .grown(1)
                                            .clipped({0, 0, impl_->level->GetXSize(), impl_->level->GetYSize()});
    std::vector<Window> all;
    for (int row = wanted.row / side * side; !wanted.empty() && row < wanted.row + wanted.height; row += side) {
        for (int col = wanted.col / side * side; col < wanted.col + wanted.width; col += side) {
            all.push_back(wanted.clipped({col, row, side, side}));
        }
    }
    return all;
}

FetchedGrid RemoteRaster::read(const Window& window) const {
    const Impl& self = *impl_;
    const Window tile = window.clipped({0, 0, self.level->GetXSize(), self.level->GetYSize()});
    Grid<float> grid(tile, no_cell);
    const ErrorTrap trap;
    self.check(trap, read_values(*self.full, *self.level, grid));
    return {std::move(grid), self.to_crs, self.projection, self.full->GetRasterDataType() == GDT_Byte};
}

} // namespace sitehazard
