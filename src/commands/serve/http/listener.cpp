#include "commands/serve/http/listener.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <system_error>

namespace sitehazard {
namespace {

struct SocketAddress {
    sockaddr_in four{.sin_family = AF_INET};
    sockaddr_in6 six{.sin6_family = AF_INET6};
    bool is_six = false;

    [[nodiscard]] bool is_loopback() const {
        return is_six ? IN6_IS_ADDR_LOOPBACK(&six.sin6_addr) != 0
                      : ntohl(four.sin_addr.s_addr) >> 24U == IN_LOOPBACKNET;
    }
    sockaddr* plain() { return is_six ? reinterpret_cast<sockaddr*>(&six) : reinterpret_cast<sockaddr*>(&four); }
    [[nodiscard]] socklen_t size() const { return is_six ? sizeof six : sizeof four; }
    in_port_t& port() { return is_six ? six.sin6_port : four.sin_port; }
};

std::string without_brackets(std::string_view host) {
    return std::string(host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host);
}

std::optional<SocketAddress> address_in_figures(std::string_view host) {
    const std::string text = without_brackets(host);
    SocketAddress address;
    address.is_six = inet_pton(AF_INET6, text.c_str(), &address.six.sin6_addr) == 1;
    const bool is_address = address.is_six || inet_pton(AF_INET, text.c_str(), &address.four.sin_addr) == 1;
    return is_address ? std::optional(address) : std::nullopt;
}

/// In lower case, without its port or a final dot. Empty if it is not a host.
std::string host_name(std::string_view header) {
    std::string name = lower(trim(header));
    if (const std::size_t colon = name.rfind(':'); colon != std::string::npos && !name.ends_with(']')) {
        if (name.find_first_not_of("0123456789", colon + 1) != std::string::npos) {
            return {};
        }
        name.resize(colon);
    }
    if (name.ends_with('.')) {
        name.pop_back();
    }
    const auto is_allowed = [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == '.' || c == '_'; };
    return std::all_of(name.begin(), name.end(), is_allowed) || address_in_figures(name) ? name : "";
}

} // namespace

Listener::Listener(const std::string& host, int port)
    : host_(lower(host) == "localhost" ? "127.0.0.1" : without_brackets(host)), port_(port) {
    std::optional<SocketAddress> address = address_in_figures(host_);
    if (!address) {
        throw JobError("--host: {} is not an IP address. Give one of this machine's, such as 127.0.0.1, or 0.0.0.0 for "
                       "all of them. The name that people type goes in --allow-host.",
                       quote(host));
    }
    is_loopback_ = address->is_loopback();
    address->port() = htons(static_cast<in_port_t>(port));
    socket_ = socket(address->plain()->sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const int yes = 1;
    socklen_t size = address->size();
    if (socket_ < 0 || setsockopt(socket_, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        bind(socket_, address->plain(), size) != 0 || getsockname(socket_, address->plain(), &size) != 0) {
        const int error = errno;
        close(socket_);
        fail(error);
    }
    port_ = ntohs(address->port());
}

Listener::~Listener() {
    close(socket_);
}

void Listener::fail(int error) const {
    throw RunError("cannot listen on {}, port {}: {}. Choose another {}.", host_, port_,
                   std::generic_category().message(error),
                   error == EADDRINUSE || error == EACCES ? "--port" : "--host");
}

int Listener::listen() const {
    if (::listen(socket_, SOMAXCONN) != 0) {
        fail(errno);
    }
    return socket_;
}

std::string Listener::url() const {
    return fmt::format("http://{}:{}/", host_.find(':') == std::string::npos ? host_ : "[" + host_ + "]", port_);
}

AllowedHosts::AllowedHosts(const std::vector<std::string>& names, bool is_loopback) : any_address_(!is_loopback) {
    for (const std::string& name : names) {
        if (names_.emplace_back(host_name(name)).empty()) {
            throw JobError("--allow-host: {} is not a host's name. Give the name alone, as in wind.example.org.",
                           quote(name));
        }
    }
}

bool AllowedHosts::allows(std::string_view header) const {
    const std::string name = host_name(header);
    const std::optional<SocketAddress> address = address_in_figures(name);
    return (address && (any_address_ || address->is_loopback())) ||
           std::find(names_.begin(), names_.end(), name) != names_.end();
}

} // namespace sitehazard
