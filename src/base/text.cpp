#include "base/text.hpp"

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

/// The length of the value at the start of a text: libpq's, in quotes or with backslashes, ODBC's in braces, or a part
/// of an address.
std::size_t secret_size(std::string_view text, std::string_view ends) {
    const bool quoted = text.find_first_of("'\"{") == 0;
    if (quoted) {
        ends = text.front() == '{' ? "}" : text.substr(0, 1);
    }
    std::size_t size = quoted ? 1 : 0;
    while (size < text.size() && ends.find(text[size]) == std::string_view::npos) {
        size += text[size] == '\\' ? 2 : 1;
    }
    return std::min(size + (quoted ? 1 : 0), text.size());
}

/// Where the password lies in what follows the scheme of an address: "user:password@host". People leave '@', '/' and
/// spaces in one unescaped.
std::pair<std::size_t, std::size_t> password_in(std::string_view address, bool is_database) {
    constexpr std::size_t longest_address = 2000;
    const std::string_view line = address.substr(0, std::min(address.find('\n'), longest_address));
    const std::string_view word = line.substr(0, line.find_first_of(is_database ? " " : " /"));
    const std::size_t colon = word.find(':');
    if (colon == std::string_view::npos) {
        return {};
    }
    std::size_t host = word.rfind('@');
    const std::string_view port = line.substr(colon + 1, line.find_first_of(" /?#,.:')\"", colon + 1) - colon - 1);
    if (host == std::string_view::npos && !word.starts_with('[') && !std::all_of(port.begin(), port.end(), is_digit)) {
        host = line.substr(0, line.find(' ', line.find('@'))).rfind('@');
    }
    return host != std::string_view::npos && colon < host ? std::pair(colon + 1, host) : std::pair(colon, colon);
}

/// Where a secret begins and ends, if one is announced at `at`. `keys` is the text in lower case.
std::pair<std::size_t, std::size_t> secret_at(std::string_view keys, std::size_t at) {
    const std::string_view rest = keys.substr(at);
    if (rest.starts_with(":/")) { // one that was taken for a path may have lost a slash
        constexpr std::size_t longest_scheme = 24;
        std::string_view scheme = keys.substr(at - std::min(at, longest_scheme), std::min(at, longest_scheme));
        scheme.remove_prefix(scheme.find_last_of(" /:") + 1);
        const bool is_database = scheme.find("postg") != std::string_view::npos;
        const std::size_t start = at + (rest.starts_with("://") ? 3 : 2);
        const auto [from, to] = password_in(is_database || start == at + 3 ? keys.substr(start) : "", is_database);
        return {start + from, start + to};
    }
    if (rest.starts_with("oci:") || rest.starts_with("odbc:")) { // GDAL's user/password@database
        const std::string_view word = rest.substr(0, rest.find_first_of(" \n"));
        if (const std::size_t slash = word.find('/'), host = word.rfind('@');
            host != std::string_view::npos && slash < host) {
            return {at + slash + 1, at + host};
        }
    }
    for (const std::string_view mark : {"password", "passwd", "pwd", ";key", "?key", "&key", "api_key", "api-key",
                                        "apikey", "token", "secret", "?sig", "&sig", "signature"}) {
        if (!rest.starts_with(mark)) {
            continue;
        }
        const std::size_t equals = keys.find_first_not_of(' ', at + mark.size());
        if (equals != std::string_view::npos && keys[equals] == '=') {
            const std::size_t start = std::min(keys.find_first_not_of(' ', equals + 1), keys.size());
            return {start, start + secret_size(keys.substr(start), mark[0] == 'p' ? " \n" : " \n\"&/")};
        }
    }
    return {at, at};
}

/// At most 80 bytes of a text, on one line.
std::string shortened(std::string_view text) {
    std::string shown(first_bytes(text, 80));
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return shown.size() < text.size() ? shown + "..." : shown;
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
    if (std::any_of(key.begin(), key.end(), [](unsigned char c) { return c > '~'; })) {
        using Swap = std::pair<std::string_view, std::string_view>;
        for (const auto& [from, to] : {Swap{"\u00a0", ""},
                                       {"\u0304", ""},
                                       {"\u0101", "a"},
                                       {"\u0113", "e"},
                                       {"\u012b", "i"},
                                       {"\u014d", "o"},
                                       {"\u016b", "u"},
                                       {"\u0100", "a"},
                                       {"\u0112", "e"},
                                       {"\u012a", "i"},
                                       {"\u014c", "o"},
                                       {"\u016a", "u"}}) {
            replace_all(key, from, to);
        }
    }
    std::erase_if(key, [](unsigned char c) { return c <= ' ' || c == '_' || c == '-'; });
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
    constexpr std::size_t searched = 4000; // a password must be starred before the cut hides what marks its end
    return "'" + shortened(without_secrets(std::string(text.substr(0, searched)))) + "'";
}

std::string without_secrets(std::string text) {
    if (text.find('=') == std::string::npos && text.find('@') == std::string::npos) {
        return text; // every secret comes with one of them, and a mosaic has thousands of paths
    }
    const std::string keys = lower(text);
    std::string shown;
    std::size_t done = 0;
    for (std::size_t at = 0; at < keys.size(); at = std::max(at + 1, done)) {
        if (const auto [start, end] = secret_at(keys, at); end > start) {
            shown.append(text, done, start - done).append("***");
            done = end;
        }
    }
    if (done > 0) {
        text = shown.append(text, done);
    }
    return text;
}

std::string suggest(std::string_view wrong, std::span<const std::string> names) {
    constexpr std::size_t most_listed = 40;
    const std::string key = name_key(wrong.substr(0, 80));
    const std::string* nearest = nullptr;
    std::size_t least = std::max<std::size_t>(3, key.size() / 2 + 1);
    for (const std::string& name : names) {
        const std::string other = name_key(std::string_view(name).substr(0, 80));
        const bool part = key.size() > 3 && other.size() > 3 && (other.starts_with(key) || key.starts_with(other));
        const std::size_t distance = std::min(edit_distance(key, other), part ? std::size_t{2} : least);
        if (distance < least && distance < key.size()) {
            least = distance;
            nearest = &name;
        }
    }
    const std::string hint = nearest != nullptr ? "Did you mean " + quote(*nearest) + "? " : "";
    std::string list;
    for (const std::string& name : names.first(std::min(names.size(), most_listed))) {
        append_item(list, shortened(name), ", ");
    }
    return hint + "Choose from: " + (list.empty() ? "(there are none)" : list) +
           (names.size() > most_listed ? " ..." : ".");
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    if (done > 0) {
        text = result.append(text, done);
    }
}

std::string plain_signs(std::string_view text) {
    using Swap = std::pair<std::string_view, std::string_view>;
    static constexpr std::array swaps{Swap{"\u2212", "-"},  Swap{"\u2013", "-"},  Swap{"\u2010", "-"},
                                      Swap{"\u2011", "-"},  Swap{"\u00a0", " "},  Swap{"\u202f", " "},
                                      Swap{"\u2009", " "},  Swap{"\u2019", "'"},  Swap{"\u2018", "'"},
                                      Swap{"\u2032", "'"},  Swap{"\u00b4", "'"},  Swap{"\u201d", "\""},
                                      Swap{"\u201c", "\""}, Swap{"\u2033", "\""}, Swap{"\u00c2\u00b0", "^"},
                                      Swap{"\u00b0", "^"},  Swap{"\u00ba", "^"},  Swap{"\u02da", "^"}};
    std::string plain(text);
    if (std::any_of(text.begin(), text.end(), [](unsigned char c) { return c > '~'; })) {
        for (const auto& [from, to] : swaps) {
            replace_all(plain, from, to);
        }
        // U+FF01 to U+FF3F are the full-width forms of '!' to '_'.
        for (std::size_t at = 0; (at = plain.find("\xEF\xBC", at)) != std::string::npos && at + 2 < plain.size();) {
            plain.replace(at, 3, 1, static_cast<char>((plain[at + 2] & 0x3F) + ' '));
        }
    }
    return lower(plain);
}

std::string_view first_bytes(std::string_view text, std::size_t most) {
    while (most > 0 && most < text.size() && (text[most] & 0xC0) == 0x80) {
        --most;
    }
    return text.substr(0, most);
}

std::string sql_name(std::string_view name) {
    std::string text = "\"";
    for (const char c : name) {
        text.append(c == '"' ? 2 : 1, c);
    }
    return text + '"';
}

bool is_postgis(std::string_view path) {
    return lower(path.substr(0, 3)) == "pg:" || path.starts_with("postgresql://") || path.starts_with("postgres://");
}

bool is_web_address(std::string_view path) {
    const std::string start = lower(path.substr(0, 8));
    return start == "https://" || start.starts_with("http://");
}

std::string name_of_file(const std::string& path) {
    return path.substr(path.rfind('/') + 1);
}

std::string ending_of(const std::string& path) {
    const std::string name = name_of_file(path);
    return lower(name.substr(std::min(name.rfind('.'), name.size())));
}

std::string shown_name(const std::string& path) {
    return is_postgis(path) ? without_secrets(path) : name_of_file(without_secrets(path));
}

} // namespace sitehazard
