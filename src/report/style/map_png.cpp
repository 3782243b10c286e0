#include "report/style/map_png.hpp"

#include "base/error.hpp"
#include "report/style/wording.hpp"

#include <cairo.h>
#include <png.h>

#include <memory>
#include <sstream>

namespace sitehazard {
namespace {

constexpr int sheet_margin = 20;
constexpr int title_height = 56;
constexpr int legend_width = 230;
constexpr int least_panel = 480;
constexpr double note_size = 12;
constexpr int note_pitch = 17;
constexpr std::uint32_t ink = 0x222222;
constexpr std::uint32_t paper = 0xffffff;
constexpr std::uint32_t blank_colour = 0xe8edf1;

/// A white image, and the means to draw on it.
class PngSheet {
public:
    PngSheet(int width, int height)
        : surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height), cairo_surface_destroy),
          pen_(cairo_create(surface_.get()), cairo_destroy) {
        check(cairo_status(pen()));
        cairo_font_options_t* options = cairo_font_options_create();
        cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
        cairo_set_font_options(pen(), options);
        cairo_font_options_destroy(options);
        block({{0, 0}, {static_cast<double>(width), static_cast<double>(height)}}, paper);
    }

    [[nodiscard]] cairo_t* pen() const { return pen_.get(); }

    void colour(std::uint32_t rgb) const {
        cairo_set_source_rgb(pen(), (rgb >> 16U) / 255.0, (rgb >> 8U & 255U) / 255.0, (rgb & 255U) / 255.0);
    }
    void block(const Box& box, std::uint32_t rgb) const {
        colour(rgb);
        cairo_rectangle(pen(), box.min.x, box.min.y, box.max.x - box.min.x, box.max.y - box.min.y);
        cairo_fill(pen());
    }
    void framed(const Box& box, std::uint32_t rgb) const {
        block(box.grown({1, 1}), 0x777777);
        block(box, rgb);
    }
    void font(double size, bool bold = false) const {
        cairo_select_font_face(pen(), "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                               bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
        cairo_set_font_size(pen(), size);
    }
    [[nodiscard]] double width_of(const std::string& words) const {
        cairo_text_extents_t extents{};
        cairo_text_extents(pen(), words.c_str(), &extents);
        return extents.x_advance;
    }
    void text(Point at, const std::string& words) const {
        colour(ink);
        cairo_move_to(pen(), at.x, at.y);
        cairo_show_text(pen(), words.c_str());
    }
    [[nodiscard]] std::vector<std::string> wrapped(const std::string& paragraph, double width) const {
        std::vector<std::string> lines;
        std::istringstream words(paragraph);
        double used = infinity;
        for (std::string word; words >> word;) {
            const double more = width_of(" " + word);
            if (used + more > width) {
                lines.push_back(word);
                used = more;
            } else {
                lines.back() += " " + word;
                used += more;
            }
        }
        return lines;
    }

    /// Sets each cell's square of pixels directly, which is quicker than scaling an image.
    void cells(const MapPicture& picture, int left, int top, int scale) const {
        cairo_surface_flush(surface_.get());
        const Window& window = picture.colours.window;
        for (int row = 0; row < window.height; ++row) {
            std::uint32_t* line = pixels_of_row(top + row * scale) + left;
            for (int col = 0; col < window.width; ++col) {
                std::fill_n(line + col * scale, scale, lit(picture.colours.at(col, row), picture.shade->at(col, row)));
            }
            for (int copy = 1; copy < scale; ++copy) {
                std::copy_n(line, window.width * scale, pixels_of_row(top + row * scale + copy) + left);
            }
        }
        cairo_surface_mark_dirty(surface_.get());
    }

    /// Through libpng's fast mode. Cairo's own encoder takes several times as long, and does no better on a map.
    [[nodiscard]] std::string png() const {
        check(cairo_status(pen()));
        cairo_surface_flush(surface_.get());
        png_image image{.version = PNG_IMAGE_VERSION,
                        .width = static_cast<png_uint_32>(cairo_image_surface_get_width(surface_.get())),
                        .height = static_cast<png_uint_32>(cairo_image_surface_get_height(surface_.get())),
                        .format = PNG_FORMAT_RGB,
                        .flags = PNG_IMAGE_FLAG_FAST};
        std::vector<std::uint8_t> rgb(PNG_IMAGE_SIZE(image));
        std::uint8_t* out = rgb.data();
        for (png_uint_32 row = 0; row < image.height; ++row) {
            for (const std::uint32_t pixel : std::span(pixels_of_row(static_cast<int>(row)), image.width)) {
                *out++ = pixel >> 16U & 255U;
                *out++ = pixel >> 8U & 255U;
                *out++ = pixel & 255U;
            }
        }
        png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
        std::string bytes(size, '\0');
        if (png_image_write_to_memory(&image, bytes.data(), &size, 0, rgb.data(), 0, nullptr) == 0) {
            fail(image.message);
        }
        bytes.resize(size);
        return bytes;
    }

private:
    [[nodiscard]] std::uint32_t* pixels_of_row(int row) const {
        return reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface_.get()) +
                                                row * cairo_image_surface_get_stride(surface_.get()));
    }
    [[noreturn]] static void fail(const char* reason) {
        throw RunError("a picture cannot be drawn ({}). Add --no-pictures to do without them.", reason);
    }
    static void check(cairo_status_t status) {
        if (status != CAIRO_STATUS_SUCCESS) {
            fail(cairo_status_to_string(status));
        }
    }
    static std::uint32_t lit(std::uint32_t rgb, float light) {
        const std::uint32_t base = rgb == MapPicture::blank ? blank_colour : rgb;
        const auto part = [&](unsigned shift) {
            const auto own = static_cast<float>(base >> shift & 255U);
            return static_cast<unsigned>(light <= 1 ? own * light : own + (255 - own) * (light - 1)) << shift;
        };
        return part(16) | part(8) | part(0);
    }

    std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface_;
    std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen_;
};

/// The highest value is at the top. Gives the level at which the legend ends.
double draw_legend(const PngSheet& sheet, const MapPicture& picture, Point at) {
    constexpr double pitch = 24;
    constexpr double key_width = 26;
    constexpr double key_height = 18;
    sheet.font(14, true);
    for (const std::string& line : sheet.wrapped(picture.subject, legend_width)) {
        sheet.text({at.x, at.y + 12}, line);
        at.y += 19;
    }
    at.y += 8;
    sheet.font(13);
    if (!picture.scale.empty()) {
        const double span = pitch * static_cast<double>(picture.legend.size() - 1);
        sheet.framed({at, at + Point{key_width, span + key_height}}, paper);
        for (int line = 0; line < span + key_height; ++line) {
            const double share = std::clamp(1 - (line + 0.5 - key_height / 2) / span, 0.0, 1.0);
            sheet.block({at + Point{0, line + 0.0}, at + Point{key_width, line + 1.0}},
                        picture.scale[std::lround(share * static_cast<double>(picture.scale.size() - 1))]);
        }
    }
    for (std::size_t i = picture.legend.size(); i-- > 0; at.y += pitch) {
        if (picture.scale.empty()) {
            sheet.framed({at, at + Point{key_width, key_height}}, picture.legend[i].colour);
        }
        sheet.text(at + Point{key_width + 9, 14}, picture.legend[i].label);
    }
    if (const auto& cells = picture.colours.cells;
        std::find(cells.begin(), cells.end(), MapPicture::blank) != cells.end()) {
        sheet.framed({at, at + Point{key_width, key_height}}, blank_colour);
        sheet.text(at + Point{key_width + 9, 14}, "Not mapped, or no result");
        at.y += pitch;
    }
    return at.y;
}

/// The longest bar of 1, 2 or 5 times a power of ten metres that fits.
void draw_scale_bar(const PngSheet& sheet, Point at, double pixel_metres) {
    const double metres = round_step_below((legend_width - 50) * pixel_metres);
    const double pixels = std::round(metres / pixel_metres);
    sheet.framed({at, at + Point{pixels, 5}}, paper);
    sheet.block({at, at + Point{pixels / 2, 5}}, ink);
    const std::string label = metres >= 1000 ? fmt::format("{:g} km", metres / 1000) : fmt::format("{:g} m", metres);
    sheet.font(12);
    sheet.text(at + Point{-3, 21}, "0");
    sheet.text(at + Point{pixels - sheet.width_of(label) / 2, 21}, label);
}

void draw_north_arrow(const PngSheet& sheet, Point at, Point north) {
    const Point up{north.x, -north.y};
    const Point across{-up.y, up.x};
    cairo_new_path(sheet.pen());
    for (const Point corner : {up * 16, up * -16 + across * 8, up * -9, up * -16 - across * 8}) {
        cairo_line_to(sheet.pen(), at.x + corner.x, at.y + corner.y);
    }
    sheet.colour(ink);
    cairo_fill(sheet.pen());
    sheet.font(13, true);
    sheet.text(at + up * 27 + Point{-sheet.width_of("N") / 2, 5}, "N");
}

} // namespace

std::string map_png(const MapPicture& picture) {
    const Window& window = picture.colours.window;
    const int scale = std::max(1, MapPicture::most_cells / std::max(window.width, window.height));
    const int panel_width = std::max(least_panel, window.width * scale);
    const int panel_height = std::max(least_panel, window.height * scale);
    const int width = panel_width + legend_width + 3 * sheet_margin;

    const PngSheet ruler(1, 1);
    ruler.font(note_size);
    std::vector<std::string> notes;
    for (const std::string& note : picture.notes) {
        const std::vector<std::string> lines = ruler.wrapped(note, width - 2 * sheet_margin);
        notes.insert(notes.end(), lines.begin(), lines.end());
    }
    const int notes_top = title_height + panel_height + 10;
    const PngSheet sheet(width, notes_top + note_pitch * static_cast<int>(notes.size()) + sheet_margin);

    constexpr double title_size = 22;
    sheet.font(title_size, true);
    sheet.font(title_size * std::min(1.0, (width - 2 * sheet_margin) / (sheet.width_of(picture.title) + 1)), true);
    sheet.text({sheet_margin, 38}, picture.title);
    const Point corner{sheet_margin, title_height};
    sheet.framed(
        {corner, corner + Point{static_cast<double>(window.width), static_cast<double>(window.height)} * scale}, paper);
    sheet.cells(picture, sheet_margin, title_height, scale);

    const double left = panel_width + 2 * sheet_margin;
    const double below = draw_legend(sheet, picture, {left, title_height});
    draw_north_arrow(sheet, {left + 13, below + 56}, picture.north);
    draw_scale_bar(sheet, {left, below + 96}, picture.cell_metres / scale);
    sheet.font(note_size);
    double baseline = notes_top;
    for (const std::string& line : notes) {
        sheet.text({sheet_margin, baseline += note_pitch}, line);
    }
    return sheet.png();
}

} // namespace sitehazard
