#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// How a site's label fits what was typed, the best first.
enum class AddressFit : std::uint8_t {
    exact,      ///< but for capitals
    same,       ///< but for abbreviations, accents and punctuation
    id,         ///< what was typed is its id
    part,       ///< it has all that was typed, and more
    other_unit, ///< it has that number in the street, with another unit or letter, or within a range
    slip        ///< a guess: at a spelling or the kind of street, or passing over a town that the label lacks
};

std::string_view fit_name(AddressFit fit);

struct AddressMatch {
    std::size_t index = 0;
    AddressFit fit = AddressFit::exact;
};

struct AddressMatches {
    std::vector<AddressMatch> best;
    std::size_t total = 0;
    bool certain = false; ///< whether the first may be taken without asking
};

/// Bytes.
inline constexpr std::size_t longest_address_query = 200;

/// Finds sites by their labels. Another number in the street is never a match. Any thread may search it.
/// data/templates/address_search.js ranks in the same way, and tests/sites/search holds the two together.
class AddressIndex {
public:
    /// There is an id for each label, or there are none.
    explicit AddressIndex(std::vector<std::string> labels, std::vector<std::string> ids = {});

    /// @throws ValueError if the text is longer than longest_address_query.
    [[nodiscard]] AddressMatches find(std::string_view text, std::size_t most) const;

    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] const std::string& label(std::size_t index) const;
    [[nodiscard]] const std::string& id(std::size_t index) const;

private:
    class Contents;

    std::shared_ptr<const Contents> contents_;
};

} // namespace sitehazard
