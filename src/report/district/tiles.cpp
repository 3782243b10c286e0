#include "report/district/tiles.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <utility>

namespace sitehazard {

TileService::TileService(std::string address, std::string credit)
    : address_(std::move(address)), credit_(std::move(credit)) {
    address_ = std::string(trim(address_));
    if (address_.empty()) {
        if (!credit_.empty()) {
            throw JobError("--tile-credit is the credit of some tiles. Give their address as --tiles.");
        }
        return;
    }
    const auto refuse = [this](std::string_view problem) {
        throw JobError("--tiles {}: {} Write it like https://tiles.example.org/{{z}}/{{x}}/{{y}}.png.",
                       quote(without_secrets(address_)), problem);
    };
    if (!address_.starts_with("https://") && !address_.starts_with("http://")) {
        refuse("it is not a web address.");
    }
    const std::size_t host = address_.find("//") + 2;
    origin_ = address_.substr(0, address_.find_first_of("/?#", host));
    const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || c == '.' || c == '-' || c == ':'; };
    if (origin_.size() == host || !std::ranges::all_of(origin_.substr(host), is_plain)) {
        refuse("its host must be one plain name, with no password and no {s}.");
    }
    std::string rest = address_;
    replace_all(rest, "{-y}", "{y}");
    for (const std::string_view place : {"{z}", "{x}", "{y}"}) {
        if (rest.find(place) == std::string::npos) {
            refuse(fmt::format("it lacks {}.", place));
        }
        replace_all(rest, place, "");
    }
    if (rest.find_first_of("{}") != std::string::npos) {
        refuse("only {z}, {x} and {y} or {-y} may stand in braces.");
    }
    if (trim(credit_).empty()) {
        throw JobError("--tiles needs --tile-credit, the words that the tiles' licence asks a map to show.");
    }
}

} // namespace sitehazard
