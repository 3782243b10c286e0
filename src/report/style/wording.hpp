#pragma once

#include <string>
#include <string_view>

// Numbers, dates and caveats as reports write them.
namespace sitehazard {

inline constexpr std::string_view screening_caveat =
    "This is screening from maps, not a design or a site investigation. An engineer must confirm the values before "
    "they are relied on.";
inline constexpr std::string_view rating_caveat = "A screen is not an earthquake rating.";

/// What stands for a value that cannot be given.
inline constexpr std::string_view no_value_mark = "–";

/// With so many decimals, and never as -0.
std::string fixed_number(double value, int decimals);

/// With up to four decimals, and no zeros behind the last that counts.
std::string short_number(double value);

/// The least of 1, 2 and 5 times a power of ten that is no smaller than `least`.
double round_step(double least);
/// The largest of them that is no more than `most`.
double round_step_below(double most);

/// "1 site", "5,567 sites". Without a noun it is the number alone.
std::string counted(std::size_t count, std::string_view noun = {});

/// "12 %". A share that is neither none nor all is never rounded to either.
std::string share_text(std::size_t part, std::size_t whole);

/// "31 January 2026" from a time that starts 2026-01-31. Anything else is left as it is.
std::string date_text(std::string_view time);

/// "soil_class" as "Soil class".
std::string heading_of(std::string_view name);

/// Users' text, which then cannot start a line of its own, or steer a terminal.
std::string without_controls(std::string text);

/// The decimals that a result column is shown with.
int decimals_of(std::string_view column, std::string_view unit);

} // namespace sitehazard
