#include "base/cancellation.hpp"

#include "base/error.hpp"
#include "base/memory_budget.hpp"

#include <csignal>

namespace sitehazard {
namespace {

Cancellation by_signal;
thread_local const Cancellation* of_request = nullptr;

extern "C" void on_signal(int number) {
    by_signal.cancel();
    if (number == SIGINT) { // not SIGTERM, which schedulers may send to both the process and its group
        std::signal(number, SIG_DFL);
    }
}

} // namespace

Cancellation& catch_interrupts() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(number, on_signal) == SIG_IGN) {
            std::signal(number, SIG_IGN); // as under nohup
        }
    }
    std::signal(SIGXFSZ, SIG_IGN); // a file size limit then fails the write, which is reported
    std::signal(SIGPIPE, SIG_IGN); // a closed log must not cost the result
    return by_signal;
}

CancellationScope::CancellationScope(const Cancellation* own) : outer_(of_request) {
    of_request = own != nullptr ? own : outer_;
}

CancellationScope::~CancellationScope() {
    of_request = outer_;
}

void stop_if_interrupted() {
    stop_if_over_budget();
    if (by_signal.is_cancelled() || (of_request != nullptr && of_request->is_cancelled())) {
        throw RunError("interrupted. Any previous output is unchanged.");
    }
}

} // namespace sitehazard
