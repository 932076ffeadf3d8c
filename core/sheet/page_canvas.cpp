#include "core/sheet/page_canvas.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.h"

namespace burin::sheet {
namespace {

using SurfaceHandle = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

/// Cairo only reads the pixels of a surface that is not drawn on.
SurfaceHandle surfaceOver(const Image& image) {
    auto* const bytes = reinterpret_cast<unsigned char*>(const_cast<Rgb*>(image.pixels.data()));  // NOLINT
    return {cairo_image_surface_create_for_data(bytes, CAIRO_FORMAT_RGB24, image.width, image.height, 4 * image.width),
            cairo_surface_destroy};
}

cairo_status_t appendBytes(void* target, const unsigned char* bytes, unsigned size) {
    static_cast<std::string*>(target)->append(bytes, bytes + size);
    return CAIRO_STATUS_SUCCESS;
}

void requireSuccess(cairo_status_t status) { ensure(status == CAIRO_STATUS_SUCCESS, cairo_status_to_string(status)); }

}  // namespace

struct Canvas::State {
    std::string pdf;
    SurfaceHandle surface{nullptr, cairo_surface_destroy};
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen{nullptr, cairo_destroy};
    std::unique_ptr<PangoLayout, decltype(&g_object_unref)> layout{nullptr, g_object_unref};

    void begin() {
        pen.reset(cairo_create(surface.get()));
        requireSuccess(cairo_status(pen.get()));
        cairo_set_line_cap(pen.get(), CAIRO_LINE_CAP_ROUND);
        layout.reset(pango_cairo_create_layout(pen.get()));
        cairo_font_options_t* const options = cairo_font_options_create();
        cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
        pango_cairo_context_set_font_options(pango_layout_get_context(layout.get()), options);
        cairo_font_options_destroy(options);
        pango_context_set_round_glyph_positions(pango_layout_get_context(layout.get()), FALSE);
        pango_layout_set_wrap(layout.get(), PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(layout.get(), PANGO_ELLIPSIZE_END);
    }

    cairo_t* inked(Rgb colour) const {
        cairo_set_source_rgb(pen.get(), (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
        return pen.get();
    }
};

std::string asPng(const Image& image) {
    std::string bytes;
    requireSuccess(cairo_surface_write_to_png_stream(surfaceOver(image).get(), appendBytes, &bytes));
    return bytes;
}

Canvas::Canvas(Image& image) : state_(std::make_unique<State>()) {
    state_->surface = surfaceOver(image);
    state_->begin();
}

Canvas::Canvas(const Vec2& page, const std::string& title) : state_(std::make_unique<State>()) {
    state_->surface.reset(cairo_pdf_surface_create_for_stream(appendBytes, &state_->pdf, page.x(), page.y()));
    cairo_pdf_surface_set_metadata(state_->surface.get(), CAIRO_PDF_METADATA_TITLE, title.c_str());
    cairo_pdf_surface_set_metadata(state_->surface.get(), CAIRO_PDF_METADATA_CREATOR, "Burin");
    state_->begin();
}

Canvas::~Canvas() = default;

Vec2 Canvas::measure(const std::string& words, double width, const TextStyle& style) {
    PangoLayout* const layout = state_->layout.get();
    PangoFontDescription* const font = pango_font_description_new();
    pango_font_description_set_family(font, "Inter,NanumGothic,DejaVu Sans,sans-serif");
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_SEMIBOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, style.size * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(layout, int(width * PANGO_SCALE));
    pango_layout_set_height(layout, -style.mostLines);
    pango_layout_set_alignment(layout, PangoAlignment(style.align));
    pango_layout_set_text(layout, words.data(), int(words.size()));
    int across = 0, down = 0;
    pango_layout_get_size(layout, &across, &down);
    return Vec2(across, down) / PANGO_SCALE;
}

double Canvas::text(const std::string& words, const Vec2& at, double width, const TextStyle& style) {
    const double height = measure(words, width, style).y();
    cairo_t* const pen = state_->inked(style.colour);
    cairo_move_to(pen, at.x(), at.y());
    pango_cairo_show_layout(pen, state_->layout.get());
    cairo_new_path(pen);
    return height;
}

void Canvas::box(const Vec2& at, const Vec2& size, Rgb colour, double corner) {
    cairo_t* const pen = state_->inked(colour);
    const Vec2 low = at.array() + corner;
    const Vec2 high = (at + size).array() - corner;
    for (int quarter = 0; quarter < 4; ++quarter)
        cairo_arc(pen, quarter == 0 || quarter == 3 ? high.x() : low.x(), quarter < 2 ? high.y() : low.y(), corner,
                  quarter * kPi / 2, (quarter + 1) * kPi / 2);
    cairo_fill(pen);
}

void Canvas::line(const Vec2& from, const Vec2& to, Rgb colour, double width) {
    cairo_t* const pen = state_->inked(colour);
    cairo_set_line_width(pen, width);
    cairo_move_to(pen, from.x(), from.y());
    cairo_line_to(pen, to.x(), to.y());
    cairo_stroke(pen);
}

void Canvas::polygon(std::span<const Vec2> corners, Rgb colour) {
    cairo_t* const pen = state_->inked(colour);
    for (const Vec2& corner : corners) cairo_line_to(pen, corner.x(), corner.y());
    cairo_fill(pen);
}

void Canvas::image(const Image& picture, const Vec2& at, double width) {
    cairo_t* const pen = state_->pen.get();
    const SurfaceHandle source = surfaceOver(picture);
    cairo_save(pen);
    cairo_translate(pen, at.x(), at.y());
    cairo_scale(pen, width / picture.width, width / picture.width);
    cairo_set_source_surface(pen, source.get(), 0, 0);
    cairo_paint(pen);
    cairo_restore(pen);
}

void Canvas::endPage() { cairo_show_page(state_->pen.get()); }

std::string Canvas::finish() {
    requireSuccess(cairo_status(state_->pen.get()));
    cairo_surface_finish(state_->surface.get());
    requireSuccess(cairo_surface_status(state_->surface.get()));
    return std::move(state_->pdf);
}

}  // namespace burin::sheet
