#include "report/statement/canvas.hpp"

#include "base/error.hpp"
#include "base/version.hpp"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

#include <array>
#include <map>
#include <tuple>

namespace sitehazard {
namespace {

/// Points. All text is shaped at this size and then scaled, since finding the fonts for a new size is slow.
constexpr double shaped_size = 10;

template <auto Release>
struct Releaser {
    void operator()(auto* held) const { Release(held); }
};

template <typename T, auto Release>
using Owned = std::unique_ptr<T, Releaser<Release>>;

/// As UTF-8, and without the control characters and overrides of direction that could hide or turn round what follows.
std::string printable(const std::string& text) {
    const Owned<gchar, g_free> valid(g_utf8_make_valid(text.data(), static_cast<gssize>(text.size())));
    std::string shown;
    for (const gchar* at = valid.get(); *at != '\0'; at += g_utf8_skip[static_cast<guchar>(*at)]) {
        const gunichar character = g_utf8_get_char(at);
        const bool turns = (character >= 0x202a && character <= 0x202e) || (character >= 0x2066 && character <= 0x2069);
        if (character == '\n' || (g_unichar_iscntrl(character) == 0 && !turns)) {
            shown.append(at, g_utf8_skip[static_cast<guchar>(*at)]);
        } else if (character == '\t') {
            shown += ' ';
        }
    }
    const Owned<gchar, g_free> composed(g_utf8_normalize(shown.c_str(), -1, G_NORMALIZE_NFC));
    return composed.get();
}

std::array<Point, 5> ring_of(const Box& box) {
    return {box.min, Point{box.max.x, box.min.y}, box.max, Point{box.min.x, box.max.y}, box.min};
}

} // namespace

struct PdfCanvas::Pens {
    std::string bytes;
    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface{nullptr, cairo_surface_destroy};
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo{nullptr, cairo_destroy};
    std::unique_ptr<PangoContext, decltype(&g_object_unref)> context{nullptr, g_object_unref};
    /// A page is measured several times before it is drawn. By lead, rest, width at the shaped size, and alignment.
    std::map<std::tuple<std::string, std::string, int, Align>, std::unique_ptr<PangoLayout, decltype(&g_object_unref)>>
        layouts;

    void ink(Colour colour, double opacity = 1) const {
        cairo_set_source_rgba(cairo.get(), colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0, opacity);
    }

    void trace(std::span<const Point> path) const {
        cairo_new_path(cairo.get());
        for (const Point point : path) {
            if (is_finite(point)) {
                constexpr double grain = 16; // of a point. Shorter numbers make a smaller file
                cairo_line_to(cairo.get(), std::round(point.x * grain) / grain, std::round(point.y * grain) / grain);
            } else {
                cairo_new_sub_path(cairo.get());
            }
        }
    }

    [[nodiscard]] PangoLayout* lay_out(const Paragraph& paragraph, double width, const TextStyle& style) {
        const int units = pango_units_from_double(width * shaped_size / style.size);
        auto& layout =
            layouts.try_emplace({paragraph.lead, paragraph.rest, units, style.align}, nullptr, g_object_unref)
                .first->second;
        if (layout) {
            return layout.get();
        }
        layout.reset(pango_layout_new(context.get()));
        pango_layout_set_wrap(layout.get(), PANGO_WRAP_WORD_CHAR);
        pango_layout_set_auto_dir(layout.get(), 0);
        const Owned<PangoFontDescription, pango_font_description_free> font(pango_font_description_new());
        pango_font_description_set_family(font.get(), "Open Sans,DejaVu Sans,sans-serif");
        pango_font_description_set_absolute_size(font.get(), shaped_size * PANGO_SCALE);
        pango_layout_set_font_description(layout.get(), font.get());
        pango_layout_set_width(layout.get(), units);
        constexpr std::array alignments{PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT};
        pango_layout_set_alignment(layout.get(), alignments.at(static_cast<std::size_t>(style.align)));

        const std::string lead = printable(paragraph.lead);
        const std::string text = lead + (lead.empty() || paragraph.rest.empty() ? "" : " ") + printable(paragraph.rest);
        pango_layout_set_text(layout.get(), text.c_str(), -1);
        const Owned<PangoAttrList, pango_attr_list_unref> attributes(pango_attr_list_new());
        PangoAttribute* bold = pango_attr_weight_new(PANGO_WEIGHT_BOLD);
        bold->end_index = static_cast<guint>(lead.size());
        pango_attr_list_insert(attributes.get(), bold);
        // So that a search for "flood" finds it, and a long reference is copied without a hyphen.
        pango_attr_list_insert(attributes.get(), pango_attr_font_features_new("liga=0"));
        pango_attr_list_insert(attributes.get(), pango_attr_insert_hyphens_new(0));
        pango_layout_set_attributes(layout.get(), attributes.get());
        return layout.get();
    }
};

PdfCanvas::PdfCanvas(const std::string& title, const std::string& author) : pens_(std::make_unique<Pens>()) {
    const auto append = [](void* bytes, const unsigned char* data, unsigned length) {
        static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
        return CAIRO_STATUS_SUCCESS;
    };
    pens_->surface.reset(cairo_pdf_surface_create_for_stream(append, &pens_->bytes, size.x, size.y));
    const std::array<std::pair<cairo_pdf_metadata_t, std::string>, 3> facts{
        {{CAIRO_PDF_METADATA_TITLE, title},
         {CAIRO_PDF_METADATA_AUTHOR, author},
         {CAIRO_PDF_METADATA_CREATOR, fmt::format("sitehazard {}", program_version())}}};
    for (const auto& [key, text] : facts) {
        cairo_pdf_surface_set_metadata(pens_->surface.get(), key, printable(text).c_str());
    }
    pens_->cairo.reset(cairo_create(pens_->surface.get()));
    cairo_set_line_join(pens_->cairo.get(), CAIRO_LINE_JOIN_ROUND);
    cairo_set_fill_rule(pens_->cairo.get(), CAIRO_FILL_RULE_EVEN_ODD);

    // Each thread has a font map of its own.
    pens_->context.reset(pango_cairo_create_context(pens_->cairo.get()));
    pango_context_set_round_glyph_positions(pens_->context.get(), 0);
    pango_context_set_language(pens_->context.get(), pango_language_from_string("en"));
}

PdfCanvas::~PdfCanvas() = default;

Point PdfCanvas::measure(const Paragraph& paragraph, double width, const TextStyle& style) {
    if (paragraph.lead.empty() && paragraph.rest.empty()) {
        return {};
    }
    int across = 0;
    int down = 0;
    pango_layout_get_size(pens_->lay_out(paragraph, width, style), &across, &down);
    return Point{pango_units_to_double(across), pango_units_to_double(down)} * (style.size / shaped_size);
}

double PdfCanvas::write(const Paragraph& paragraph, Point corner, double width, const TextStyle& style) {
    cairo_t* cairo = pens_->cairo.get();
    pens_->ink(style.colour);
    cairo_save(cairo);
    cairo_translate(cairo, corner.x, corner.y);
    cairo_scale(cairo, style.size / shaped_size, style.size / shaped_size);
    cairo_move_to(cairo, 0, 0);
    pango_cairo_show_layout(cairo, pens_->lay_out(paragraph, width, style));
    cairo_restore(cairo);
    return measure(paragraph, width, style).y;
}

void PdfCanvas::stroke(std::span<const Point> path, Colour colour, double width) {
    pens_->trace(path);
    pens_->ink(colour);
    cairo_set_line_width(pens_->cairo.get(), width);
    cairo_stroke(pens_->cairo.get());
}

void PdfCanvas::fill(std::span<const Point> path, Colour colour, double opacity) {
    pens_->trace(path);
    pens_->ink(colour, opacity);
    cairo_fill(pens_->cairo.get());
}

void PdfCanvas::fill(const Box& box, Colour colour, double opacity) {
    fill(ring_of(box), colour, opacity);
}

void PdfCanvas::frame(const Box& box, Colour colour, double width) {
    stroke(ring_of(box), colour, width);
}

void PdfCanvas::disc(Point centre, double radius, Colour colour) {
    cairo_new_path(pens_->cairo.get());
    cairo_arc(pens_->cairo.get(), centre.x, centre.y, radius, 0, 2 * G_PI);
    pens_->ink(colour);
    cairo_fill(pens_->cairo.get());
}

void PdfCanvas::paint(const Bitmap& bitmap, const Box& box) {
    const Owned<cairo_surface_t, cairo_surface_destroy> image(
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, bitmap.width, bitmap.height));
    unsigned char* data = cairo_image_surface_get_data(image.get());
    if (data == nullptr) {
        throw RunError("there is no memory for a statement's picture.");
    }
    std::copy(bitmap.pixels.begin(), bitmap.pixels.end(), reinterpret_cast<std::uint32_t*>(data));
    cairo_surface_mark_dirty(image.get());
    cairo_t* cairo = pens_->cairo.get();
    cairo_save(cairo);
    cairo_translate(cairo, box.min.x, box.min.y);
    cairo_scale(cairo, (box.max.x - box.min.x) / bitmap.width, (box.max.y - box.min.y) / bitmap.height);
    cairo_set_source_surface(cairo, image.get(), 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
}

void PdfCanvas::clip(const Box& box) {
    cairo_save(pens_->cairo.get());
    pens_->trace(ring_of(box));
    cairo_clip(pens_->cairo.get());
}

void PdfCanvas::unclip() {
    cairo_restore(pens_->cairo.get());
}

std::string PdfCanvas::finish() {
    cairo_surface_finish(pens_->surface.get());
    for (const cairo_status_t status : {cairo_status(pens_->cairo.get()), cairo_surface_status(pens_->surface.get())}) {
        if (status != CAIRO_STATUS_SUCCESS) {
            throw RunError("the statement could not be drawn: {}.", cairo_status_to_string(status));
        }
    }
    return std::move(pens_->bytes);
}

} // namespace sitehazard
