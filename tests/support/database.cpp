#include "support/database.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <libpq-fe.h>
#include <poll.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

sockaddr_in loopback_address(int port) {
    return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

/// A socket that listens on a free port.
int listen_on_free_port(int& port) {
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    sockaddr_in address = loopback_address(0);
    socklen_t size = sizeof address;
    auto* general = reinterpret_cast<sockaddr*>(&address);
    if (bind(listener, general, size) != 0 || listen(listener, 16) != 0 || getsockname(listener, general, &size) != 0) {
        throw std::runtime_error("cannot listen on loopback");
    }
    port = ntohs(address.sin_port);
    return listener;
}

/// The folder of programs of a Debian PostgreSQL that has PostGIS, or nothing.
std::string postgres_programs() {
    glob_t found{};
    std::string folder;
    if (glob("/usr/share/postgresql/*/extension/postgis.control", 0, nullptr, &found) == 0) {
        const fs::path version = fs::path(found.gl_pathv[found.gl_pathc - 1]).parent_path().parent_path().filename();
        folder = "/usr/lib/postgresql" / version / "bin";
    }
    globfree(&found);
    return fs::exists(folder + "/initdb") ? folder : "";
}

class PostgresServer {
public:
    explicit PostgresServer(const std::string& password) : folder_("/tmp/sitehazard-postgres-XXXXXX") {
        // PostgreSQL refuses to run as root.
        const passwd* owner = geteuid() == 0 ? getpwnam("nobody") : nullptr;
        user_ = owner != nullptr ? owner->pw_uid : geteuid();
        group_ = owner != nullptr ? owner->pw_gid : getegid();
        require(mkdtemp(folder_.data()) != nullptr && chown(folder_.c_str(), user_, group_) == 0);
        std::ofstream(folder_ + "/password") << password;
        require(chown((folder_ + "/password").c_str(), user_, group_) == 0);
        int status = 0;
        waitpid(spawn({"initdb", "-D", "data", "-U", "owner", "--pwfile=password", "--auth=scram-sha-256", "--no-sync",
                       "--locale=C", "--encoding=UTF8"}),
                &status, 0);
        require(status == 0);
        // Another program may take the port between our finding it free and the server's opening it.
        for (int attempt = 0; attempt < 5 && process_ == 0; ++attempt) {
            close(listen_on_free_port(port_));
            process_ = spawn({"postgres", "-D", "data", "-h", "127.0.0.1", "-p", std::to_string(port_), "-k", "", "-F",
                              "-c", "shared_buffers=16MB", "-c", "autovacuum=off", "-c", "jit=off"});
            while (process_ != 0 && read_file(folder_ + "/data/postmaster.pid").find("\nready") == std::string::npos) {
                std::this_thread::sleep_for(std::chrono::milliseconds(10));
                process_ = waitpid(process_, &status, WNOHANG) == 0 ? process_ : 0;
            }
        }
        require(process_ != 0);
    }

    ~PostgresServer() {
        kill(process_, SIGQUIT);
        waitpid(process_, nullptr, 0);
        std::error_code ignored;
        fs::remove_all(folder_, ignored);
    }
    PostgresServer(const PostgresServer&) = delete;
    PostgresServer& operator=(const PostgresServer&) = delete;

    [[nodiscard]] int port() const { return port_; }

private:
    void require(bool condition) const {
        if (!condition) {
            throw std::runtime_error("PostgreSQL did not start:\n" + read_file(folder_ + "/log"));
        }
    }

    [[nodiscard]] pid_t spawn(std::vector<std::string> words) const {
        words.front().insert(0, postgres_programs() + "/");
        std::vector<char*> arguments(words.size() + 1);
        std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) { return word.data(); });
        const int log = open((folder_ + "/log").c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
        const pid_t process = fork();
        if (process == 0) {
            if ((geteuid() != 0 || (setgroups(0, nullptr) == 0 && setgid(group_) == 0 && setuid(user_) == 0)) &&
                prctl(PR_SET_PDEATHSIG, SIGQUIT) == 0 && chdir(folder_.c_str()) == 0 && dup2(log, 1) >= 0 &&
                dup2(log, 2) >= 0) {
                execv(arguments[0], arguments.data());
            }
            _exit(127);
        }
        close(log);
        return process;
    }

    std::string folder_;
    uid_t user_;
    gid_t group_;
    int port_ = 0;
    pid_t process_ = 0;
};

/// Carries bytes both ways until either side closes, or the client has sent its allowance.
void relay_until_cut(int client, int server_port, std::size_t allowance) {
    const int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const sockaddr_in address = loopback_address(server_port);
    bool open = connect(server, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
    std::array<pollfd, 2> ends{{{client, POLLIN, 0}, {server, POLLIN, 0}}};
    std::array<char, 8192> buffer{};
    while (open && allowance > 0 && poll(ends.data(), ends.size(), -1) > 0) {
        const std::size_t from = ends[0].revents != 0 ? 0 : 1;
        const ssize_t got = recv(ends[from].fd, buffer.data(), std::min(buffer.size(), allowance), 0);
        open = got > 0 && send(ends[1 - from].fd, buffer.data(), got, MSG_NOSIGNAL) == got;
        allowance -= open && from == 0 ? got : 0;
    }
    close(client);
    close(server);
}

} // namespace

int DatabaseWorkspace::port() {
    static const PostgresServer server(password);
    return server.port();
}

void DatabaseWorkspace::SetUp() {
    if (postgres_programs().empty()) {
        ASSERT_EQ(std::getenv("CI"), nullptr) << "PostgreSQL with PostGIS is not installed";
        GTEST_SKIP() << "SKIPPED: PostgreSQL with PostGIS is not installed";
    }
    for (const char* name : {"PGHOSTADDR", "PGSERVICE", "PGOPTIONS", "PGSSLMODE", "PGPASSFILE"}) {
        unsetenv(name);
    }
    setenv("PGPASSWORD", password, 1);
    static int count = 0;
    if (count++ == 0) {
        database_ = "template1";
        sql("CREATE EXTENSION postgis");
    }
    database_ = "postgres";
    const std::string name = "test" + std::to_string(count);
    sql("CREATE DATABASE " + name + " STRATEGY FILE_COPY");
    database_ = name;
}

void DatabaseWorkspace::TearDown() {
    unsetenv("PGPASSWORD");
    unsetenv("PGPASSFILE");
}

std::string DatabaseWorkspace::connection(int through_port) const {
    return "PG:host=127.0.0.1 port=" + std::to_string(through_port != 0 ? through_port : port()) +
           " dbname=" + database_ + " user=owner";
}

std::string DatabaseWorkspace::sql(const std::string& statements) const {
    const std::string settings = connection().substr(3) + " options=-cclient_min_messages=error password=" + password;
    const std::unique_ptr<PGconn, void (*)(PGconn*)> session(PQconnectdb(settings.c_str()), PQfinish);
    const std::unique_ptr<PGresult, void (*)(PGresult*)> result(PQexec(session.get(), statements.c_str()), PQclear);
    if (PQresultStatus(result.get()) == PGRES_FATAL_ERROR) {
        throw std::runtime_error(statements + ": " + PQerrorMessage(session.get()));
    }
    std::string text;
    for (int row = 0; row < PQntuples(result.get()); ++row) {
        for (int column = 0; column < PQnfields(result.get()); ++column) {
            (text += column > 0 ? "|" : (row > 0 ? "\n" : "")) += PQgetvalue(result.get(), row, column);
        }
    }
    return text;
}

CuttingProxy::CuttingProxy(int server_port, std::size_t bytes)
    : listener_(listen_on_free_port(port_)), acceptor_([listener = listener_, server_port, bytes] {
          std::vector<std::jthread> relays;
          for (int client = 0; (client = accept4(listener, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;) {
              relays.emplace_back(relay_until_cut, client, server_port, bytes);
          }
      }) {}

CuttingProxy::~CuttingProxy() {
    shutdown(listener_, SHUT_RDWR);
    acceptor_.join();
    close(listener_);
}

} // namespace sitehazard::testing
