#pragma once

#include "commands/serve/district/served_district.hpp"
#include "commands/serve/http/web_server.hpp"

namespace sitehazard {

struct ServeOptions {
    DistrictSource district;
    std::string host = "127.0.0.1";
    int port = 8080;
    std::vector<std::string> allowed_hosts;
    int threads = 0; ///< 0 for one a core
    std::size_t most_waiting = web_limits::usual_waiting;
};

/// Serves a district until SIGINT, SIGTERM or SIGHUP, and then answers the requests that it has taken.
void serve_district(const ServeOptions& options, Observer& observer);

} // namespace sitehazard
