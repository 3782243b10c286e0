#pragma once

#include <array>
#include <optional>
#include <string_view>

/// The categories of MBIE's guidance of 2017, and Canterbury's technical categories.
namespace sitehazard::liquefaction {

/// From the mildest. "Possible" may turn out medium or high, so it ranks between them.
inline constexpr std::array<std::string_view, 11> categories{
    "very low", "low", "unlikely", "TC1", "undetermined", "medium", "possible", "TC2", "high", "TC3", "red zone"};

/// A place among the categories.
using Category = std::size_t;
inline constexpr Category undetermined = 4;
inline constexpr Category possible = 6;

/// What a map's words name, such as "Liquefaction Damage is Possible", "Medium vulnerability" or "TC 2".
std::optional<Category> category_of(std::string_view words);

/// Whether they name a category and could mean nothing else, as "High" could.
bool is_unmistakable(std::string_view words);

/// "no", "unknown" or "not ruled out".
std::string_view good_ground(Category category);
/// "Liquefaction damage is possible"
std::string_view meaning(Category category);

} // namespace sitehazard::liquefaction
