#include "gis/gdal/digest.hpp"

#include "base/cancellation.hpp"
#include "gis/gdal/support.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <chrono>
#include <thread>

namespace sitehazard {
namespace {

std::string stamp_text(const VSIStatBufL& status) {
    return fmt::format("{} {} {}.{} {}.{}", status.st_size, status.st_ino, status.st_mtim.tv_sec,
                       status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

} // namespace

std::string file_stamp(const std::string& path) {
    VSIStatBufL status{};
    return VSIStatL(path.c_str(), &status) != 0 || VSI_ISDIR(status.st_mode) ? "" : stamp_text(status);
}

std::string settled_stamp(const std::string& path, bool wait) {
    using namespace std::chrono;
    VSIStatBufL status{};
    if (VSIStatL(path.c_str(), &status) != 0 || VSI_ISDIR(status.st_mode)) {
        return {};
    }
    const milliseconds tick(status.st_ctim.tv_nsec == 0 ? 2000 : 20);
    const nanoseconds age =
        system_clock::now().time_since_epoch() - seconds(status.st_ctim.tv_sec) - nanoseconds(status.st_ctim.tv_nsec);
    if (age < -tick || age >= tick) {
        return stamp_text(status);
    }
    if (!wait) {
        return {};
    }
    std::this_thread::sleep_for(tick - age);
    return file_stamp(path);
}

std::string digest_of(std::string_view bytes) {
    return fmt::format("xxh3:{:016x}", XXH3_64bits(bytes.data(), bytes.size()));
}

std::string digest_of_file(const std::string& path) {
    const VsiFile file = open_vsi(path);
    if (!file) {
        return {};
    }
    const std::unique_ptr<XXH3_state_t, XXH_errorcode (*)(XXH3_state_t*)> state(XXH3_createState(), XXH3_freeState);
    XXH3_64bits_reset(state.get());
    std::vector<char> buffer(1U << 17U);
    while (const std::size_t size = VSIFReadL(buffer.data(), 1, buffer.size(), file.get())) {
        stop_if_interrupted();
        XXH3_64bits_update(state.get(), buffer.data(), size);
    }
    return VSIFEofL(file.get()) != 0 ? fmt::format("xxh3:{:016x}", XXH3_64bits_digest(state.get())) : "";
}

} // namespace sitehazard
