#include "gis/fingerprint.hpp"

#include "gis/gdal_support.hpp"
#include "gis/text_table.hpp"
#include "model/error.hpp"
#include "model/interrupt.hpp"

#include <fmt/chrono.h>
#include <xxhash.h>

#include <set>

namespace sitehazard {
namespace {

constexpr std::uint64_t most_hashed = std::uint64_t{1} << 30U;

void add_files_of(const std::string& path, std::set<std::string>& files) {
    files.insert(path);
    if (is_text_table(path)) {
        return;
    }
    if (const GDALDatasetUniquePtr dataset{
            GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR | GDAL_OF_READONLY)}) {
        const CPLStringList listed(dataset->GetFileList());
        for (int i = 0; i < listed.size(); ++i) {
            files.insert(listed[i]);
        }
    }
}

void hash_contents(const std::string& path, XXH3_state_t* state) {
    const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
    if (!file) {
        throw RunError("{} cannot be read. Check its permissions.", path);
    }
    std::vector<char> buffer(1U << 18U);
    while (const std::size_t size = VSIFReadL(buffer.data(), 1, buffer.size(), file.get())) {
        stop_if_interrupted();
        XXH3_64bits_update(state, buffer.data(), size);
    }
}

} // namespace

std::string utc_text(std::int64_t seconds) {
    return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(static_cast<std::time_t>(seconds)));
}

Fingerprint fingerprint_of(const LayerSource& source) {
    start_gdal();
    const ErrorTrap quiet;
    std::set<std::string> names;
    for (const std::string& path : source.all_files()) {
        stop_if_interrupted();
        add_files_of(path, names);
    }

    Fingerprint print;
    std::string sizes_and_times;
    std::int64_t newest = 0;
    bool local = true;
    for (const std::string& name : names) {
        if (VSIStatBufL stat{}; VSIStatL(name.c_str(), &stat) == 0 && !VSI_ISDIR(stat.st_mode)) {
            print.files.push_back(name);
            print.bytes += stat.st_size;
            newest = std::max<std::int64_t>(newest, stat.st_mtime);
            local = local && VSIIsLocal(name.c_str());
            sizes_and_times += fmt::format("{} {} {} {}\n", name, stat.st_size, stat.st_mtime, stat.st_mtim.tv_nsec);
        }
    }
    if (print.files.empty()) {
        return print; // a service or a database
    }
    print.modified = utc_text(newest);
    if (!local || print.bytes > most_hashed) {
        print.digest = fmt::format("stat:{:016x}", XXH3_64bits(sizes_and_times.data(), sizes_and_times.size()));
        return print;
    }
    const std::unique_ptr<XXH3_state_t, XXH_errorcode (*)(XXH3_state_t*)> state(XXH3_createState(), XXH3_freeState);
    XXH3_64bits_reset(state.get());
    for (const std::string& name : print.files) {
        hash_contents(name, state.get());
    }
    print.digest = fmt::format("xxh3:{:016x}", XXH3_64bits_digest(state.get()));
    return print;
}

} // namespace sitehazard
