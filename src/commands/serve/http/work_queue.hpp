#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace sitehazard {

/// Threads that take tasks in turn, with a limit on those that wait. They are not TBB's, since a task may block.
class WorkQueue {
public:
    WorkQueue(std::size_t threads, std::size_t most_waiting) : most_(threads + most_waiting) {
        for (std::size_t i = 0; i < threads; ++i) {
            threads_.emplace_back([this] { work(); });
        }
    }
    ~WorkQueue() { finish(); }
    WorkQueue(const WorkQueue&) = delete;
    WorkQueue& operator=(const WorkQueue&) = delete;

    /// False if it is full or is finishing. Otherwise `accepted` is called before the task, which must not throw,
    /// starts.
    bool offer(std::function<void()> task, const std::function<void()>& accepted) {
        const std::scoped_lock lock(mutex_);
        if (is_finishing_ || tasks_.size() + running_ >= most_) {
            return false;
        }
        tasks_.push_back(std::move(task));
        accepted();
        wake_.notify_one();
        return true;
    }

    /// Takes no more, and waits for those that it has.
    void finish() {
        {
            const std::scoped_lock lock(mutex_);
            is_finishing_ = true;
        }
        wake_.notify_all();
        threads_.clear();
    }

private:
    void work() {
        std::unique_lock lock(mutex_);
        while (true) {
            wake_.wait(lock, [this] { return is_finishing_ || !tasks_.empty(); });
            if (tasks_.empty()) {
                return;
            }
            const std::function<void()> task = std::move(tasks_.front());
            tasks_.pop_front();
            ++running_;
            lock.unlock();
            task();
            lock.lock();
            --running_;
        }
    }

    std::size_t most_;
    std::mutex mutex_;
    std::condition_variable wake_;
    std::deque<std::function<void()>> tasks_;
    std::size_t running_ = 0;
    bool is_finishing_ = false;
    std::vector<std::jthread> threads_;
};

} // namespace sitehazard
