#pragma once

#include "model/summary.hpp"

#include <chrono>
#include <cstdio>

namespace sitehazard {

/// "[#####-----]  50 %  500 of 1000 sites, 250 a second, 2 s left". A bar of width 0 is left out.
std::string progress_line(std::size_t done, std::size_t total, double seconds, int bar_width);

/// Shows a run as a bar that redraws itself on a terminal, and as occasional plain lines anywhere else.
class ProgressLog final : public Observer {
public:
    explicit ProgressLog(std::FILE* stream);
    ~ProgressLog() override;
    ProgressLog(const ProgressLog&) = delete;
    ProgressLog& operator=(const ProgressLog&) = delete;

    void step(std::string_view text) override;
    void progress(std::size_t done, std::size_t total) override;

private:
    using Clock = std::chrono::steady_clock;

    void write(std::string_view text);

    std::FILE* stream_;
    bool terminal_;
    bool bar_open_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point shown_ = start_;
};

} // namespace sitehazard
