#include "model/site/determination.hpp"

#include "base/text.hpp"

#include <array>

namespace sitehazard {

std::string Determination::heading() const {
    return fmt::format("{} by {}, {}", reference, author, date);
}

std::string_view standing_name(Standing standing) {
    constexpr std::array<std::string_view, 5> names{"applies", "superseded", "expired", "pending", "elsewhere"};
    return names.at(static_cast<std::size_t>(standing));
}

std::string SiteDetermination::values_text() const {
    std::string text;
    for (const DeterminedValue& one : values) {
        std::string remark = one.unused;
        if (remark.empty() && !one.replaced.empty()) {
            remark = one.replaced == one.value ? "unchanged" : "was " + one.replaced;
        }
        append_item(text, fmt::format("{} = {}{}", one.name, one.value, remark.empty() ? "" : " (" + remark + ")"),
                    ", ");
    }
    return text.empty() ? record->gives : text;
}

std::string SiteDetermination::words() const {
    const std::string start = "Determination " + heading();
    switch (standing) {
    case Standing::applies:
        return fmt::format("{}{}: {}.", start, record->expires.empty() ? "" : ", valid to " + record->expires,
                           values_text());
    case Standing::superseded:
        return fmt::format("{}, is superseded by a later one. It gave {}.", start, values_text());
    case Standing::expired:
        return fmt::format("{}, expired on {} and is not used. It gave {}.", start, record->expires, values_text());
    case Standing::pending:
        return fmt::format("{}, is dated in the future and is not yet used. It gives {}.", start, values_text());
    case Standing::elsewhere:
        break;
    }
    return fmt::format("{}, covers another part of the parcel and is not used. It gives {}.", start, values_text());
}

} // namespace sitehazard
