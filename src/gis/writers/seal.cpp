#include "gis/writers/seal.hpp"

#include "base/files/file.hpp"
#include "gis/gdal/digest.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <filesystem>

namespace sitehazard {
namespace {

constexpr std::size_t seal_digits = 8;

} // namespace

std::string short_digest(std::string_view text) {
    const std::string digest = digest_of(text);
    return digest.substr(digest.size() - seal_digits);
}

std::string sealed(std::string text) {
    const std::string digest = short_digest(text);
    text.insert(text.rfind(seal_words) + seal_words.size(), digest);
    return text;
}

std::string sealed_xml(const std::string& document) {
    return sealed(fmt::format("{}<!-- {} -->\n", document, seal_words));
}

bool is_sealed(std::string text) {
    const std::size_t start = text.rfind(seal_words);
    if (start == std::string::npos) {
        return false;
    }
    const std::string digest = text.substr(start + seal_words.size(), seal_digits);
    return short_digest(text.erase(start + seal_words.size(), seal_digits)) == digest;
}

bool is_ours_to_replace(const std::string& path) {
    namespace fs = std::filesystem;
    if (std::error_code ignored; !fs::is_regular_file(path, ignored)) {
        return !fs::exists(fs::symlink_status(path, ignored));
    }
    constexpr std::uint64_t largest = 4 << 20;
    const File file(path, O_RDONLY);
    std::string text;
    return file.size() < largest && file.read({0, file.size()}, text) && is_sealed(text);
}

} // namespace sitehazard
