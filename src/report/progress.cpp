#include "report/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

namespace sitehazard {
namespace {

std::string duration_text(double seconds) {
    const long whole = std::lround(std::ceil(seconds));
    if (whole < 100) {
        return fmt::format("{} s", whole);
    }
    return whole < 6000 ? fmt::format("{} min", (whole + 30) / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

int terminal_width(std::FILE* stream) {
    winsize size{};
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool can_redraw(std::FILE* stream) {
    const char* kind = std::getenv("TERM");
    return isatty(fileno(stream)) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

} // namespace

std::string progress_line(std::size_t done, std::size_t total, double seconds, int bar_width) {
    const std::size_t filled = bar_width * done / total;
    std::string line = bar_width > 0 ? fmt::format("[{:#<{}}{:-<{}}] ", "", filled, "", bar_width - filled) : "";
    line += fmt::format("{:3} %  {} of {} sites", 100 * done / total, done, total);
    if (done > 0 && seconds > 0) {
        const double rate = static_cast<double>(done) / seconds;
        line += fmt::format(", {:.0f} a second", rate);
        if (done < total) {
            line += fmt::format(", {} left", duration_text(static_cast<double>(total - done) / rate));
        }
    }
    return line;
}

ProgressLog::ProgressLog(std::FILE* stream) : stream_(stream), terminal_(can_redraw(stream)) {}

ProgressLog::~ProgressLog() {
    write(bar_open_ ? "\n" : "");
}

void ProgressLog::write(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stream_);
    std::fflush(stream_);
}

void ProgressLog::step(std::string_view text) {
    write(fmt::format("{}{}\n", bar_open_ ? "\n" : "", text));
    bar_open_ = false;
}

void ProgressLog::progress(std::size_t done, std::size_t total) {
    const Clock::time_point now = Clock::now();
    if (done == 0) {
        start_ = shown_ = now;
    }
    const double seconds = std::chrono::duration<double>(now - start_).count();
    // A log gets a line each second at first, and fewer as a run grows long.
    const double interval = terminal_ ? 0.1 : std::clamp(seconds / 5, 1.0, 60.0);
    if (done < total && std::chrono::duration<double>(now - shown_).count() < interval && !(terminal_ && done == 0)) {
        return;
    }
    shown_ = now;
    if (!terminal_) {
        write(progress_line(done, total, seconds, 0) + "\n");
        return;
    }
    constexpr int words = 62; // characters beside the bar
    const int width = terminal_width(stream_);
    const std::string line = progress_line(done, total, seconds, std::clamp(width - words, 0, 30));
    bar_open_ = done < total;
    write(fmt::format("\r{}\x1b[K{}", line.substr(0, width - 1), bar_open_ ? "" : "\n"));
}

} // namespace sitehazard
