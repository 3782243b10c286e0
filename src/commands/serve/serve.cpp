#include "commands/serve/serve.hpp"

#include "base/memory_budget.hpp"
#include "commands/serve/routes.hpp"
#include "gis/raster/reading_rules.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <csignal>

namespace sitehazard {
namespace {

Cancellation asked_to_stop;

extern "C" void on_signal_to_stop(int number) {
    asked_to_stop.cancel();
    if (number == SIGINT) {
        std::signal(number, SIG_DFL);
    }
}

/// Until now a signal has cancelled all work. From here on the requests in hand must be finished.
void stop_gently_on_signals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(number, on_signal_to_stop) == SIG_IGN) {
            std::signal(number, SIG_IGN);
        }
    }
    stop_if_interrupted();
}

} // namespace

void serve_district(const ServeOptions& options, Observer& observer) {
    std::mutex saying;
    const Changeover::Say say = [&](const std::string& text) {
        const std::scoped_lock lock(saying);
        observer.step(text);
    };
    stop_keeping_blocks();
    const Listener listener(options.host, options.port);
    AllowedHosts hosts(options.allowed_hosts, listener.is_loopback());
    Changeover districts(options.district, options.threads, say);
    const Routes routes(districts, std::move(hosts), say);
    say("Opened " + districts.present()->description());
    if (!listener.is_loopback()) {
        say("Anyone who can reach this address can read the district, as the server has no sign-in. For that, keep it "
            "on 127.0.0.1 behind a reverse proxy.");
    }
    stop_gently_on_signals();
    {
        const int threads = options.threads > 0 ? options.threads : std::max(2, tbb::info::default_concurrency());
        const WebServer server(listener, {.at_once = [&](const WebRequest& request) { return routes.at_once(request); },
                                          .work = [&](const WebRequest& request) { return routes.work(request); },
                                          .threads = static_cast<std::size_t>(threads),
                                          .most_waiting = options.most_waiting});
        say("Listening on " + listener.url());
        while (!asked_to_stop.is_cancelled()) {
            stop_if_over_budget();
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
        }
        districts.stop();
    }
    catch_interrupts().cancel(); // a change-over may still be reading, on any thread
    say("Stopped.");
}

} // namespace sitehazard
