// Drawing and text, on an image or on the pages of a PDF. Cairo and Pango stay behind this header.
#pragma once
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/vec.h"

namespace burin::sheet {

using Rgb = std::uint32_t;  ///< 0xRRGGBB

inline constexpr Rgb kInk = 0x1d232b, kMuted = 0x626c7b, kRule = 0xd8dce3, kPanel = 0xf3f4f7, kPaper = 0xffffff;
inline constexpr Rgb kAccent = 0x1668c7, kGood = 0x0b7d5a, kCaution = 0x9a6200, kBad = 0xc4321f;

struct Image {
    int width = 0, height = 0;
    std::vector<Rgb> pixels;  ///< Row by row, from the top.
};

std::string asPng(const Image& image);

enum class Align { Left, Centre, Right };

struct TextStyle {
    double size = 8.5;
    Rgb colour = kInk;
    bool bold = false;
    Align align = Align::Left;
    int mostLines = 6;  ///< A longer text ends in an ellipsis.
};

/// Y points down. Text is UTF-8, and is never taken as mark-up.
class Canvas {
public:
    /// `image` must outlive this.
    explicit Canvas(Image& image);
    /// Pages of that size, in points.
    Canvas(const Vec2& page, const std::string& title);
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;
    ~Canvas();

    /// The room that the text takes when wrapped to `width`.
    Vec2 measure(const std::string& words, double width, const TextStyle& style);
    /// From the top left of a column of that width. Returns the height taken.
    double text(const std::string& words, const Vec2& at, double width, const TextStyle& style);
    void box(const Vec2& at, const Vec2& size, Rgb colour, double corner = 0);
    void line(const Vec2& from, const Vec2& to, Rgb colour, double width);
    void polygon(std::span<const Vec2> corners, Rgb colour);
    void image(const Image& picture, const Vec2& at, double width);

    void endPage();
    /// The PDF. Nothing can be drawn after this.
    std::string finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace burin::sheet
