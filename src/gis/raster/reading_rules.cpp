#include "gis/raster/reading_rules.hpp"

#include <atomic>
#include <utility>

namespace sitehazard {
namespace {

thread_local const RasterCheckScope* innermost_check = nullptr;
std::atomic<bool> keeping_blocks = true;

} // namespace

RasterCheckScope::RasterCheckScope(Check check)
    : check_(std::move(check)), outer_(std::exchange(innermost_check, this)) {}

RasterCheckScope::~RasterCheckScope() {
    innermost_check = outer_;
}

void RasterCheckScope::check(const std::string& name) {
    if (innermost_check != nullptr) {
        innermost_check->check_(name);
    }
}

void stop_keeping_blocks() {
    keeping_blocks = false;
}

bool is_keeping_blocks() {
    return keeping_blocks;
}

} // namespace sitehazard
