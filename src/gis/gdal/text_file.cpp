#include "gis/gdal/text_file.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/files/mapped_scratch.hpp"
#include "base/memory_budget.hpp"
#include "gis/gdal/support.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <optional>

namespace sitehazard {
namespace {

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding), iconv_close);
    std::string text(3 * bytes.size(), '\0');
    char* from = bytes.data();
    char* to = text.data();
    std::size_t from_left = bytes.size();
    std::size_t to_left = text.size();
    iconv(converter.get(), &from, &from_left, &to, &to_left);
    text.resize(text.size() - to_left);
    return from_left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// UTF-16 shows in its mark, or in the zero byte beside each Latin letter.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) {
        return "UTF-32LE";
    }
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != '\0' && bytes[1] == '\0')) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == '\0' && bytes[1] != '\0')) {
        return "UTF-16BE";
    }
    return nullptr;
}

void drop_order_mark(std::string& text) {
    constexpr std::string_view mark = "\ufeff";
    text.erase(0, text.starts_with(mark) ? mark.size() : 0);
}

/// That of old DOS programs.
void drop_end_mark(std::string& text) {
    if (text.ends_with('\x1A')) {
        text.pop_back();
    }
}

/// Not read_file(), since a table may lie inside an archive, where only GDAL can reach it.
std::string read_bytes(const std::string& path, std::size_t most_bytes) {
    VSIStatBufL stat{};
    errno = 0;
    const VsiFile file = open_vsi(path);
    if (!file || VSIStatL(path.c_str(), &stat) != 0 || VSI_ISDIR(stat.st_mode)) {
        throw RunError("{} cannot be read ({}). Check the path and its permissions.", path,
                       std::strerror(file ? EISDIR : errno));
    }
    if (static_cast<std::size_t>(stat.st_size) > most_bytes) {
        throw RunError("{} is larger than the limit of {} MB for such a file. Check that it is the right one.", path,
                       most_bytes >> 20U);
    }
    std::string bytes(stat.st_size, '\0');
    if (VSIFReadL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
        throw RunError("{} cannot be read to its end. Copy or download it again.", path);
    }
    return bytes;
}

bool is_utf8(std::string_view text) {
    return CPLIsUTF8(text.data(), static_cast<int>(text.size())) != 0;
}

/// Line by line, since files that were joined or edited on two systems hold both encodings.
std::string from_mixed_lines(std::string_view bytes) {
    std::string text;
    for (std::size_t start = 0; start < bytes.size();) {
        const auto end =
            std::find_if(bytes.begin() + start, bytes.end(), [](char c) { return c == '\n' || c == '\r'; });
        const std::string_view line = bytes.substr(start, end - bytes.begin() - start + 1);
        if (is_utf8(line)) {
            text += line;
        } else {
            text += from_windows_1252(line);
        }
        start += line.size();
    }
    return text;
}

} // namespace

std::string from_windows_1252(std::string_view text) {
    // Five bytes mean nothing in Windows-1252. Latin-1 takes every byte.
    std::optional<std::string> converted = to_utf8(std::string(text), "CP1252");
    return converted ? *converted : to_utf8(std::string(text), "ISO-8859-1").value_or("");
}

std::string as_utf8(const char* text) {
    return CPLIsUTF8(text, -1) != 0 ? text : from_windows_1252(text);
}

std::string read_text_file(const std::string& path, std::size_t most_bytes, bool* guessed) {
    std::string text = read_bytes(path, most_bytes);
    if (text.starts_with("PK\3\4") || text.starts_with("\xD0\xCF\x11\xE0")) {
        throw RunError("{} is a workbook or an archive, and not text. Give it its proper ending, such as .xlsx.", path);
    }
    if (const char* encoding = wide_encoding(text)) {
        std::optional<std::string> converted = to_utf8(std::move(text), encoding);
        if (!converted) {
            throw RunError("{} is not whole text in {}. Save it again as text in UTF-8.", path, encoding);
        }
        text = std::move(*converted);
    }
    drop_order_mark(text);
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
        throw RunError("{} is not a whole text file: line {} holds a NUL character. Save it again as text in UTF-8.",
                       path, std::count(text.data(), text.data() + zero, '\n') + 1);
    }
    if (!is_utf8(text)) {
        text = from_mixed_lines(text);
        if (guessed != nullptr) {
            *guessed = true;
        }
    }
    drop_end_mark(text);
    return text;
}

std::unique_ptr<MappedScratch> copy_large_text_file(const std::string& path, std::size_t most_bytes, bool& guessed) {
    VSIStatBufL stat{};
    const std::size_t size = VSIStatL(path.c_str(), &stat) == 0 ? stat.st_size : 0;
    if (size <= memory_for(MemoryUse::records) / 2 || size > most_bytes) {
        return nullptr;
    }
    const VsiFile file = open_vsi(path);
    std::unique_ptr<MappedScratch> copy;
    try {
        copy = std::make_unique<MappedScratch>("");
    } catch (const RunError&) { // with no folder for working files, it is held in memory
        return nullptr;
    }
    std::string unfinished;
    std::string piece;
    for (std::size_t done = 0; done < size;) {
        stop_if_interrupted();
        const bool is_first = done == 0;
        piece.resize(std::min(megabyte, size - done));
        done += piece.size();
        // Workbooks and archives hold NULs too. What is wrong is left for read_text_file() to say.
        if (!file || VSIFReadL(piece.data(), 1, piece.size(), file.get()) != piece.size() ||
            piece.find('\0') != std::string::npos || (is_first && wide_encoding(piece) != nullptr)) {
            return nullptr;
        }
        if (is_first) {
            drop_order_mark(piece);
        }
        if (done == size) {
            drop_end_mark(piece);
        }
        const std::size_t whole_lines = done == size ? piece.size() : piece.find_last_of("\r\n") + 1;
        if (whole_lines > 0 || done == size) {
            unfinished.append(piece, 0, whole_lines);
            const bool is_mixed = !is_utf8(unfinished);
            copy->append(is_mixed ? from_mixed_lines(unfinished) : unfinished);
            guessed = guessed || is_mixed;
            unfinished.clear();
        }
        unfinished.append(piece, whole_lines);
    }
    copy->map();
    return copy;
}

} // namespace sitehazard
