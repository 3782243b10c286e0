#pragma once

#include "report/ridge_town.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <netinet/in.h>
#include <nlohmann/json.hpp>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cctype>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <map>
#include <thread>

namespace sitehazard::testing {

struct ServedReply {
    int status = 0; ///< 0 if the connection ended first
    std::string head;
    std::string body;

    [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(body); }
    [[nodiscard]] std::string error() const { return json().value("error", ""); }
};

/// A connection to a port of 127.0.0.1, through which any bytes can be sent.
class WebClient {
public:
    explicit WebClient(int port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
        const sockaddr_in address{AF_INET, htons(static_cast<in_port_t>(port)), {htonl(INADDR_LOOPBACK)}};
        const timeval patience{240, 0}; // only a hung server takes so long
        setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        is_open_ = connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
    }
    ~WebClient() { close(socket_); }
    WebClient(const WebClient&) = delete;
    WebClient& operator=(const WebClient&) = delete;

    [[nodiscard]] bool is_open() const { return is_open_; }
    void say(const std::string& bytes) const { send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL); }
    void ask(const std::string& target, const std::string& host = "localhost") const {
        say("GET " + target + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n");
    }

    ServedReply hear(bool has_body = true) {
        while (heard_.find("\r\n\r\n") == std::string::npos) {
            if (!receive()) {
                return {};
            }
        }
        ServedReply reply{std::stoi(heard_.substr(9, 3)), heard_.substr(0, heard_.find("\r\n\r\n") + 4)};
        const std::size_t size = has_body ? std::stoul(reply.head.substr(reply.head.find("Content-Length:") + 15)) : 0;
        while (heard_.size() < reply.head.size() + size) {
            if (!receive()) {
                return {};
            }
        }
        reply.body = heard_.substr(reply.head.size(), size);
        heard_.erase(0, reply.head.size() + size);
        return reply;
    }

private:
    bool receive() {
        std::array<char, 1 << 16> bytes{};
        const ssize_t size = recv(socket_, bytes.data(), bytes.size(), 0);
        heard_.append(bytes.data(), std::max<ssize_t>(size, 0));
        return size > 0;
    }

    int socket_;
    bool is_open_ = false;
    std::string heard_;
};

inline std::string escaped_for_query(const std::string& text) {
    std::string escaped;
    for (const unsigned char c : text) {
        escaped += std::isalnum(c) != 0 ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
    }
    return escaped;
}

/// False if it is still not so after four minutes.
inline bool comes_true(const std::function<bool()>& is_so) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(4);
    while (!is_so()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    return true;
}

/// Adds to a fixture the real program, serving job.toml on a free port of 127.0.0.1. It must stop cleanly.
template <typename Fixture>
class Serving : public Fixture {
protected:
    void TearDown() override {
        Fixture::TearDown();
        if (server_ > 0) {
            EXPECT_EQ(stop(), 0) << server_log();
        }
    }

    void serve(std::vector<std::string> arguments = {}) {
        arguments.insert(arguments.begin(), {"serve", "job.toml", "--port", "0"});
        server_ = this->start(arguments);
        std::filesystem::rename(this->path("log"), this->path("server.log"));
        const std::string announcement = "Listening on http://127.0.0.1:";
        comes_true([&] {
            return server_log().find(announcement) != std::string::npos || waitpid(server_, nullptr, WNOHANG) != 0;
        });
        const std::size_t at = server_log().find(announcement);
        if (at == std::string::npos) {
            server_ = 0;
            throw std::runtime_error("the server did not start: " + server_log());
        }
        port = std::stoi(server_log().substr(at + announcement.size()));
    }
    void signal_to_stop() const { kill(server_, SIGTERM); }
    /// Gives its exit code.
    int stop() {
        signal_to_stop();
        return this->finish(std::exchange(server_, 0)).code;
    }
    [[nodiscard]] std::string server_log() const { return read_file(this->path("server.log")); }

    [[nodiscard]] ServedReply get(const std::string& target, const std::string& host = "localhost") const {
        WebClient connection(port);
        connection.ask(target, host);
        return connection.hear();
    }
    /// Expects it to be answered.
    [[nodiscard]] nlohmann::json answer(const std::string& target) const {
        const ServedReply reply = get(target);
        EXPECT_EQ(reply.status, 200) << target << reply.body;
        return reply.json();
    }
    [[nodiscard]] nlohmann::json result_of(const std::string& query) const {
        return answer("/api/site?" + query).at("result");
    }

    /// Runs a line of shell in the folder, with the program on its path, and gives what it printed.
    [[nodiscard]] std::string in_shell(const std::string& line) const {
        const std::string programs = std::filesystem::canonical("/proc/self/exe").parent_path();
        const int status = std::system(
            fmt::format("cd '{}' && PATH='{}':$PATH && {{ {}\n}} >said 2>&1", this->path(""), programs, line).c_str());
        std::string said = read_file(this->path("said"));
        EXPECT_EQ(status, 0) << line << "\n" << said;
        return said;
    }
    [[nodiscard]] std::string text_of_pdf(const std::string& bytes) const {
        this->write("statement.pdf", bytes);
        return in_shell("pdftotext statement.pdf - | tr '\\n' ' '");
    }

    int port = 0;

private:
    pid_t server_ = 0;
};

} // namespace sitehazard::testing
