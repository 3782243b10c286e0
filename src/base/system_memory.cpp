#include "base/system_memory.hpp"

#include "base/text.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <sstream>
#include <utility>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace sitehazard {
namespace {

/// The number that follows a word in a file; with no word, the one that starts it.
std::optional<std::size_t> number_in_file(const std::string& path, std::string_view after = {}) {
    std::ifstream file(path);
    for (std::string word; word != after && file >> word;) {
    }
    std::size_t number = 0;
    return file >> number ? std::optional(number) : std::nullopt;
}

bool lists_memory(const std::string& controllers) {
    return ("," + controllers + ",").find(",memory,") != std::string::npos;
}

/// This process's group in version 2, or in the memory hierarchy of version 1. Empty if it has none.
std::string own_control_group(const std::string& root, bool version_2) {
    std::ifstream file(root + "/proc/self/cgroup");
    for (std::string id, controllers, path;
         std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, path);) {
        if (version_2 ? controllers.empty() : lists_memory(controllers)) {
            return path;
        }
    }
    return {};
}

/// A path as mountinfo writes it, without a closing slash.
std::string mounted_path(std::string path) {
    replace_all(path, "\\040", " ");
    replace_all(path, "\\134", "\\");
    return path == "/" ? "" : path;
}

} // namespace

std::optional<std::size_t> machine_memory(const std::string& root) {
    const std::optional<std::size_t> kilobytes = number_in_file(root + "/proc/meminfo", "MemTotal:");
    return kilobytes ? std::optional(*kilobytes * 1024) : std::nullopt;
}

std::optional<std::size_t> control_group_memory(const std::string& root) {
    constexpr std::size_t unlimited = std::size_t{1} << 60U; // version 1 writes nearly 2^63, and version 2 "max"
    std::size_t least = unlimited;
    const auto heed = [&least](std::optional<std::size_t> limit) { least = std::min(least, limit.value_or(least)); };
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        // ID PARENT DEVICE ROOT MOUNT_POINT OPTIONS [TAGS...] - TYPE SOURCE OPTIONS
        std::istringstream stream(line);
        const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
        const auto dash = std::find(words.begin(), words.end(), "-");
        if (dash - words.begin() < 6 || words.end() - dash < 4) {
            continue;
        }
        const bool version_2 = dash[1] == "cgroup2";
        if (!version_2 && (dash[1] != "cgroup" || !lists_memory(dash[3]))) {
            continue;
        }
        // A container is often shown only its own branch, while its group goes by its whole name.
        const std::string branch = mounted_path(words[3]);
        std::string group = own_control_group(root, version_2);
        if (!group.starts_with('/') || group.starts_with("/..") || !(group + "/").starts_with(branch + "/")) {
            continue;
        }
        group = group.substr(branch.size()) + "/";
        const std::string top = root + mounted_path(words[4]);
        // This counts the groups above those that can be seen.
        heed(number_in_file(top + group + "memory.stat", "hierarchical_memory_limit"));
        while (!group.empty()) {
            group.resize(group.rfind('/'));
            for (const char* name : {"/memory.max", "/memory.limit_in_bytes"}) {
                heed(number_in_file(top + group + name));
            }
        }
    }
    return least < unlimited ? std::optional(least) : std::nullopt;
}

std::optional<std::size_t> resident_memory() {
    // It is asked for a hundred times a second, and opening the file costs far more than reading it.
    static const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    std::array<char, 128> text{};
    const char* const end = text.data() + std::max<ssize_t>(0, pread(file, text.data(), text.size() - 1, 0));
    const char* const second = std::find(std::as_const(text).data(), end, ' ');
    std::size_t pages = 0;
    if (second == end || std::from_chars(second + 1, end, pages).ec != std::errc()) {
        return std::nullopt;
    }
    return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

void return_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

} // namespace sitehazard
