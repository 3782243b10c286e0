#pragma once

#include <cstdint>
#include <vector>

namespace sitehazard {

/// A small picture, in rows from the top. A pixel is 0xAARRGGBB, with its colours already multiplied by its alpha.
struct Bitmap {
    int width = 0;
    int height = 0;
    std::vector<std::uint32_t> pixels;
};

} // namespace sitehazard
