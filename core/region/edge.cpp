#include "core/region/edge.h"

#include <algorithm>

namespace burin::planar {
namespace {

constexpr double kLargestBulge = 0.466;  // 100 degrees.
constexpr double kLargestRadius = 1e5;

void appendEdges(const Vec2& a, const Vec2& b, double bulge, std::vector<Edge>& edges) {
    if (a == b) return;
    const double sagitta = bulge == 0 ? 0 : std::abs(bulge) * (b - a).norm() / 2;
    if (sagitta < 1e-7) return edges.push_back({a, b});
    const double radius = (b - a).norm() * (1 + square(bulge)) / (4 * bulge);
    const bool huge = std::abs(radius) > kLargestRadius;
    if (huge && sagitta < 1e-6) return edges.push_back({a, b});
    if (!huge && std::abs(bulge) <= kLargestBulge) {
        return edges.push_back({a, b, (a + b) / 2 + leftOf(b - a) * ((1 - square(bulge)) / (4 * bulge)), radius});
    }
    const Vec2 middle = middleOf(a, b, bulge);
    const double halfBulge = bulge / (1 + std::sqrt(1 + square(bulge)));
    appendEdges(a, middle, halfBulge, edges);
    appendEdges(middle, b, halfBulge, edges);
}

/// For a point on the edge's line or circle.
bool holds(const Edge& edge, const Vec2& point, double slack) {
    const Vec2 chord = edge.b - edge.a;
    const double margin = slack > 0 ? slack * chord.norm() : 0;
    if ((point - edge.a).dot(chord) < -margin || (point - edge.b).dot(chord) > margin) return false;
    return !edge.isArc() || (point - edge.centre).dot(edge.a + edge.b - 2 * edge.centre) > 0;
}

/// Where a circle meets the line through `foot`, the line's nearest point, which is `distance` from the centre.
Meetings chordEnds(const Vec2& foot, const Vec2& direction, double radius, double distance, double slack) {
    const double depth = std::abs(radius) - std::abs(distance);
    if (depth <= -slack) return {};
    if (depth <= 0) return {{foot, foot}, 1};
    const Vec2 half = direction * std::sqrt(depth * (std::abs(radius) + std::abs(distance)));
    return {{foot - half, foot + half}, 2};
}

Meetings linesMeet(const Edge& first, const Edge& second) {
    const Vec2 along = second.b - second.a;
    const double before = cross(along, first.a - second.a);
    const double after = cross(along, first.b - second.a);
    if (before == after) return {};
    const Vec2 point = first.a + (first.b - first.a) * (before / (before - after));
    return {{point, point}, 1};
}

Meetings lineMeetsCircle(const Edge& line, const Edge& arc, double slack) {
    const Vec2 direction = (line.b - line.a).normalized();
    const Vec2 toCentre = arc.centre - line.a;
    return chordEnds(line.a + direction * direction.dot(toCentre), direction, arc.radius, cross(direction, toCentre),
                     slack);
}

/// Measured from the smaller circle, which keeps the points on both.
Meetings circlesMeet(const Edge& small, const Edge& large, double slack) {
    const double apart = (large.centre - small.centre).norm();
    if (apart < 1e-11) return {};
    const Vec2 direction = (large.centre - small.centre) / apart;
    const double distance = (apart + (small.radius - large.radius) * (small.radius + large.radius) / apart) / 2;
    return chordEnds(small.centre + direction * distance, leftOf(direction), small.radius, distance, slack);
}

Meetings carriersMeet(const Edge& first, const Edge& second, double slack) {
    if (!first.isArc()) return second.isArc() ? lineMeetsCircle(first, second, slack) : linesMeet(first, second);
    if (!second.isArc()) return lineMeetsCircle(second, first, slack);
    return std::abs(first.radius) < std::abs(second.radius) ? circlesMeet(first, second, slack)
                                                            : circlesMeet(second, first, slack);
}

}  // namespace

std::size_t EdgeLoops::loopOf(std::size_t edge) const {
    return std::ranges::upper_bound(starts, edge) - starts.begin() - 1;
}

EdgeLoops edgesOf(std::span<const Loop> loops) {
    EdgeLoops result;
    std::size_t vertices = 0;
    for (const Loop& loop : loops) vertices += loop.size();
    result.edges.reserve(vertices);
    for (const Loop& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            appendEdges(loop[i].point, loop[i + 1 < loop.size() ? i + 1 : 0].point, loop[i].bulge, result.edges);
        }
        result.closeLoop();
    }
    return result;
}

Box2 boundsOf(const Edge& edge) {
    Box2 box(edge.a.cwiseMin(edge.b), edge.a.cwiseMax(edge.b));
    if (!edge.isArc()) return box;
    for (const Vec2& axis : {Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(0, -1)}) {
        if (spans(edge, axis)) box.extend(edge.centre + axis * std::abs(edge.radius));
    }
    return box;
}

bool flipsRay(const Vec2& a, const Vec2& b, double bulge, const Vec2& point) {
    const Vec2 chord = b - a;
    const double side = cross(chord, point - a);
    // A point on the chord is taken to lie a little to the right, and less than that above.
    const bool left = side != 0 ? side > 0 : chord.y() != 0 ? chord.y() < 0 : chord.x() > 0;
    const bool crossesChord = (a.y() > point.y()) != (b.y() > point.y()) && left == (chord.y() > 0);
    if (bulge == 0 || left == (bulge > 0)) return crossesChord;
    // Between chord and arc, the chord is seen under a wider angle than from the arc.
    const bool underArc = 2 * std::abs(bulge) * (a - point).dot(b - point) < std::abs(side) * (square(bulge) - 1);
    return crossesChord != underArc;
}

Meetings meetingsOf(const Edge& first, const Edge& second, double slack) {
    Meetings result;
    for (const Vec2& point : carriersMeet(first, second, slack)) {
        if (holds(first, point, slack) && holds(second, point, slack)) result.points[result.count++] = point;
    }
    return result;
}

void appendArcPoints(const Vec2& a, const Vec2& b, double bulge, double tolerance, Polyline2& points) {
    if (square(bulge) * (b - a).squaredNorm() <= 4 * square(tolerance)) return;
    const EdgeArc arc = arcOf({a, bulge}, b);
    const double widest = 4 * std::asin(std::sqrt(std::min(0.5, tolerance / (2 * arc.radius))));
    const int steps = static_cast<int>(std::ceil(std::abs(arc.sweep) / widest));
    // Measured from `a`, so that a far centre costs no precision.
    const Vec2 spoke = a - arc.centre;
    for (int i = 1; i < steps; ++i) {
        const double half = arc.sweep * i / (2 * steps);
        points.emplace_back(a + 2 * std::sin(half) * (leftOf(spoke) * std::cos(half) - spoke * std::sin(half)));
    }
}

Polyline2 pointsAlong(std::span<const Edge> edges, double tolerance) {
    Polyline2 points;
    for (const Edge& edge : edges) {
        points.push_back(edge.a);
        appendArcPoints(edge.a, edge.b, bulgeOf(edge), tolerance, points);
    }
    if (!edges.empty()) points.push_back(edges.back().b);
    return points;
}

}  // namespace burin::planar
