#include "model/site/flags.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>

namespace sitehazard {

std::string_view status_name(Status status) {
    constexpr std::array<std::string_view, 3> names{"ok", "partial", "failed"};
    return names[static_cast<std::size_t>(status)];
}

bool Flags::has(const Flag& flag) const {
    return std::find(raised_.begin(), raised_.end(), &flag) != raised_.end();
}

void Flags::insert(const Flag& flag) {
    if (!has(flag)) {
        constexpr std::size_t usual_count = 6;
        raised_.reserve(usual_count);
        const auto is_later = [&flag](const Flag* other) { return flag.precedes(*other); };
        raised_.insert(std::find_if(raised_.begin(), raised_.end(), is_later), &flag);
        std::erase(waived_, &flag);
    }
}

void Flags::weigh(const Flag& flag, const Doubt& doubt) {
    if (!doubt.matters()) {
        waive(flag);
        return;
    }
    insert(flag);
    for (auto& [own, earlier] : doubts_) {
        if (own == &flag) {
            earlier.add(doubt);
            return;
        }
    }
    doubts_.emplace_back(&flag, doubt);
}

void Flags::waive(const Flag& flag) {
    if (!has(flag) && std::find(waived_.begin(), waived_.end(), &flag) == waived_.end()) {
        constexpr std::size_t usual_count = 6;
        waived_.reserve(usual_count);
        waived_.push_back(&flag);
    }
}

void Flags::withdraw(const Flag& flag) {
    std::erase(raised_, &flag);
    std::erase(waived_, &flag);
    std::erase_if(doubts_, [&flag](const auto& one) { return one.first == &flag; });
}

const Doubt& Flags::doubt_of(const Flag& flag) const {
    static const Doubt none;
    const auto found = std::find_if(doubts_.begin(), doubts_.end(), [&flag](auto& one) { return one.first == &flag; });
    return found != doubts_.end() ? found->second : none;
}

std::string Flags::words_of(const Flag& flag) const {
    const Doubt& doubt = doubt_of(flag);
    return std::string(flag.words) + (doubt.matters() ? " " + doubt.words() : "");
}

std::string Flags::doubts() const {
    std::string text;
    for (const Flag* flag : raised_) {
        if (const Doubt& doubt = doubt_of(*flag); doubt.matters()) {
            append_item(text, flag->code, ";");
            (text += ": ") += doubt.brief();
        }
    }
    return text;
}

void Flags::keep_within(Scope scope) {
    const auto is_outside = [scope](const Flag* flag) { return !scope.has(flag->rests_on); };
    std::erase_if(raised_, is_outside);
    std::erase_if(waived_, is_outside);
}

Status Flags::status(Effect hazard) const {
    Status status = Status::ok;
    for (const Flag* flag : raised_) {
        if (flag->effect == Effect::failure) {
            return Status::failed;
        }
        const bool bears = flag->effect == hazard || flag->effect == Effect::both || hazard == Effect::both;
        if (bears && flag->effect != Effect::advice) {
            status = Status::partial;
        }
    }
    return status;
}

std::string Flags::list(std::string_view Flag::*part, std::string_view separator) const {
    std::string text;
    for (const Flag* flag : raised_) {
        append_item(text, flag->*part, separator);
    }
    return text;
}

} // namespace sitehazard
