#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

// data/templates/address_search.js reads addresses by the same steps, and from the same table.

enum class AddressWord : std::uint8_t { plain, street_type, direction, unit };

/// What data/report/address_words.csv says of a word in lower case.
struct WordSense {
    AddressWord kind = AddressWord::plain;
    std::vector<std::string> in_full; ///< "street" and "saint" for "st"; none unless it is an abbreviation
    std::vector<std::string> alike;   ///< the other spellings of anything that it may mean
};

const WordSense& sense_of(const std::string& word);

/// An address in lower case, without accents or punctuation.
struct ParsedAddress {
    std::string unit;
    int number = -1; ///< in the street; -1 if it has none
    int last = -1;   ///< the other end of "252-254", or else the number again
    std::string suffix;
    std::vector<std::string> words;
};

/// Where the number in the street is looked for. "DP 12345" and "Main Street 12" can each be read both ways.
enum class NumberAt : std::uint8_t { start, anywhere };

ParsedAddress parse_address(std::string_view text, NumberAt at = NumberAt::anywhere);

/// The search for a page: a script that defines the class AddressIndex, with its table.
std::string address_search_script();

} // namespace sitehazard
