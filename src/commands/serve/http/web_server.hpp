#pragma once

#include "commands/serve/http/listener.hpp"
#include "commands/serve/http/messages.hpp"

#include <functional>
#include <optional>

namespace sitehazard {

/// What the server refuses. docs/serve.md and the API's description state them.
namespace web_limits {
inline constexpr std::size_t address_bytes = 8192;
inline constexpr std::size_t head_bytes = 32768; ///< the address and the headers together
inline constexpr std::size_t connections = 1000;
inline constexpr unsigned idle_seconds = 30;
inline constexpr std::size_t usual_waiting = 128;
} // namespace web_limits

struct WebService {
    /// Answers what takes no time, on the thread that serves every socket. Without an answer the request waits for
    /// `work`.
    std::function<std::optional<WebReply>(const WebRequest&)> at_once;
    /// Called from several threads.
    std::function<WebReply(const WebRequest&)> work;
    std::size_t threads = 1;
    std::size_t most_waiting = web_limits::usual_waiting;
};

/// Serves GET and HEAD. One thread moves every connection's bytes as they come and others work out the answers, so a
/// slow client never holds a thread.
class WebServer {
public:
    /// Starts to serve. The listener must outlive it. @throws RunError
    WebServer(const Listener& listener, WebService service);
    /// Takes no more connections, and answers the requests that it has taken.
    ~WebServer();
    WebServer(const WebServer&) = delete;
    WebServer& operator=(const WebServer&) = delete;

private:
    class Daemon;
    std::unique_ptr<Daemon> daemon_;
};

} // namespace sitehazard
