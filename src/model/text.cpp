#include "model/text.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace sitehazard {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

bool is_plain(char c) {
    return c > ' ' && c <= '~';
}

} // namespace

std::string_view trim(std::string_view text) {
    static constexpr std::array<std::string_view, 8> blanks{" ",      "\t",     "\r",     "\n",
                                                            "\u00a0", "\u202f", "\u200b", "\ufeff"};
    std::size_t before = 0;
    while (!text.empty() && text.size() != before && !(is_plain(text.front()) && is_plain(text.back()))) {
        before = text.size();
        for (const std::string_view blank : blanks) {
            text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
            text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
        }
    }
    return text;
}

std::string lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return result;
}

std::string name_key(std::string_view name) {
    std::string key = lower(trim(name));
    std::erase_if(key, [](char c) { return c == ' ' || c == '_' || c == '-'; });
    return key;
}

std::string join(std::span<const std::string> items, std::string_view separator) {
    std::string list;
    for (const std::string& item : items) {
        append_item(list, item, separator);
    }
    return list;
}

void append_item(std::string& list, std::string_view item, std::string_view separator) {
    if (!list.empty()) {
        list += separator;
    }
    list += item;
}

std::string quote(std::string_view text) {
    std::size_t keep = std::min<std::size_t>(text.size(), 80);
    while (keep > 0 && keep < text.size() && (text[keep] & 0xC0) == 0x80) {
        --keep; // not in the middle of a UTF-8 character
    }
    std::string shown(text.substr(0, keep));
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return "'" + shown + (keep < text.size() ? "...'" : "'");
}

std::string without_secrets(std::string text) {
    for (const std::string_view mark : {"password=", "pwd=", ";key=", "?key=", "&key=", "token="}) {
        for (std::size_t at = lower(text).find(mark); at != std::string::npos; at = lower(text).find(mark, at)) {
            at += mark.size();
            const bool quoted = at < text.size() && text[at] == '\'';
            const std::size_t end =
                quoted ? text.find('\'', at + 1) : text.find_first_of(mark[0] == 'p' ? " \"" : " \"&/", at);
            text.replace(at, end == std::string::npos ? end : end - at + (quoted ? 1 : 0), "***");
        }
    }
    return text;
}

std::string suggest(std::string_view wrong, std::span<const std::string> names) {
    constexpr std::size_t most_listed = 40;
    const std::string key = name_key(wrong.substr(0, 80));
    const std::string* nearest = nullptr;
    std::size_t least = std::max<std::size_t>(3, key.size() / 2 + 1);
    for (const std::string& name : names) {
        const std::string other = name_key(name);
        const bool part = key.size() > 3 && other.size() > 3 && (other.starts_with(key) || key.starts_with(other));
        const std::size_t distance = std::min(edit_distance(key, other), part ? std::size_t{2} : least);
        if (distance < least && distance < key.size()) {
            least = distance;
            nearest = &name;
        }
    }
    const std::string hint = nearest != nullptr ? "Did you mean " + quote(*nearest) + "? " : "";
    const std::string list = join(names.first(std::min(names.size(), most_listed)));
    return hint + "Choose from: " + (list.empty() ? "(there are none)" : list) +
           (names.size() > most_listed ? " ..." : ".");
}

} // namespace sitehazard
