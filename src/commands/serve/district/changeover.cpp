#include "commands/serve/district/changeover.hpp"

#include "base/system_memory.hpp"

#include <tbb/task_arena.h>

#include <algorithm>

namespace sitehazard {
namespace {

using namespace std::chrono_literals;

/// A delivery of several files, or a result and its record, is taken as one change if it has no longer gap than this.
constexpr auto settling_time = 2s;
constexpr auto longest_wait = 120s;
constexpr auto retry_time = 60s;

} // namespace

Changeover::Changeover(DistrictSource source, int threads, Say say)
    : source_(std::move(source)), threads_(threads), say_(std::move(say)) {
    constexpr int most_tries = 3;
    for (int tries = 0; !present_; ++tries) {
        if (tries == most_tries) {
            throw RunError("the job's files keep changing while they are read. Start again when they have arrived.");
        }
        present_ = open();
    }
    return_free_memory();
    watcher_ = std::jthread([this] { watch(); });
}

Changeover::~Changeover() {
    stop();
}

void Changeover::stop() {
    const std::scoped_lock lock(mutex_);
    stopped_.cancel();
    changed_.notify_all();
}

Changeover::District Changeover::present() const {
    const std::scoped_lock lock(mutex_);
    return present_;
}

Changeover::State Changeover::state() const {
    const std::scoped_lock lock(mutex_);
    return state_;
}

Changeover::District Changeover::after(const District& old) const {
    std::unique_lock lock(mutex_);
    // Being stuck counts only if it was seen afresh, since the files may just have been mended.
    changed_.wait_for(lock, longest_wait, [&, first_look = looks_] {
        return present_ != old || stopped_.is_cancelled() || (state_ == State::stuck && looks_ > first_look);
    });
    return present_ != old ? present_ : nullptr;
}

Changeover::District Changeover::open() const {
    District district = tbb::task_arena(threads_ > 0 ? threads_ : tbb::task_arena::automatic).execute([this] {
        return std::make_shared<const ServedDistrict>(source_);
    });
    return district->inputs().state() == district->inputs().first_state() ? district : nullptr;
}

void Changeover::set_state(State state) {
    const std::scoped_lock lock(mutex_);
    state_ = state;
    ++looks_;
    changed_.notify_all();
}

bool Changeover::pause(Clock::duration time) {
    std::unique_lock lock(mutex_);
    return !changed_.wait_for(lock, time, [this] { return stopped_.is_cancelled(); });
}

bool Changeover::change_over() {
    try {
        if (District district = open()) {
            const std::string description = district->description();
            {
                const std::scoped_lock lock(mutex_);
                present_.swap(district);
            }
            set_state(State::steady);
            say_("Changed over to " + description);
        }
        return_free_memory();
        return true;
    } catch (const std::exception& error) {
        if (!stopped_.is_cancelled()) {
            say_(fmt::format("Still serving the earlier data, as the new cannot be opened: {}", error.what()));
        }
        return false;
    }
}

void Changeover::watch() {
    const CancellationScope cancellable(&stopped_);
    std::string seen;
    Clock::time_point seen_since;
    std::optional<Clock::time_point> failed_at; // in opening what was seen
    for (Clock::duration interval = 500ms; pause(interval);) {
        const Clock::time_point start = Clock::now();
        District district = present();
        const std::string state = district->inputs().state();
        const bool is_same = state == district->inputs().first_state();
        // Looking takes at most a twentieth of one core.
        interval =
            std::max<Clock::duration>(district->inputs().uses_database() ? 3s : 500ms, 20 * (Clock::now() - start));
        district.reset();
        if (state != std::exchange(seen, state)) {
            seen_since = start;
            failed_at.reset();
        }
        const State waiting = failed_at ? State::stuck : State::changing;
        set_state(is_same ? State::steady : waiting);
        const bool is_due = failed_at ? start - *failed_at >= retry_time : start - seen_since >= settling_time;
        if (!is_same && is_due && !change_over()) {
            failed_at = Clock::now();
        }
    }
}

} // namespace sitehazard
