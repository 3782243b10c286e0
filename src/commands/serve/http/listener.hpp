#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// A socket bound to one address. It takes no connection until listen().
class Listener {
public:
    /// `host` is an IP address or localhost. Port 0 takes any that is free.
    /// @throws JobError for a bad host, and RunError if the port cannot be had.
    Listener(const std::string& host, int port);
    ~Listener();
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    /// Gives the socket, which stays this object's. @throws RunError
    [[nodiscard]] int listen() const;

    /// "http://127.0.0.1:8080/"
    [[nodiscard]] std::string url() const;
    [[nodiscard]] bool is_loopback() const { return is_loopback_; }

private:
    [[noreturn]] void fail(int error) const;

    std::string host_;
    int port_;
    int socket_ = -1;
    bool is_loopback_ = false;
};

/// The names by which a server may be asked for. A page from another site can point a name of its own at this machine
/// (DNS rebinding), and so read what only its user should; but it cannot forge the Host header.
class AllowedHosts {
public:
    /// Always localhost and the loopback addresses, and beyond loopback any address in figures.
    /// @throws JobError if one of `names` is not a host's name.
    AllowedHosts(const std::vector<std::string>& names, bool is_loopback);

    /// Its port plays no part, as a proxy or a tunnel changes it.
    [[nodiscard]] bool allows(std::string_view header) const;

private:
    std::vector<std::string> names_{"localhost"};
    bool any_address_;
};

} // namespace sitehazard
