#pragma once

#include <string>

namespace sitehazard {

/// A service of map tiles, such as a street map or aerial photographs, which the reader's browser fetches.
class TileService {
public:
    TileService() = default;
    /// Both are empty for none. @throws JobError unless the address is a web one with {z}, {x} and {y}, and has a
    /// credit.
    TileService(std::string address, std::string credit);

    [[nodiscard]] const std::string& address() const { return address_; }
    [[nodiscard]] const std::string& credit() const { return credit_; }
    /// "https://tiles.example.org", as a content security policy names it.
    [[nodiscard]] const std::string& origin() const { return origin_; }

private:
    std::string address_;
    std::string credit_;
    std::string origin_;
};

} // namespace sitehazard
