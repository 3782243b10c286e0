#pragma once

#include <functional>
#include <string>

// Rasters are read block by block, long after they were opened. These are for a program that stays up meanwhile.

namespace sitehazard {

/// While it lasts, `check` is told the name of each raster that this thread has just read. By throwing it keeps
/// cells from a file that has been replaced out of every cache.
class RasterCheckScope {
public:
    using Check = std::function<void(const std::string& name)>;

    explicit RasterCheckScope(Check check);
    ~RasterCheckScope();
    RasterCheckScope(const RasterCheckScope&) = delete;
    RasterCheckScope& operator=(const RasterCheckScope&) = delete;

    /// Does nothing outside any scope.
    static void check(const std::string& name);

private:
    Check check_;
    const RasterCheckScope* outer_;
};

/// From now on this process uses the averaged blocks that runs have kept, but writes none.
void stop_keeping_blocks();
bool is_keeping_blocks();

} // namespace sitehazard
