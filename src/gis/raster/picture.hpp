#pragma once

#include "model/style/bitmap.hpp"

#include <string>

namespace sitehazard {

/// A PNG, JPEG, GIF, BMP or WebP file, averaged down until it fits a size.
/// @throws ValueError if it is none of those, is damaged, or has over 25 million pixels.
Bitmap read_picture(const std::string& path, int widest, int tallest);

} // namespace sitehazard
