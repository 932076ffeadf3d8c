// What the drawing readers find, before it is chained into loops. Not for use outside core/io.
#pragma once
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/io/drawing/drawing_file.h"
#include "core/region/boolean.h"

namespace burin {

/// In millimetres, Y up. An open curve's last bulge means nothing.
struct DrawnCurve {
    Loop vertices;
    bool closed = false;
    std::string layer;
    bool hidden = false;              ///< Its layer is switched off, so it is read only when asked for by name.
    std::optional<std::size_t> fill;  ///< The index of the shape that it bounds, where the paint alone shows that.
};

struct DrawnFill {
    FillRule rule = FillRule::NonZero;
    std::string colour;
    bool white = false;
    bool stated = true;  ///< False where the file gives no colour, as when it is only meant to carry outlines.
};

struct DrawnCurves {
    std::vector<DrawnCurve> curves;
    std::vector<DrawnFill> fills;        ///< In the order in which they are painted.
    std::map<std::string, int> skipped;  ///< How many of each kind of object that is no curve.
    std::vector<std::string> warnings;
    std::size_t points = 0;
    std::size_t objects = 0;

    /// Counts an object, each time that it is placed. Throws InputError when blocks or clones multiply beyond reason.
    void countObject();
};

/// The readers throw InputError with the place and the cause, to which `readDrawing` adds the file's name.
DrawnCurves readDxfCurves(std::string_view text, const DrawingOptions& options, const Context& context);
DrawnCurves readSvgCurves(std::string_view text, const DrawingOptions& options, const Context& context);

/// Draws curves through a transform. Arcs stay arcs where it keeps circles; all else becomes chords.
class CurvePen {
public:
    CurvePen(DrawnCurves& output, const Eigen::Affine2d& transform, double tolerance, std::string layer, bool hidden);

    /// Begins a curve.
    void moveTo(const Vec2& point);
    void lineTo(const Vec2& point);
    void arcTo(const Vec2& point, double bulge);

    /// Goes on along centre + u cos t + v sin t, for t from `start` by `sweep` radians.
    void ellipse(const Vec2& centre, const Vec2& u, const Vec2& v, double start, double sweep);

    /// A whole ellipse, as a curve of its own.
    void closedEllipse(const Vec2& centre, const Vec2& u, const Vec2& v);

    /// Goes on along a smooth curve from `at(from)` to `at(to)`, which is first cut into `pieces` simple ones.
    void follow(const std::function<Vec2(double)>& at, double from, double to, int pieces);
    void cubicTo(const Vec2& first, const Vec2& second, const Vec2& end);

    /// Joins the curve's end to its start.
    void close();

    const Vec2& position() const { return position_; }

private:
    void append(const Vec2& point, double bulge);
    void chords(const std::function<Vec2(double)>& at, double from, double to, int depth);

    DrawnCurves& output_;
    Eigen::Affine2d transform_;
    double tolerance_;
    std::string layer_;
    bool hidden_;
    Vec2 position_ = Vec2::Zero();  ///< Before the transform.
};

}  // namespace burin
