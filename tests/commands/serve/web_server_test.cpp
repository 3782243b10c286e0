#include "commands/serve/http/web_server.hpp"
#include "commands/serve/served.hpp"

#include <atomic>
#include <deque>
#include <future>
#include <iterator>
#include <sstream>

#include <sys/resource.h>

namespace sitehazard::testing {
namespace {

/// The server alone, with one working thread. /slow waits until the test lets it go.
class WebServing : public ::testing::Test {
protected:
    static constexpr std::size_t most_waiting = 2;

    WebServing() {
        const auto at_once = [this](const sitehazard::WebRequest& request) -> std::optional<sitehazard::WebReply> {
            ++seen;
            return request.path == "/large" ? std::optional(large_) : std::nullopt;
        };
        const auto work = [this](const sitehazard::WebRequest& request) {
            if (request.path == "/slow") {
                let_go_.wait();
            }
            return json_reply(nlohmann::json(request.query).dump());
        };
        server.emplace(listener_, WebService{at_once, work, 1, most_waiting});
    }
    ~WebServing() override {
        let_go();
        server.reset();
    }

    void let_go() {
        if (!std::exchange(is_let_go_, true)) {
            release_.set_value();
        }
    }
    [[nodiscard]] int port() const { return std::stoi(listener_.url().substr(listener_.url().rfind(':') + 1)); }
    [[nodiscard]] ServedReply reply_to(const std::string& bytes) const {
        WebClient client(port());
        client.say(bytes);
        return client.hear();
    }
    [[nodiscard]] ServedReply get(const std::string& target) const {
        return reply_to("GET " + target + " HTTP/1.1\r\nHost: localhost\r\n\r\n");
    }
    /// As many as the thread and the queue hold.
    void fill(std::deque<WebClient>& clients) const {
        for (std::size_t i = 0; i <= most_waiting; ++i) {
            clients.emplace_back(port()).ask("/slow");
        }
        ASSERT_TRUE(comes_true([this] { return seen > most_waiting; }));
    }

    std::atomic<std::size_t> seen = 0;
    std::optional<WebServer> server;

private:
    Listener listener_{"127.0.0.1", 0};
    sitehazard::WebReply large_ = web_reply("text/plain", std::string(std::size_t{16} << 20U, 'a'));
    std::promise<void> release_;
    std::shared_future<void> let_go_ = release_.get_future();
    bool is_let_go_ = false;
};

TEST_F(WebServing, OneConnectionCarriesSeveralRequests) {
    WebClient client(port());
    client.ask("/?b=1+2&a=%C5%8C%26");
    client.say("HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n");
    client.ask("/");
    const ServedReply first = client.hear();
    EXPECT_EQ(first.body, R"([["b","1 2"],["a","Ō&"]])");
    EXPECT_THAT(first.head, AllOf(HasSubstr("nosniff"), Not(HasSubstr("Access-Control"))));
    EXPECT_EQ(client.hear(false).status, 200);
    EXPECT_EQ(client.hear().body, "[]");
}

TEST_F(WebServing, WhatIsPastALimitIsRefusedWithTheLimit) {
    EXPECT_EQ(get("/?" + std::string(8190, 'a')).status, 200);
    EXPECT_EQ(get("/?" + std::string(8191, 'a')).status, 414);
    EXPECT_THAT(get("/?" + std::string(20'000, 'a')).error(), HasSubstr("8192 bytes"));
    const std::string rest = " / HTTP/1.1\r\nHost: localhost\r\n";
    EXPECT_THAT(reply_to("GET" + rest + "Cookie: " + std::string(40'000, 'a') + "\r\n\r\n").error(),
                HasSubstr("32768"));
    EXPECT_THAT(reply_to("POST" + rest + "Content-Length: 2\r\n\r\n{}").head,
                AllOf(HasSubstr(" 405 "), HasSubstr("Allow: GET, HEAD")));
    EXPECT_EQ(reply_to("GET" + rest + "Content-Length: 2\r\n\r\n{}").status, 413);
    // These are refused although their bodies never come.
    EXPECT_EQ(reply_to("GET" + rest + "Content-Length: 9000000000\r\n\r\n").status, 413);
    EXPECT_EQ(reply_to("PUT" + rest + "Transfer-Encoding: chunked\r\n\r\n").status, 405);
    EXPECT_EQ(seen, 1);
}

TEST_F(WebServing, BeyondTheQueueARequestIsRefusedWhileTheOthersStillWait) {
    std::deque<WebClient> waiting;
    fill(waiting);
    const ServedReply refused = get("/");
    EXPECT_THAT(refused.head, AllOf(HasSubstr(" 503 "), HasSubstr("Retry-After")));
    EXPECT_THAT(refused.error(), HasSubstr("at most 2 requests"));
    EXPECT_EQ(get("/large").status, 200);
    let_go();
    for (WebClient& client : waiting) {
        EXPECT_EQ(client.hear().status, 200);
    }
    EXPECT_EQ(get("/").status, 200);
}

TEST_F(WebServing, ClientsThatDawdleHoldUpNobody) {
    std::deque<WebClient> slow;
    for (int i = 0; i < 20; ++i) {
        slow.emplace_back(port());
        slow.emplace_back(port()).ask("/large"); // and does not read it
        slow.emplace_back(port()).say("GET / HTTP/1.1\r\nHo");
    }
    EXPECT_EQ(get("/").status, 200);
    slow.back().say("st: localhost\r\n\r\n"); // it was not waited out, for it is still there
    EXPECT_EQ(slow.back().hear().status, 200);
}

TEST_F(WebServing, PastTheLimitOfConnectionsTheLongestIdleMakesRoom) {
    if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur < 4 * web_limits::connections) {
        GTEST_SKIP() << "SKIPPED: too few files may be open";
    }
    WebClient working(port());
    working.ask("/slow");
    ASSERT_TRUE(comes_true([this] { return seen > 0; }));
    std::deque<WebClient> idle;
    for (std::size_t i = 0; i < web_limits::connections + 50; ++i) {
        idle.emplace_back(port());
    }
    let_go();
    EXPECT_EQ(working.hear().status, 200);
    EXPECT_EQ(get("/").status, 200);
    for (WebClient* client : {&idle.front(), &idle.back()}) {
        client->ask("/");
    }
    EXPECT_EQ(idle.front().hear().status, 0);
    EXPECT_EQ(idle.back().hear().status, 200);
}

TEST_F(WebServing, OnStoppingItAnswersWhatItHasTaken) {
    std::deque<WebClient> waiting;
    fill(waiting);
    const WebClient idle(port());
    std::jthread stopping([this] { server.reset(); });
    EXPECT_TRUE(comes_true([this] { return !WebClient(port()).is_open(); }));
    let_go();
    for (WebClient& client : waiting) {
        EXPECT_EQ(client.hear().status, 200);
    }
}

TEST(HostHeaders, OnlyThisMachineAndTheNamesGivenAreAllowed) {
    const AllowedHosts local({"Sites.Example.org:443"}, true);
    for (const char* host :
         {"localhost", "LOCALHOST:8080", "127.0.0.1:1", "[::1]:8080", "[::1]", "sites.example.org."}) {
        EXPECT_TRUE(local.allows(host)) << host;
    }
    for (const char* host : {"", ":80", "example.org", "localhost.example.org", "127.0.0.1.example.org", "192.0.2.1",
                             "localhost:80@example.org", "localhost:x", "a.sites.example.org"}) {
        EXPECT_FALSE(local.allows(host)) << host;
    }
    EXPECT_TRUE(AllowedHosts({}, false).allows("192.0.2.1:8080"));
    EXPECT_FALSE(AllowedHosts({}, false).allows("example.org"));
    EXPECT_THROW(AllowedHosts({"https://example.org/"}, true), JobError);
}

class ServeCommand : public Serving<RidgeTown> {};

TEST_F(ServeCommand, ItChecksTheHostOnEveryRoute) {
    write_job();
    serve({"--allow-host", "sites.example.org"});
    for (const char* target : {"/", "/health", "/api/site?id=top", "/nothing"}) {
        EXPECT_THAT(get(target, "other.example.org").error(), HasSubstr("--allow-host"));
        EXPECT_EQ(get(target, "other.example.org").status, 403);
        EXPECT_EQ(get(target, "localhost\r\nHost: other.example.org").status, 400);
    }
    EXPECT_EQ(get("/api/site?id=top", "sites.example.org").status, 200);
    EXPECT_THAT(printed({"serve", "job.toml", "--port", std::to_string(port)}, 1), HasSubstr("Choose another --port"));
    EXPECT_THAT(printed({"serve", "job.toml", "--host", "a name"}, 2), HasSubstr("not an IP address"));
}

TEST_F(ServeCommand, TheSystemdUnitsCommandServes) {
    const std::string unit = read_file(project_path("scripts/schedule/sitehazard-serve.service"));
    const std::size_t start = unit.find("\nExecStart=");
    std::istringstream line(unit.substr(start, unit.find('\n', start + 1) - start));
    const std::vector<std::string> words{std::istream_iterator<std::string>(line), {}};
    ASSERT_THAT(std::vector(words.begin() + 1, words.begin() + 5),
                ElementsAre("serve", "district.toml", "--port", "8080"));
    write_job();
    serve({words.begin() + 5, words.end()});
    EXPECT_EQ(get("/health", "sites.example.org").status, 200);
    EXPECT_THAT(unit, AllOf(HasSubstr("\nProtectSystem=strict\n"), Not(HasSubstr("ReadWritePaths"))));
}

} // namespace
} // namespace sitehazard::testing
