#include "sites/search/address_words.hpp"

#include "base/table.hpp"
#include "base/text.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <sstream>
#include <unordered_map>
#include <utility>

namespace sitehazard {
namespace {

struct AddressWordRow {
    std::string kind;
    std::string word;
    std::vector<std::string> also;
};

std::vector<AddressWordRow> address_word_rows() {
    std::vector<AddressWordRow> rows;
    for (const TableRow& row : parse_table(embedded_file("report/address_words.csv"))) {
        rows.push_back({row.text("kind"), row.text("word")});
        std::istringstream others(row.text("also"));
        for (std::string other; others >> other;) {
            rows.back().also.push_back(other);
        }
    }
    return rows;
}

struct AddressWordTable {
    std::unordered_map<std::string, std::string> letters;
    std::unordered_map<std::string, WordSense> senses;

    AddressWordTable() {
        for (const AddressWordRow& row : address_word_rows()) {
            if (row.kind != "letter" && row.kind != "silent") {
                add_word(row);
                continue;
            }
            for (const std::string& other : row.also) {
                letters[other] = row.word;
            }
        }
    }

    void add_word(const AddressWordRow& row) {
        std::vector<std::string> spellings = row.also;
        spellings.push_back(row.word);
        for (const std::string& spelling : spellings) {
            WordSense& sense = senses[spelling];
            if (row.kind == "type") {
                sense.kind = AddressWord::street_type;
            } else if (row.kind != "word") {
                sense.kind = row.kind == "unit" ? AddressWord::unit : AddressWord::direction;
            }
            if (spelling != row.word) {
                sense.in_full.push_back(row.word);
            }
            std::copy_if(spellings.begin(), spellings.end(), std::back_inserter(sense.alike),
                         [&spelling](const std::string& other) { return other != spelling; });
        }
    }
};

const AddressWordTable& address_word_table() {
    static const AddressWordTable table;
    return table;
}

/// What one character is read as.
std::string_view folded_character(std::string_view character) {
    const auto& letters = address_word_table().letters;
    if (const auto found = letters.find(std::string(character)); found != letters.end()) {
        return found->second;
    }
    const auto within = [character](std::string_view low, std::string_view high) {
        return character >= low && character <= high;
    };
    if (within("\u0300", "\u036f")) { // accents that follow their letter
        return "";
    }
    return within("\u0080", "\u00bf") || within("\u2000", "\u206f") || character == "\ufeff" ? " " : character;
}

std::string folded_address(std::string_view text) {
    std::string folded;
    for (std::size_t i = 0, size = 1; i < text.size(); i += size) {
        for (size = 1; i + size < text.size() && (static_cast<unsigned char>(text[i + size]) & 0xC0U) == 0x80U;) {
            ++size;
        }
        const std::string_view character = text.substr(i, size);
        const bool is_plain = is_letter(text[i]) || is_digit(text[i]) || text[i] == ' ';
        folded += is_plain ? character : folded_character(character);
    }
    return lower(folded);
}

struct AddressToken {
    std::string text;
    char before = ' '; ///< '/' or '-' if one stands between it and the last
};

std::size_t leading_digits(std::string_view text) {
    return std::min(text.find_first_not_of("0123456789"), text.size());
}

std::vector<AddressToken> address_tokens(std::string_view text) {
    std::vector<AddressToken> tokens;
    AddressToken next;
    for (const char c : folded_address(text) + " ") {
        if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80) {
            next.text += c;
            continue;
        }
        // "12Main" has lost its space.
        const std::size_t digits = leading_digits(next.text);
        if (digits > 0 && next.text.size() >= digits + 3 &&
            std::all_of(next.text.begin() + static_cast<std::ptrdiff_t>(digits), next.text.end(), is_letter)) {
            tokens.push_back({next.text.substr(0, digits), next.before});
            next = {next.text.substr(digits)};
        }
        if (!next.text.empty()) {
            tokens.push_back(std::exchange(next, {}));
        }
        next.before = c == '/' || c == '-' ? c : next.before;
    }
    return tokens;
}

/// "12", "12a" or "g15", but not "2nd".
bool is_numbering(std::string_view token) {
    constexpr std::array ordinals{"st", "nd", "rd", "th"};
    const std::string_view rest = token.substr(leading_digits(token));
    return std::any_of(token.begin(), token.end(), is_digit) &&
           std::find(ordinals.begin(), ordinals.end(), rest) == ordinals.end();
}

bool is_street_number(std::string_view token) {
    constexpr std::size_t most_digits = 9;
    return is_numbering(token) && leading_digits(token) > 0 && leading_digits(token) <= most_digits;
}

bool is_one_letter(std::string_view token) {
    return token.size() == 1 && is_letter(token.front());
}

void add_unit(ParsedAddress& address, std::string_view token) {
    while (token.size() > 1 && (token.front() == 'u' || token.front() == '0') && is_digit(token[1])) {
        token.remove_prefix(1);
    }
    append_item(address.unit, token, " ");
}

/// Takes out "Unit 2" and the like, wherever they stand.
void take_named_units(std::vector<AddressToken>& tokens, ParsedAddress& address) {
    for (auto token = tokens.begin(); token != tokens.end() && token + 1 != tokens.end();) {
        if ((is_numbering(token[1].text) || is_one_letter(token[1].text)) &&
            sense_of(token->text).kind == AddressWord::unit) {
            add_unit(address, token[1].text);
            token = tokens.erase(token, token + 2);
        } else {
            ++token;
        }
    }
}

/// Takes out the run of numbers that starts here, up to its last that can be a number in the street.
void take_numbers(std::vector<AddressToken>& tokens, std::size_t start, ParsedAddress& address) {
    std::size_t end = start;
    for (std::size_t i = start; i < tokens.size() && (i == start || is_numbering(tokens[i].text)); ++i) {
        end = is_street_number(tokens[i].text) ? i + 1 : end;
    }
    if (end == start) {
        return;
    }
    const bool is_range = end > start + 1 && tokens[end - 1].before == '-' && is_street_number(tokens[end - 2].text);
    const std::size_t first = end - (is_range ? 2 : 1);
    for (std::size_t i = start; i < first; ++i) {
        add_unit(address, tokens[i].text);
    }
    for (std::size_t i = first; i < end; ++i) {
        const std::string& text = tokens[i].text;
        address.last = std::stoi(text.substr(0, leading_digits(text)));
        address.number = i == first ? address.last : address.number;
        address.suffix += text.substr(leading_digits(text));
    }
    // "12 A Main Street", but not yet "12 A", which may go on as "12 Albert".
    if (end < tokens.size() && is_one_letter(tokens[end].text) &&
        (tokens[end].before != ' ' || end + 1 < tokens.size())) {
        address.suffix += tokens[end++].text;
    }
    tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(start),
                 tokens.begin() + static_cast<std::ptrdiff_t>(end));
}

} // namespace

const WordSense& sense_of(const std::string& word) {
    static const WordSense none;
    const auto& senses = address_word_table().senses;
    const auto found = senses.find(word);
    return found != senses.end() ? found->second : none;
}

ParsedAddress parse_address(std::string_view text, NumberAt at) {
    ParsedAddress address;
    std::vector<AddressToken> tokens = address_tokens(text);
    take_named_units(tokens, address);
    for (std::size_t i = 0; i < tokens.size() && address.number < 0 && (i == 0 || at == NumberAt::anywhere); ++i) {
        const bool is_lettered_unit =
            is_one_letter(tokens[i].text) && i + 1 < tokens.size() && tokens[i + 1].before == '/';
        if (is_numbering(tokens[i].text) || is_lettered_unit) {
            take_numbers(tokens, i, address);
        }
    }
    for (AddressToken& token : tokens) {
        address.words.push_back(std::move(token.text));
    }
    return address;
}

std::string address_search_script() {
    nlohmann::json rows = nlohmann::json::array();
    for (const AddressWordRow& row : address_word_rows()) {
        rows.push_back({{"kind", row.kind}, {"word", row.word}, {"also", row.also}});
    }
    return std::string(embedded_file("templates/address_search.js")) + "const AddressIndex = addressSearch(" +
           rows.dump() + ");\n";
}

} // namespace sitehazard
