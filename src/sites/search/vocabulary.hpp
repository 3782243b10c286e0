#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace sitehazard {

/// How a word that was typed fits one of a label's.
enum class WordFit : std::uint8_t { same, begun, one_slip, two_slips };

/// The distinct words of some labels, each with a number.
class Vocabulary {
public:
    using Fits = std::unordered_map<std::uint32_t, WordFit>;

    std::uint32_t add(const std::string& word);
    /// Call it once, after the last add().
    void finish();

    [[nodiscard]] const std::string& operator[](std::uint32_t number) const { return words_[number]; }

    /// The words that one which was typed may be: with `begun` those that it starts, and with `slips` those near it.
    [[nodiscard]] Fits fits(const std::string& typed, bool begun, bool slips) const;

private:
    std::vector<std::string> words_;
    std::unordered_map<std::string, std::uint32_t> numbers_;
    std::vector<std::pair<std::string, std::uint32_t>> spellings_; ///< sorted; an abbreviation is also here in full
};

} // namespace sitehazard
