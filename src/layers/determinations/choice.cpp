#include "layers/determinations/choice.hpp"

#include "base/date.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/determination/determination.hpp"
#include "hazards/wind/final_zone.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// The name of the hazard that declares an input.
std::string_view subject_of(const Input& input) {
    static const auto subjects = [] {
        std::array<std::string_view, most_inputs> names;
        for (const Hazard* hazard : hazards()) {
            for (const Input& own : hazard->inputs) {
                names[own.index] = hazard->name;
            }
        }
        return names;
    }();
    return subjects[input.index];
}

bool is_final(const Input& input) {
    return input == input::wind_zone || input == input::wind_class;
}

/// A final zone says nothing of the speeds, so it leaves an earlier multiplier standing.
bool replaces(const Determination& later, const Input& input) {
    return std::any_of(later.values.all().begin(), later.values.all().end(), [&input](const auto& entry) {
        return subject_of(*entry.first) == subject_of(input) && (!is_final(*entry.first) || is_final(input));
    });
}

} // namespace

Standing standing_on(const Determination& record, const std::string& day) {
    if (!record.expires.empty() && record.expires < day) {
        return Standing::expired;
    }
    // A server that keeps universal time is up to a day behind the engineer.
    return record.date > days_after(day, 1) ? Standing::pending : Standing::applies;
}

bool is_superseded(const SiteDeterminations& site, const SiteDetermination& one, const Input& input) {
    return std::any_of(site.all.data(), &one, [&input](const SiteDetermination& later) {
        return later.standing == Standing::applies && replaces(*later.record, input);
    });
}

SiteDeterminations choose_determinations(std::vector<SiteDetermination> touching) {
    SiteDeterminations site{std::move(touching)};
    for (SiteDetermination& one : site.all) {
        bool any_stands = false;
        for (const auto& [input, value] : one.record->values.all()) {
            if (!is_superseded(site, one, *input)) {
                any_stands = true;
                if (one.standing == Standing::applies) {
                    site.values.set(*input, value);
                }
            }
        }
        if (!any_stands) {
            one.standing = Standing::superseded;
        } else if (one.standing == Standing::applies && site.reference.empty()) {
            site.reference = one.record->reference;
        }
    }
    return site;
}

void raise_determination_flags(const SiteDeterminations& site, Flags& flags) {
    for (const SiteDetermination& one : site.all) {
        flags.raise(flag::determination_expired, one.standing == Standing::expired);
        flags.raise(flag::determination_elsewhere, one.standing == Standing::elsewhere);
    }
}

} // namespace sitehazard
