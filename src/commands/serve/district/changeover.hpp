#pragma once

#include "commands/serve/district/served_district.hpp"

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace sitehazard {

/// Keeps a served district up to date. When its inputs change, and have then lain still for a moment, it opens a new
/// one beside the old, and changes over only once that is whole. Any thread may use it.
class Changeover {
public:
    using District = std::shared_ptr<const ServedDistrict>;
    using Say = std::function<void(const std::string&)>;

    enum class State : std::uint8_t {
        steady,
        changing,
        stuck ///< the new inputs cannot be opened, so the old are still served
    };

    /// Opens the first district. `threads` is 0 for one a core. @throws JobError or RunError
    Changeover(DistrictSource source, int threads, Say say);
    ~Changeover();
    Changeover(const Changeover&) = delete;
    Changeover& operator=(const Changeover&) = delete;

    [[nodiscard]] District present() const;
    [[nodiscard]] State state() const;
    /// Waits for the district that follows one whose files have been touched. Null if none is on its way.
    [[nodiscard]] District after(const District& old) const;

    /// Stops watching, and ends any wait.
    void stop();

private:
    using Clock = std::chrono::steady_clock;

    /// Null if the inputs changed while they were being read.
    [[nodiscard]] District open() const;
    void watch();
    /// False if the new inputs cannot be opened.
    bool change_over();
    void set_state(State state);
    /// False if it has been stopped.
    bool pause(Clock::duration time);

    DistrictSource source_;
    int threads_;
    Say say_;
    mutable std::mutex mutex_;
    mutable std::condition_variable changed_;
    District present_;
    State state_ = State::steady;
    std::uint64_t looks_ = 0; ///< how often the state has been set
    Cancellation stopped_;
    std::jthread watcher_;
};

} // namespace sitehazard
