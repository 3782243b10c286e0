#pragma once

#include "support/workspace.hpp"

#include <thread>

namespace sitehazard::testing {

/// A test with an empty PostGIS database of its own. The first such test starts a private PostgreSQL server on
/// loopback, which ends with the tests. Its password is in PGPASSWORD.
class DatabaseWorkspace : public Workspace {
protected:
    static constexpr const char* password = "s3cret-horse";

    /// Skips the test where PostgreSQL or PostGIS is not installed, unless the variable CI is set.
    void SetUp() override;
    void TearDown() override;

    [[nodiscard]] static int port();
    /// "PG:host=... port=... dbname=... user=...", through another port if one is given.
    [[nodiscard]] std::string connection(int through_port = 0) const;
    [[nodiscard]] const std::string& database() const { return database_; }

    /// Runs statements as the owner, and gives the last one's rows, with '|' between values and '\n' between rows.
    std::string sql(const std::string& statements) const;

private:
    std::string database_;
};

/// A port on loopback that passes connections on to another. It cuts each once the client has sent so many bytes.
class CuttingProxy {
public:
    CuttingProxy(int server_port, std::size_t bytes);
    ~CuttingProxy();
    CuttingProxy(const CuttingProxy&) = delete;
    CuttingProxy& operator=(const CuttingProxy&) = delete;

    [[nodiscard]] int port() const { return port_; }

private:
    int port_ = 0;
    int listener_;
    std::jthread acceptor_;
};

} // namespace sitehazard::testing
