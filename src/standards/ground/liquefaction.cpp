#include "standards/ground/liquefaction.hpp"

#include "base/table.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <map>
#include <sstream>

namespace sitehazard::liquefaction {
namespace {

static_assert(categories[undetermined] == "undetermined" && categories[possible] == "possible");

struct CategoryTable {
    std::array<std::string, categories.size()> good_ground;
    std::array<std::string, categories.size()> meaning;
    std::map<std::string, Category> by_words;
};

/// Without the words that every category shares, or any explanation behind it.
std::string telling_part(std::string_view words) {
    std::string key = name_key(words.substr(0, words.find_first_of("(:", 1)));
    replace_all(key, "technicalcategory", "tc");
    for (const std::string_view shared : {"liquefaction", "vulnerability", "susceptibility", "damageis", "damage",
                                          "categoryis", "category", "potential", "hazard", "risk"}) {
        replace_all(key, shared, "");
    }
    return key;
}

const CategoryTable& category_table() {
    static const CategoryTable table = [] {
        CategoryTable own;
        own.good_ground.fill("unknown");
        for (Category i = 0; i < categories.size(); ++i) {
            own.by_words[telling_part(categories[i])] = i;
        }
        for (const TableRow& row : built_in_table("ground/liquefaction.csv")) {
            const auto found = own.by_words.find(telling_part(row.text("category")));
            if (found == own.by_words.end()) {
                continue;
            }
            own.good_ground[found->second] = row.text("good_ground");
            own.meaning[found->second] = row.text("meaning");
            std::istringstream others(row.text("also"));
            for (std::string words; std::getline(others, words, '|');) {
                own.by_words.emplace(telling_part(words), found->second);
            }
        }
        return own;
    }();
    return table;
}

std::optional<Category> single_category(std::string_view words) {
    const std::map<std::string, Category>& known_words = category_table().by_words;
    const std::string key = telling_part(words);
    // A technical category may run on into its description.
    const bool is_technical =
        key.size() > 3 && key.starts_with("tc") && key.find_first_of("0123456789", 3) == std::string::npos;
    const auto found = known_words.find(is_technical ? key.substr(0, 3) : key);
    return found != known_words.end() ? std::optional(found->second) : std::nullopt;
}

/// Of a range in lower case, such as "low to moderate" or "tc2/tc3"; or the one category that is named.
std::optional<Category> worse_end(std::string_view words) {
    for (const std::string_view joint : {" to ", "/", "-", " or "}) {
        if (const std::size_t place = words.find(joint); place != std::string_view::npos) {
            const auto first = single_category(words.substr(0, place));
            const auto second = single_category(words.substr(place + joint.size()));
            if (first && second) {
                return std::max(first, second);
            }
        }
    }
    return single_category(words);
}

} // namespace

std::optional<Category> category_of(std::string_view words) {
    // A list, such as "TC1, TC3", counts as its worst. What follows a comma may instead explain what went before.
    std::istringstream items(lower(words));
    std::string item;
    std::getline(items, item, ',');
    std::optional<Category> worst = worse_end(item);
    while (worst && std::getline(items, item, ',')) {
        worst = std::max(worst, worse_end(item));
    }
    return worst;
}

bool is_unmistakable(std::string_view words) {
    const std::optional<Category> category = category_of(words);
    return category && (categories[*category].starts_with("TC") || lower(words).find("liquef") != std::string::npos);
}

std::string_view good_ground(Category category) {
    return category_table().good_ground.at(category);
}

std::string_view meaning(Category category) {
    return category_table().meaning.at(category);
}

} // namespace sitehazard::liquefaction
