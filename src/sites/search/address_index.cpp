#include "sites/search/address_index.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "sites/search/address_words.hpp"
#include "sites/search/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>

namespace sitehazard {
namespace {

/// A wider one, such as "2-140", is more likely a unit and its number, and only its ends are looked up.
constexpr int widest_range = 100;
constexpr int most_slips = 3;

/// A label as parsed, with its texts by their numbers in a Vocabulary.
struct IndexedAddress {
    int number = -1;
    int last = -1;
    std::uint32_t unit = 0;
    std::uint32_t suffix = 0;
    std::uint32_t first_word = 0;
    std::uint32_t word_count = 0;
};

/// One reading of what was typed.
struct AddressQuery {
    ParsedAddress address;
    bool guessing = false;
    std::vector<Vocabulary::Fits> fits; ///< of each word
    std::vector<bool> is_type;
};

/// How the words that were typed lie along a label's.
struct WordAlignment {
    int slips = 0;
    int doubts = 0; ///< words only begun, and words of the label that were passed over
    int left = 0;   ///< words of the label after the last that was typed
};

struct RankedAddress {
    AddressFit fit = AddressFit::exact;
    std::array<int, 4> costs{}; ///< slips, doubts, differences of unit and letter, and words left
    std::uint32_t index = 0;
};

bool is_joined(std::string_view whole, std::string_view first, std::string_view second) {
    return whole.size() == first.size() + second.size() && whole.starts_with(first) && whole.ends_with(second);
}

/// Those on its side of the street.
template <typename Visit>
void for_each_number(int first, int last, Visit visit) {
    for (int number = first; number < last && (number == first || last - first <= widest_range); number += 2) {
        visit(number);
    }
    if (first > last) {
        visit(first);
    }
    visit(last);
}

bool is_before(const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
}

} // namespace

class AddressIndex::Contents {
public:
    Contents(std::vector<std::string> own_labels, std::vector<std::string> own_ids)
        : labels(std::move(own_labels)), ids(std::move(own_ids)), by_id_(ids.size()) {
        addresses_.reserve(labels.size());
        for (const std::string& label : labels) {
            add(parse_address(first_bytes(label, longest_address_query)));
        }
        vocabulary_.finish();
        std::iota(by_id_.begin(), by_id_.end(), 0);
        std::sort(by_id_.begin(), by_id_.end(), [this](auto a, auto b) { return ids[a] < ids[b]; });
    }

    /// Every match of some text, once each.
    [[nodiscard]] std::vector<RankedAddress> matches(std::string_view text) const {
        std::vector<RankedAddress> found;
        auto next = std::partition_point(by_id_.begin(), by_id_.end(), [&](auto i) { return ids[i] < text; });
        for (; next != by_id_.end() && ids[*next] == text; ++next) {
            found.push_back({AddressFit::id, {}, *next});
        }
        const ParsedAddress usual = parse_address(text, NumberAt::start);
        const ParsedAddress other = parse_address(text, NumberAt::anywhere);
        gather(query_of(usual, false), text, found);
        if (other.number != usual.number) {
            gather(query_of(other, false), text, found);
        }
        // A guess keeps to any number that was typed, wherever it stands.
        if (std::none_of(found.begin(), found.end(), [](const auto& one) { return one.fit <= AddressFit::part; })) {
            gather(query_of(other, true), text, found);
        }
        std::sort(found.begin(), found.end(), [](const RankedAddress& a, const RankedAddress& b) {
            return std::tie(a.index, a.fit, a.costs) < std::tie(b.index, b.fit, b.costs);
        });
        found.erase(std::unique(found.begin(), found.end(), [](auto& a, auto& b) { return a.index == b.index; }),
                    found.end());
        return found;
    }

    /// Equals stand as they do along a street.
    [[nodiscard]] bool precedes(const RankedAddress& a, const RankedAddress& b) const {
        if (a.fit != b.fit || a.costs != b.costs) {
            return std::tie(a.fit, a.costs) < std::tie(b.fit, b.costs);
        }
        const IndexedAddress& one = addresses_[a.index];
        const IndexedAddress& other = addresses_[b.index];
        if (one.number != other.number) {
            return one.number < other.number;
        }
        if (one.suffix != other.suffix) {
            return is_before(tags_[one.suffix], tags_[other.suffix]);
        }
        return one.unit != other.unit ? is_before(tags_[one.unit], tags_[other.unit]) : a.index < b.index;
    }

    std::vector<std::string> labels;
    std::vector<std::string> ids;

private:
    void add(const ParsedAddress& address) {
        const auto index = static_cast<std::uint32_t>(addresses_.size());
        addresses_.push_back({address.number, address.last, tags_.add(address.unit), tags_.add(address.suffix),
                              static_cast<std::uint32_t>(words_.size()),
                              static_cast<std::uint32_t>(address.words.size())});
        for (const std::string& text : address.words) {
            const std::uint32_t word = words_.emplace_back(vocabulary_.add(text));
            if (word == by_word_.size()) {
                by_word_.emplace_back();
                is_direction_.push_back(sense_of(text).kind == AddressWord::direction);
            }
            by_word_[word].push_back(index);
        }
        if (address.number >= 0) {
            for_each_number(address.number, address.last, [&](int number) { by_number_[number].push_back(index); });
        }
    }

    [[nodiscard]] AddressQuery query_of(const ParsedAddress& address, bool guessing) const {
        AddressQuery query{address, guessing};
        for (const std::string& word : address.words) {
            query.fits.push_back(vocabulary_.fits(word, &word == &address.words.back(), guessing));
            query.is_type.push_back(sense_of(word).kind == AddressWord::street_type);
        }
        return query;
    }

    /// Tries the labels that have the number, or without one those that have the first word.
    void gather(const AddressQuery& query, std::string_view text, std::vector<RankedAddress>& found) const {
        const auto try_each = [&](const std::vector<std::uint32_t>& indexes) {
            for (const std::uint32_t index : indexes) {
                if (const std::optional<RankedAddress> match = rank(query, index, text)) {
                    found.push_back(*match);
                }
            }
        };
        if (query.address.number >= 0) {
            for (const int number : {query.address.number, query.address.last}) {
                if (const auto list = by_number_.find(number); list != by_number_.end()) {
                    try_each(list->second);
                }
                if (query.address.last == number) {
                    break;
                }
            }
        } else if (!query.fits.empty()) {
            for (const auto& fit : query.fits.front()) {
                try_each(by_word_[fit.first]);
            }
        }
    }

    /// Finds a typed word among a label's that remain, and moves past it.
    static bool take_word(const Vocabulary::Fits& fits, std::span<const std::uint32_t>& words, WordAlignment& along) {
        for (std::size_t i = 0; i < words.size(); ++i) {
            if (const auto found = fits.find(words[i]); found != fits.end()) {
                const WordFit fit = found->second;
                along.doubts += static_cast<int>(i) + (fit == WordFit::begun ? 1 : 0);
                along.slips += std::max(0, static_cast<int>(fit) - static_cast<int>(WordFit::begun));
                words = words.subspan(i + 1);
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] std::optional<WordAlignment> align(const AddressQuery& query,
                                                     std::span<const std::uint32_t> words) const {
        const std::vector<std::string>& typed = query.address.words;
        WordAlignment along;
        bool is_named = false; // or only a kind of street has been found, as in "St Gerard's Way" for any Street
        for (std::size_t i = 0; i < typed.size(); ++i) {
            is_named = is_named || (i > 0 && (!query.is_type[i - 1] || along.doubts == 0));
            const bool may_join = query.guessing && !words.empty();
            if (may_join && i + 1 < typed.size() && is_joined(vocabulary_[words[0]], typed[i], typed[i + 1])) {
                words = words.subspan(1);
                ++i;
            } else if (may_join && words.size() > 1 &&
                       is_joined(typed[i], vocabulary_[words[0]], vocabulary_[words[1]])) {
                words = words.subspan(2);
            } else if (take_word(query.fits[i], words, along)) {
                continue;
            } else if (query.guessing && is_named && query.is_type[i]) { // the wrong kind of street
                ++along.doubts;
            } else if (query.guessing && is_named &&
                       (words.empty() || (i > 1 && query.is_type[i - 1] && !is_digit(typed[i].front())))) {
                i = typed.size(); // a town or postcode that the label lacks
            } else {
                return std::nullopt;
            }
            ++along.slips;
        }
        along.left = static_cast<int>(words.size());
        along.doubts += !words.empty() && is_direction_[words[0]] ? 1 : 0;
        return along.slips <= most_slips ? std::optional(along) : std::nullopt;
    }

    [[nodiscard]] std::optional<RankedAddress> rank(const AddressQuery& query, std::uint32_t index,
                                                    std::string_view text) const {
        const IndexedAddress& own = addresses_[index];
        const ParsedAddress& typed = query.address;
        const std::optional<WordAlignment> along =
            align(query, std::span(words_).subspan(own.first_word, own.word_count));
        if (!along) {
            return std::nullopt;
        }
        const bool lacks_number = typed.number < 0 && own.number >= 0;
        const auto count = [](bool holds) { return holds ? 1 : 0; };
        const int differences = typed.number < 0 && typed.unit.empty()
                                    ? 0
                                    : count(tags_[own.unit] != typed.unit) + count(tags_[own.suffix] != typed.suffix) +
                                          2 * count(own.number != typed.number || own.last != typed.last);
        const int doubts = along->doubts + count(lacks_number || typed.words.empty());
        RankedAddress match{AddressFit::same, {along->slips, doubts, differences, along->left}, index};
        if (along->slips > 0) {
            match.fit = AddressFit::slip;
        } else if (differences > 0) {
            match.fit = AddressFit::other_unit;
        } else if (along->left > 0 || along->doubts > 0 || lacks_number) {
            match.fit = AddressFit::part;
        } else if (lower(labels[index]) == lower(text)) {
            match = {AddressFit::exact, {0, 0, count(labels[index] != text), 0}, index};
        }
        return match;
    }

    std::vector<IndexedAddress> addresses_;
    std::vector<std::uint32_t> words_;
    Vocabulary vocabulary_;
    Vocabulary tags_; ///< units and suffixes
    std::vector<bool> is_direction_;
    std::vector<std::vector<std::uint32_t>> by_word_;
    std::unordered_map<int, std::vector<std::uint32_t>> by_number_;
    std::vector<std::uint32_t> by_id_;
};

std::string_view fit_name(AddressFit fit) {
    constexpr std::array names{"exact", "same", "id", "part", "other_unit", "slip"};
    return names.at(static_cast<std::size_t>(fit));
}

AddressIndex::AddressIndex(std::vector<std::string> labels, std::vector<std::string> ids)
    : contents_(std::make_shared<const Contents>(std::move(labels), std::move(ids))) {}

AddressMatches AddressIndex::find(std::string_view text, std::size_t most) const {
    if (text.size() > longest_address_query) {
        throw ValueError("an address to find may have up to {} characters.", longest_address_query);
    }
    text = trim(text);
    std::vector<RankedAddress> found = text.empty() ? std::vector<RankedAddress>() : contents_->matches(text);
    if (found.empty()) {
        return {};
    }
    const auto sorted = static_cast<std::ptrdiff_t>(std::min(std::max<std::size_t>(most, 2), found.size()));
    std::partial_sort(found.begin(), found.begin() + sorted, found.end(),
                      [this](const auto& a, const auto& b) { return contents_->precedes(a, b); });
    const RankedAddress& first = found.front();
    const bool stands_alone = found.size() == 1 || (first.fit != AddressFit::id && found[1].fit != first.fit);
    AddressMatches matches{.total = found.size(),
                           .certain = stands_alone && first.fit <= AddressFit::part && first.costs[1] == 0};
    for (const RankedAddress& one : std::span(found).first(std::min(most, found.size()))) {
        matches.best.push_back({one.index, one.fit});
    }
    return matches;
}

std::size_t AddressIndex::size() const {
    return contents_->labels.size();
}

const std::string& AddressIndex::label(std::size_t index) const {
    return contents_->labels.at(index);
}

const std::string& AddressIndex::id(std::size_t index) const {
    return contents_->ids.at(index);
}

} // namespace sitehazard
