#include "gis/raster/picture.hpp"

#include "base/error.hpp"
#include "gis/gdal/support.hpp"

#include <cmath>

namespace sitehazard {
namespace {

using Rgba = std::array<float, 4>; // each from 0 to 1

/// One row of a band, from 0 to 1, or as it is stored if it has a palette.
std::vector<float> picture_row(GDALRasterBand& band, int row, bool scaled = true) {
    std::vector<float> values(band.GetXSize());
    if (band.RasterIO(GF_Read, 0, row, band.GetXSize(), 1, values.data(), band.GetXSize(), 1, GDT_Float32, 0, 0) !=
        CE_None) {
        throw ValueError("is damaged or cut off. Save it again.");
    }
    const char* stated = band.GetMetadataItem("NBITS", "IMAGE_STRUCTURE");
    const int bits = stated != nullptr ? std::stoi(stated) : GDALGetDataTypeSizeBits(band.GetRasterDataType());
    const float full = scaled ? std::exp2(static_cast<float>(bits)) - 1 : 1;
    for (float& value : values) {
        value /= full;
    }
    return values;
}

std::vector<Rgba> picture_colours(GDALDataset& picture, int row) {
    GDALRasterBand& first = *picture.GetRasterBand(1);
    std::vector<Rgba> colours(picture.GetRasterXSize());
    if (const GDALColorTable* palette = first.GetColorTable()) {
        const std::vector<float> codes = picture_row(first, row, false);
        std::transform(codes.begin(), codes.end(), colours.begin(), [palette](float code) {
            const GDALColorEntry* entry = palette->GetColorEntry(static_cast<int>(code));
            const auto share = [](short level) { return static_cast<float>(level) / 255; };
            return entry != nullptr ? Rgba{share(entry->c1), share(entry->c2), share(entry->c3), share(entry->c4)}
                                    : Rgba{};
        });
        return colours;
    }
    for (int channel = 0; channel < 4; ++channel) {
        GDALRasterBand* band = channel == 3                    ? first.GetMaskBand()
                               : picture.GetRasterCount() >= 3 ? picture.GetRasterBand(channel + 1)
                                                               : &first;
        const std::vector<float> values = picture_row(*band, row);
        for (std::size_t i = 0; i < values.size(); ++i) {
            colours[i][channel] = values[i];
        }
    }
    return colours;
}

std::uint32_t packed_pixel(const Rgba& sum, float count) {
    const auto level = [&](std::size_t i) {
        return static_cast<std::uint32_t>(std::lround(255 * std::clamp(sum[i] / count, 0.0F, 1.0F)));
    };
    return level(3) << 24U | level(0) << 16U | level(1) << 8U | level(2);
}

} // namespace

Bitmap read_picture(const std::string& path, int widest, int tallest) {
    constexpr double most_pixels = 25e6;
    constexpr std::array<const char*, 6> drivers{"PNG", "JPEG", "GIF", "BMP", "WEBP", nullptr};
    start_gdal();
    const ErrorTrap quiet;
    const CPLConfigOptionSetter strict("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE", false);
    const GDALDatasetUniquePtr picture(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER, drivers.data()));
    if (!picture || picture->GetRasterCount() == 0) {
        throw ValueError("cannot be read as a picture. Save it as PNG or JPEG.");
    }
    const int width = picture->GetRasterXSize();
    const int height = picture->GetRasterYSize();
    if (static_cast<double>(width) * height > most_pixels) {
        throw ValueError("has {} by {} pixels, which is over 25 million. Save it about 1,000 wide.", width, height);
    }
    const int step = std::max((width + widest - 1) / widest, (height + tallest - 1) / tallest);
    Bitmap bitmap{(width + step - 1) / step, (height + step - 1) / step};
    for (int top = 0; top < height; top += step) {
        std::vector<Rgba> sums(bitmap.width);
        const int rows = std::min(step, height - top);
        for (int row = top; row < top + rows; ++row) {
            const std::vector<Rgba> colours = picture_colours(*picture, row);
            for (int col = 0; col < width; ++col) {
                for (std::size_t i = 0; i < 4; ++i) {
                    sums[col / step][i] += colours[col][i] * (i == 3 ? 1 : colours[col][3]);
                }
            }
        }
        for (int col = 0; col < bitmap.width; ++col) {
            const int count = rows * std::min(step, width - col * step);
            bitmap.pixels.push_back(packed_pixel(sums[col], static_cast<float>(count)));
        }
    }
    return bitmap;
}

} // namespace sitehazard
