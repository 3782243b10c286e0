#pragma once

#include "model/geometry/geometry.hpp"
#include "model/style/bitmap.hpp"
#include "model/style/palette.hpp"

#include <memory>
#include <string>

namespace sitehazard {

inline constexpr Colour print_ink = from_rgb(0x1b2430);
inline constexpr Colour print_grey = from_rgb(0x55606e);
inline constexpr Colour print_white = from_rgb(0xffffff);

enum class Align : std::uint8_t { left, centre, right };

struct TextStyle {
    double size = 9; ///< points
    Colour colour = print_ink;
    Align align = Align::left;
};

/// Text that starts in bold. It is never read as markup.
struct Paragraph {
    std::string lead;
    std::string rest;
};

/// One A4 page of a PDF, in points from its top left corner. It is for the thread that made it.
class PdfCanvas {
public:
    static constexpr Point size{595.276, 841.89};

    PdfCanvas(const std::string& title, const std::string& author);
    ~PdfCanvas();
    PdfCanvas(const PdfCanvas&) = delete;
    PdfCanvas& operator=(const PdfCanvas&) = delete;

    /// The width and height of a paragraph, wrapped to a width.
    [[nodiscard]] Point measure(const Paragraph& paragraph, double width, const TextStyle& style);
    /// Gives its height.
    double write(const Paragraph& paragraph, Point corner, double width, const TextStyle& style);

    // A path is lines or rings, with no_point between one and the next.
    void stroke(std::span<const Point> path, Colour colour, double width);
    void fill(std::span<const Point> path, Colour colour, double opacity = 1);
    void fill(const Box& box, Colour colour, double opacity = 1);
    void frame(const Box& box, Colour colour, double width);
    void disc(Point centre, double radius, Colour colour);
    void paint(const Bitmap& bitmap, const Box& box);

    /// Until unclip(), nothing is drawn outside the box.
    void clip(const Box& box);
    void unclip();

    /// The bytes of the file. @throws RunError
    [[nodiscard]] std::string finish();

private:
    struct Pens;

    std::unique_ptr<Pens> pens_;
};

} // namespace sitehazard
