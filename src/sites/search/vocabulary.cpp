#include "sites/search/vocabulary.hpp"

#include "base/text.hpp"
#include "sites/search/address_words.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// Whether so many letters added, dropped, changed or swapped with the next turn one word into the other.
bool is_within_slips(std::string_view a, std::string_view b, std::size_t slips) {
    if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > slips) {
        return false;
    }
    const std::size_t shared = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
    a.remove_prefix(shared);
    b.remove_prefix(shared);
    if (a.empty() || b.empty()) {
        return true;
    }
    if (slips-- == 0) {
        return false;
    }
    const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return is_within_slips(a.substr(1), b.substr(1), slips) || is_within_slips(a.substr(1), b, slips) ||
           is_within_slips(a, b.substr(1), slips) || (swapped && is_within_slips(a.substr(2), b.substr(2), slips));
}

bool has_digit(std::string_view word) {
    return std::any_of(word.begin(), word.end(), is_digit);
}

} // namespace

std::uint32_t Vocabulary::add(const std::string& word) {
    const auto [entry, is_new] = numbers_.try_emplace(word, static_cast<std::uint32_t>(words_.size()));
    if (is_new) {
        words_.push_back(word);
    }
    return entry->second;
}

void Vocabulary::finish() {
    for (const auto& [word, number] : numbers_) {
        if (!has_digit(word)) { // a number is never begun, and never has a slip
            spellings_.emplace_back(word, number);
        }
        for (const std::string& full : sense_of(word).in_full) {
            spellings_.emplace_back(full, number);
        }
    }
    std::sort(spellings_.begin(), spellings_.end());
}

Vocabulary::Fits Vocabulary::fits(const std::string& typed, bool begun, bool slips) const {
    constexpr std::size_t shortest_typed = 3;
    constexpr std::size_t shortest_for_one = 4;
    constexpr std::size_t shortest_for_two = 8;
    Fits fits;
    const auto note = [&fits](std::uint32_t number, WordFit fit) {
        WordFit& best = fits.try_emplace(number, fit).first->second;
        best = std::min(best, fit);
    };
    std::vector<std::string> alike = sense_of(typed).alike;
    alike.push_back(typed);
    for (const std::string& word : alike) {
        if (const auto found = numbers_.find(word); found != numbers_.end()) {
            note(found->second, WordFit::same);
        }
    }
    for (auto next = std::lower_bound(spellings_.begin(), spellings_.end(), std::pair(typed, std::uint32_t{0}));
         begun && next != spellings_.end() && next->first.starts_with(typed); ++next) {
        note(next->second, WordFit::begun);
    }
    if (!slips || typed.size() < shortest_typed || has_digit(typed)) {
        return fits;
    }
    for (const auto& [word, number] : spellings_) {
        if (word.size() >= shortest_for_one && is_within_slips(typed, word, 1)) {
            note(number, WordFit::one_slip);
        } else if (word.size() >= shortest_for_two && is_within_slips(typed, word, 2)) {
            note(number, WordFit::two_slips);
        }
    }
    return fits;
}

} // namespace sitehazard
