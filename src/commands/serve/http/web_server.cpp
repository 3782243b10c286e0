#include "commands/serve/http/web_server.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "commands/serve/http/work_queue.hpp"

#include <microhttpd.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstring>
#include <map>

namespace sitehazard {
namespace {

/// One request, from its first line until its reply has gone.
struct WebExchange {
    std::size_t address_bytes = 0;
    bool has_head = false;
    bool is_owed = false; ///< it was accepted, and so is answered before the server stops
    WebRequest request;
    std::optional<WebReply> reply;
};

NamedTexts values_of(MHD_Connection* connection, MHD_ValueKind kind) {
    NamedTexts values;
    const auto add = [](void* list, MHD_ValueKind /*kind*/, const char* key, std::size_t key_size, const char* value,
                        std::size_t size) {
        static_cast<NamedTexts*>(list)->emplace_back(std::string_view(key, key_size), std::string_view(value, size));
        return MHD_YES;
    };
    MHD_get_connection_values_n(connection, kind, add, &values);
    return values;
}

/// What the headers say that bears on whether a request is taken.
struct WebHead {
    std::vector<std::string> hosts;
    double body_bytes = 0; ///< infinity if it does not say how many
    std::size_t bytes = 0;

    explicit WebHead(MHD_Connection* connection) {
        for (const auto& [name, value] : values_of(connection, MHD_HEADER_KIND)) {
            const std::string key = lower(name);
            if (key == "host") {
                hosts.push_back(value);
            } else if (key == "transfer-encoding" || key == "content-length") {
                body_bytes += known(plain_number(value)) ? std::abs(plain_number(value)) : infinity;
            }
        }
        const MHD_ConnectionInfo* info = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE);
        bytes = info != nullptr ? info->header_size : 0;
    }
};

std::optional<WebReply> refusal_of(std::string_view method, std::size_t address_bytes, const WebHead& head) {
    if (address_bytes > web_limits::address_bytes) {
        return error_reply(WebStatus::address_too_long,
                           fmt::format("The address is over the limit of {} bytes.", web_limits::address_bytes));
    }
    if (head.bytes > web_limits::head_bytes) {
        return error_reply(WebStatus::headers_too_large,
                           fmt::format("The headers are over the limit of {} bytes.", web_limits::head_bytes));
    }
    if (method != "GET" && method != "HEAD") {
        return error_reply(WebStatus::wrong_method, "This server only answers questions. Use GET.");
    }
    if (head.body_bytes > 0) {
        return error_reply(WebStatus::body_too_large, "A request has no body here. Put the question in the address.");
    }
    return std::nullopt;
}

MHD_Result send_reply(MHD_Connection* connection, const WebReply& reply) {
    using Body = std::shared_ptr<const std::string>;
    auto body = std::make_unique<Body>(reply.body);
    MHD_Response* response = MHD_create_response_from_buffer_with_free_callback_cls(
        reply.body->size(), const_cast<char*>(reply.body->data()), [](void* held) { delete static_cast<Body*>(held); },
        body.get());
    if (response == nullptr) {
        return MHD_NO;
    }
    static_cast<void>(body.release()); // NOLINT(bugprone-unused-return-value): the response has it
    constexpr std::array<std::pair<const char*, const char*>, 4> always{{{"Cache-Control", "no-store"},
                                                                         {"X-Content-Type-Options", "nosniff"},
                                                                         {"X-Frame-Options", "SAMEORIGIN"},
                                                                         {"Referrer-Policy", "strict-origin"}}};
    MHD_add_response_header(response, "Content-Type", reply.type.c_str());
    for (const auto& [name, value] : always) {
        MHD_add_response_header(response, name, value);
    }
    for (const auto& [name, value] : reply.headers) {
        MHD_add_response_header(response, name.c_str(), value.c_str());
    }
    const MHD_Result queued = MHD_queue_response(connection, static_cast<unsigned>(reply.status), response);
    MHD_destroy_response(response);
    return queued;
}

/// As many as are wanted, or as the limit on open files leaves room for.
std::size_t affordable_connections() {
    constexpr rlim_t files_each = 4; // the rest are for layers, and for connections on their way out
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = std::max(files.rlim_cur, std::min(files.rlim_max, files_each * web_limits::connections));
    setrlimit(RLIMIT_NOFILE, &files);
    return std::min<std::size_t>(web_limits::connections, files.rlim_cur / files_each);
}

/// The open connections. Beyond their limit, the one that has longest kept the server waiting is dropped, so that
/// clients which connect and dawdle cannot shut others out. Only the sockets' thread uses it.
class OpenConnections {
public:
    [[nodiscard]] std::size_t most() const { return most_; }

    void add(MHD_Connection* connection) {
        turns_[connection] = ++turn_;
        if (turns_.size() > most_) {
            const auto oldest = std::min_element(turns_.begin(), turns_.end(),
                                                 [](const auto& a, const auto& b) { return a.second < b.second; });
            if (const auto* info = MHD_get_connection_info(oldest->first, MHD_CONNECTION_INFO_CONNECTION_FD)) {
                shutdown(info->connect_fd, SHUT_RDWR);
            }
            turns_.erase(oldest);
        }
    }
    void remove(MHD_Connection* connection) { turns_.erase(connection); }
    /// One that is waiting for the server is never the oldest.
    void mark(MHD_Connection* connection, bool is_waiting_for_server) {
        if (const auto found = turns_.find(connection); found != turns_.end()) {
            found->second = is_waiting_for_server ? UINT64_MAX : ++turn_;
        }
    }

private:
    std::size_t most_ = affordable_connections();
    std::map<MHD_Connection*, std::uint64_t> turns_;
    std::uint64_t turn_ = 0;
};

} // namespace

class WebServer::Daemon {
public:
    Daemon(const Listener& listener, WebService service)
        : service_(std::move(service)), queue_(service_.threads, service_.most_waiting), socket_(listener.listen()) {
        // A request's head, and the index of its headers, must fit in this.
        constexpr std::size_t connection_bytes = 4 * web_limits::head_bytes;
        constexpr unsigned flags = unsigned{MHD_USE_AUTO_INTERNAL_THREAD} | unsigned{MHD_ALLOW_SUSPEND_RESUME};
        const auto most = static_cast<unsigned>(2 * connections_.most());
        // clang-format off
        daemon_ = MHD_start_daemon(flags, 0, nullptr, nullptr, &on_request, this,
                                   MHD_OPTION_LISTEN_SOCKET, socket_,
                                   MHD_OPTION_CONNECTION_LIMIT, most,
                                   MHD_OPTION_CONNECTION_TIMEOUT, web_limits::idle_seconds,
                                   MHD_OPTION_CONNECTION_MEMORY_LIMIT, connection_bytes,
                                   MHD_OPTION_NOTIFY_CONNECTION, &on_connection, this,
                                   MHD_OPTION_URI_LOG_CALLBACK, &on_address, this,
                                   MHD_OPTION_NOTIFY_COMPLETED, &on_done, this,
                                   MHD_OPTION_END);
        // clang-format on
        if (daemon_ == nullptr) {
            throw RunError("the web server cannot start. Check the limits on open files and on threads.");
        }
    }

    ~Daemon() {
        using namespace std::chrono_literals;
        MHD_quiesce_daemon(daemon_); // which also leaves the socket to its owner
        shutdown(socket_, SHUT_RDWR);
        queue_.finish();
        const auto deadline = std::chrono::steady_clock::now() + 2s; // for clients that do not read
        while (owed_ > 0 && std::chrono::steady_clock::now() < deadline) {
            std::this_thread::sleep_for(5ms);
        }
        MHD_stop_daemon(daemon_);
    }
    Daemon(const Daemon&) = delete;
    Daemon& operator=(const Daemon&) = delete;

private:
    static void on_connection(void* self, MHD_Connection* connection, void** /*own*/,
                              MHD_ConnectionNotificationCode event) {
        OpenConnections& open = static_cast<Daemon*>(self)->connections_;
        if (event == MHD_CONNECTION_NOTIFY_STARTED) {
            open.add(connection);
        } else {
            open.remove(connection);
        }
    }

    static void* on_address(void* /*self*/, const char* address, MHD_Connection* /*connection*/) {
        return new WebExchange{.address_bytes = address != nullptr ? std::strlen(address) : 0};
    }

    static void on_done(void* self, MHD_Connection* /*connection*/, void** own, MHD_RequestTerminationCode /*why*/) {
        const std::unique_ptr<WebExchange> exchange(static_cast<WebExchange*>(std::exchange(*own, nullptr)));
        if (exchange && exchange->is_owed) {
            --static_cast<Daemon*>(self)->owed_;
        }
    }

    /// It is called when the head has come, for each part of a body, at the request's end, and again once resumed.
    static MHD_Result on_request(void* self, MHD_Connection* connection, const char* path, const char* method,
                                 const char* /*version*/, const char* /*body*/, std::size_t* body_bytes, void** own) {
        try {
            WebExchange& exchange = *static_cast<WebExchange*>(*own);
            if (!std::exchange(exchange.has_head, true)) {
                return take_head(connection, path, method, exchange);
            }
            return std::exchange(*body_bytes, 0) > 0 ? MHD_YES
                                                     : static_cast<Daemon*>(self)->answer(connection, exchange);
        } catch (const std::exception&) {
            return MHD_NO; // which closes the connection
        }
    }

    static MHD_Result take_head(MHD_Connection* connection, const char* path, const char* method,
                                WebExchange& exchange) {
        // A small body is let in, since a client that is cut off while sending may never see why.
        constexpr double most_heard_out = 1 << 20;
        const WebHead head(connection);
        exchange.reply = refusal_of(method, exchange.address_bytes, head);
        exchange.request = {path, values_of(connection, MHD_GET_ARGUMENT_KIND),
                            head.hosts.size() == 1 ? head.hosts.front() : ""};
        return exchange.reply && head.body_bytes > most_heard_out ? send_reply(connection, *exchange.reply) : MHD_YES;
    }

    MHD_Result answer(MHD_Connection* connection, WebExchange& exchange) {
        if (!std::exchange(exchange.is_owed, true)) {
            ++owed_;
        }
        std::optional<WebReply> reply = take_reply(exchange);
        reply = reply ? reply : service_.at_once(exchange.request);
        const auto work = [this, connection, &exchange] {
            WebReply worked = work_out(exchange.request);
            {
                const std::scoped_lock lock(handover_);
                exchange.reply = std::move(worked);
            }
            MHD_resume_connection(connection);
        };
        if (!reply && queue_.offer(work, [connection] { MHD_suspend_connection(connection); })) {
            connections_.mark(connection, true);
            return MHD_YES;
        }
        connections_.mark(connection, false);
        return send_reply(connection, reply ? *reply : too_busy());
    }

    std::optional<WebReply> take_reply(WebExchange& exchange) {
        const std::scoped_lock lock(handover_);
        return std::exchange(exchange.reply, std::nullopt);
    }

    [[nodiscard]] WebReply work_out(const WebRequest& request) const {
        try {
            return service_.work(request);
        } catch (const std::exception&) {
            return error_reply(WebStatus::fault, "The server could not answer.");
        }
    }

    [[nodiscard]] WebReply too_busy() const {
        return error_reply(WebStatus::unavailable,
                           fmt::format("The server is busy or is stopping: at most {} requests may wait. Try again "
                                       "shortly.",
                                       service_.most_waiting));
    }

    WebService service_;
    WorkQueue queue_;
    OpenConnections connections_;
    std::mutex handover_; // of replies, from the working threads
    std::atomic<int> owed_ = 0;
    int socket_;
    MHD_Daemon* daemon_ = nullptr;
};

WebServer::WebServer(const Listener& listener, WebService service)
    : daemon_(std::make_unique<Daemon>(listener, std::move(service))) {}

WebServer::~WebServer() = default;

} // namespace sitehazard
