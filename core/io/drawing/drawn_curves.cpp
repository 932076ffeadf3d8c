#include "core/io/drawing/drawn_curves.h"

#include <fmt/format.h>

#include "core/base/error.h"

namespace burin {
namespace {

constexpr std::size_t kMostDrawnPoints = 5'000'000;
constexpr std::size_t kMostDrawnObjects = 2'000'000;

/// Whether the ellipse with these conjugate radii is a circle.
bool makeCircle(const Vec2& u, const Vec2& v) {
    return std::min((leftOf(u) - v).norm(), (leftOf(u) + v).norm()) <= 1e-9 * u.norm();
}

}  // namespace

void DrawnCurves::countObject() {
    if (++objects > kMostDrawnObjects) {
        throw InputError(fmt::format("the drawing unfolds into more than {} objects", kMostDrawnObjects));
    }
}

CurvePen::CurvePen(DrawnCurves& output, const Eigen::Affine2d& transform, double tolerance, std::string layer,
                   bool hidden)
    : output_(output), transform_(transform), tolerance_(tolerance), layer_(std::move(layer)), hidden_(hidden) {}

void CurvePen::append(const Vec2& point, double bulge) {
    position_ = point;
    const Vec2 placed = transform_ * point;
    if (!(std::abs(placed.x()) < 1e12 && std::abs(placed.y()) < 1e12)) throw InputError("a point is out of range");
    if (++output_.points > kMostDrawnPoints) {
        throw InputError(fmt::format("the drawing needs more than {} points", kMostDrawnPoints));
    }
    Loop& vertices = output_.curves.back().vertices;
    if (!vertices.empty() && vertices.back().point == placed) return;
    if (!vertices.empty()) vertices.back().bulge = bulge;
    vertices.push_back({placed});
}

void CurvePen::moveTo(const Vec2& point) {
    output_.curves.push_back({{}, false, layer_, hidden_});
    append(point, 0);
}

void CurvePen::lineTo(const Vec2& point) { append(point, 0); }

void CurvePen::arcTo(const Vec2& point, double bulge) {
    if (std::abs(bulge) < 1e-9 || point == position_) return lineTo(point);
    if (makeCircle(transform_.linear().col(0), transform_.linear().col(1))) {
        return append(point, transform_.linear().determinant() < 0 ? -bulge : bulge);
    }
    const EdgeArc arc = arcOf({position_, bulge}, point);
    ellipse(arc.centre, position_ - arc.centre, leftOf(position_ - arc.centre), 0, arc.sweep);
}

void CurvePen::ellipse(const Vec2& centre, const Vec2& u, const Vec2& v, double start, double sweep) {
    const auto at = [&](double t) { return Vec2(centre + u * std::cos(t) + v * std::sin(t)); };
    const int halves = std::abs(sweep) > kPi + 1e-9 ? 2 : 1;
    const Vec2 placedU = transform_.linear() * u;
    const Vec2 placedV = transform_.linear() * v;
    if (!makeCircle(placedU, placedV)) return follow(at, start, start + sweep, 2 * halves);
    const double bulge = std::tan(sweep / halves / 4) * (cross(placedU, placedV) < 0 ? -1 : 1);
    for (int i = 1; i <= halves; ++i) append(at(start + sweep * i / halves), bulge);
}

void CurvePen::closedEllipse(const Vec2& centre, const Vec2& u, const Vec2& v) {
    moveTo(centre + u);
    ellipse(centre, u, v, 0, 2 * kPi);
    close();
}

void CurvePen::chords(const std::function<Vec2(double)>& at, double from, double to, int depth) {
    const Vec2 end = at(to);
    const Vec2 a = transform_ * position_;
    const Vec2 b = transform_ * end;
    double strays = 0;
    for (const double share : {0.25, 0.5, 0.75}) {
        strays = std::max(strays, distanceToSegment(Vec2(transform_ * at(from + (to - from) * share)), a, b));
    }
    // Three samples of a cubic can miss a tenth of its height.
    if (!(strays > 0.9 * tolerance_) || depth == 8) return lineTo(end);
    const int parts = static_cast<int>(std::clamp(std::ceil(std::sqrt(strays / (0.8 * tolerance_))), 2.0, 32.0));
    for (int i = 0; i < parts; ++i) {
        chords(at, from + (to - from) * i / parts, from + (to - from) * (i + 1) / parts, depth + 1);
    }
}

void CurvePen::follow(const std::function<Vec2(double)>& at, double from, double to, int pieces) {
    for (int i = 0; i < pieces; ++i)
        chords(at, from + (to - from) * i / pieces, from + (to - from) * (i + 1) / pieces, 0);
}

void CurvePen::cubicTo(const Vec2& first, const Vec2& second, const Vec2& end) {
    const Vec2 start = position_;
    const auto at = [&](double t) {
        const double s = 1 - t;
        return Vec2(start * (s * s * s) + first * (3 * s * s * t) + second * (3 * s * t * t) + end * (t * t * t));
    };
    follow(at, 0, 1, 1);
}

void CurvePen::close() {
    DrawnCurve& curve = output_.curves.back();
    // An end that misses the start by rounding alone would leave a speck of an edge, or a twist.
    if (curve.vertices.size() > 2 && (curve.vertices.back().point - curve.vertices[0].point).norm() < tolerance_) {
        curve.vertices.pop_back();
    }
    curve.closed = true;
}

}  // namespace burin
