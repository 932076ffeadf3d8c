// The lines and arcs on which the region algorithms work. Not for use outside core/region.
#pragma once
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "core/region/region.h"

namespace burin::planar {

/// A line, or an arc of at most 100 degrees: short enough that its chord orders its points, so no angles are needed.
struct Edge {
    Vec2 a;
    Vec2 b;
    Vec2 centre = Vec2::Zero();
    double radius = 0;     ///< 0 for a line, negative for a clockwise arc.
    int source = 0;        ///< In a raw offset curve, the border edge that it comes from.
    bool spliced = false;  ///< In a raw offset curve: something was removed or moved to let it begin where it does.

    bool isArc() const { return radius != 0; }
    Edge between(const Vec2& from, const Vec2& to) const { return {from, to, centre, radius, source, spliced}; }
};

/// The `source` of a stand-in that leads over a gap in a raw curve. It crosses nothing.
inline constexpr int kBridge = -1;

/// Closed curves, one after another. Each edge ends exactly where the next begins.
struct EdgeLoops {
    std::vector<Edge> edges;
    std::vector<std::size_t> starts = {0};  ///< Of each loop, and last the end of them all.

    std::size_t count() const { return starts.size() - 1; }
    std::span<const Edge> loop(std::size_t i) const { return {edges.data() + starts[i], starts[i + 1] - starts[i]}; }
    void closeLoop() { starts.push_back(edges.size()); }
    std::size_t loopOf(std::size_t edge) const;
};

/// Long arcs are divided. Arcs so flat that their centres would cost precision become chords within 1e-6 mm.
EdgeLoops edgesOf(std::span<const Loop> loops);

inline double bulgeOf(const Edge& edge) {
    if (!edge.isArc()) return 0;
    const double half2 = (edge.b - edge.a).squaredNorm() / 4;
    const double apothem = std::sqrt(std::max(0.0, square(edge.radius) - half2));
    return std::sqrt(half2) / (edge.radius + std::copysign(apothem, edge.radius));
}

inline Vec2 middleOf(const Vec2& a, const Vec2& b, double bulge) { return (a + b - leftOf(b - a) * bulge) / 2; }
inline Vec2 middleOf(const Edge& edge) { return middleOf(edge.a, edge.b, bulgeOf(edge)); }

/// The unit normal, to the left, at a point of the edge.
inline Vec2 normalAt(const Edge& edge, const Vec2& point) {
    return edge.isArc() ? Vec2((edge.centre - point) / edge.radius) : leftOf(edge.b - edge.a).normalized();
}

/// Grows from 0 to 1 as a point moves along the edge.
inline double shareAlong(const Edge& edge, const Vec2& point) {
    return (point - edge.a).dot(edge.b - edge.a) / (edge.b - edge.a).squaredNorm();
}

/// Whether the ray from an arc's centre in `direction` meets the arc.
inline bool spans(const Edge& arc, const Vec2& direction) {
    return cross(arc.a - arc.centre, direction) * arc.radius > 0 &&
           cross(direction, arc.b - arc.centre) * arc.radius > 0;
}

/// As `nearestOnSegment`, but without a division where an end is nearest, which in a search is nearly always.
[[gnu::always_inline]] inline Vec2 nearestOnLine(const Vec2& a, const Vec2& b, const Vec2& point) {
    const Vec2 chord = b - a;
    const double along = (point - a).dot(chord);
    if (along <= 0) return a;
    return along >= chord.squaredNorm() ? b : Vec2(a + chord * (along / chord.squaredNorm()));
}

[[gnu::always_inline]] inline Vec2 nearestOn(const Edge& edge, const Vec2& point) {
    if (!edge.isArc()) return nearestOnLine(edge.a, edge.b, point);
    const Vec2 outward = point - edge.centre;
    if (spans(edge, outward)) return edge.centre + outward * (std::abs(edge.radius) / outward.norm());
    return (point - edge.a).squaredNorm() < (point - edge.b).squaredNorm() ? edge.a : edge.b;
}

Box2 boundsOf(const Edge& edge);

/// Whether the ray from `point` toward +X crosses the edge an odd number of times. A shared end counts once.
bool flipsRay(const Vec2& a, const Vec2& b, double bulge, const Vec2& point);

/// The points that two edges share. Overlaps give none.
struct Meetings {
    std::array<Vec2, 2> points;
    int count = 0;

    const Vec2* begin() const { return points.data(); }
    const Vec2* end() const { return points.data() + count; }
};

/// With `slack`, edges that miss each other by less than that meet too.
Meetings meetingsOf(const Edge& first, const Edge& second, double slack = 0);

/// The points of consecutive edges from first to last, with chords within `tolerance`.
Polyline2 pointsAlong(std::span<const Edge> edges, double tolerance);

/// Appends the points strictly between `a` and `b` that keep the chords within `tolerance` of the arc.
void appendArcPoints(const Vec2& a, const Vec2& b, double bulge, double tolerance, Polyline2& points);

}  // namespace burin::planar
