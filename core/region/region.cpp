#include "core/region/region.h"

#include "core/base/error.h"
#include "core/region/edge.h"

namespace burin {
namespace {

const Vec2& pointAfter(const Loop& loop, std::size_t i) { return loop[i + 1 < loop.size() ? i + 1 : 0].point; }

/// The signed area between an arc and its chord, over the chord's square.
double segmentShare(double bulge) {
    if (std::abs(bulge) < 0.01) return bulge / 3 * (1 + square(bulge) * (0.2 - square(bulge) / 35));
    const double sweep = 4 * std::atan(bulge);
    return square((1 + square(bulge)) / (4 * bulge)) * (sweep - std::sin(sweep)) / 2;
}

}  // namespace

EdgeArc arcOf(const LoopVertex& from, const Vec2& to) {
    const Vec2 chord = to - from.point;
    return {.centre = (from.point + to) / 2 + leftOf(chord) * ((1 - square(from.bulge)) / (4 * from.bulge)),
            .radius = chord.norm() * (1 + square(from.bulge)) / (4 * std::abs(from.bulge)),
            .sweep = 4 * std::atan(from.bulge)};
}

Loop loopThrough(std::span<const Vec2> points) {
    Loop loop;
    loop.reserve(points.size());
    for (const Vec2& point : points) loop.push_back({point});
    return loop;
}

Loop circleLoop(const Vec2& centre, double radius) {
    return {{centre + Vec2(radius, 0), 1}, {centre - Vec2(radius, 0), 1}};
}

Loop rectangleLoop(const Box2& box) {
    return {{box.min()}, {box.corner(Box2::BottomRight)}, {box.max()}, {box.corner(Box2::TopLeft)}};
}

Loop reversed(const Loop& loop) {
    Loop result;
    result.reserve(loop.size());
    for (std::size_t i = loop.size(); i-- > 0;) result.push_back({pointAfter(loop, i), -loop[i].bulge});
    return result;
}

double signedArea(const Loop& loop) {
    double sum = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const Vec2 chord = pointAfter(loop, i) - loop[i].point;
        sum += cross(loop[i].point - loop[0].point, chord) / 2;
        if (loop[i].bulge != 0) sum += chord.squaredNorm() * segmentShare(loop[i].bulge);
    }
    return sum;
}

double area(const Region& region) {
    double sum = 0;
    for (const Loop& loop : region.loops) sum += signedArea(loop);
    return sum;
}

double perimeter(const Loop& loop) {
    double sum = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const double bulge = loop[i].bulge;
        const double stretch = std::abs(bulge) < 1e-6 ? 1 : (1 + square(bulge)) * std::atan(bulge) / bulge;
        sum += (pointAfter(loop, i) - loop[i].point).norm() * stretch;
    }
    return sum;
}

Box2 bounds(const Loop& loop) {
    Box2 box;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        box.extend(loop[i].point);
        const Vec2& end = pointAfter(loop, i);
        if (std::abs(loop[i].bulge) < 1e-9) continue;
        const EdgeArc arc = arcOf(loop[i], end);
        for (const Vec2& axis : {Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(0, -1)}) {
            const Vec2 extreme = arc.centre + axis * arc.radius;
            if (cross(end - loop[i].point, extreme - end) * arc.sweep < 0) box.extend(extreme);
        }
    }
    return box;
}

Box2 bounds(const Region& region) {
    Box2 box;
    for (const Loop& loop : region.loops) box.extend(bounds(loop));
    return box;
}

bool encloses(const Loop& loop, const Vec2& point) {
    bool inside = false;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        inside ^= planar::flipsRay(loop[i].point, pointAfter(loop, i), loop[i].bulge, point);
    }
    return inside;
}

bool contains(const Region& region, const Vec2& point) {
    bool inside = false;
    for (const Loop& loop : region.loops) inside ^= encloses(loop, point);
    return inside;
}

double distanceToBorder(const Region& region, const Vec2& point) {
    double least = kInfinity;
    for (const planar::Edge& edge : planar::edgesOf(region.loops).edges) {
        least = std::min(least, (planar::nearestOn(edge, point) - point).squaredNorm());
    }
    return std::sqrt(least);
}

[[gnu::flatten]] Polyline2 flatten(const Loop& loop, double tolerance) {
    ensure(tolerance > 0, "chords need a positive tolerance");
    Polyline2 points;
    points.reserve(loop.size());
    for (std::size_t i = 0; i < loop.size(); ++i) {
        points.push_back(loop[i].point);
        if (loop[i].bulge == 0) continue;
        // A loop of two edges keeps an area, however coarse the tolerance.
        const double sagitta =
            loop.size() > 2 ? 0 : std::abs(loop[i].bulge) * (loop[1].point - loop[0].point).norm() / 2;
        const double allowed = sagitta > 0 ? std::min(tolerance, sagitta / 2) : tolerance;
        planar::appendArcPoints(loop[i].point, pointAfter(loop, i), loop[i].bulge, allowed, points);
    }
    return points;
}

std::vector<Polyline2> flatten(const Region& region, double tolerance) {
    std::vector<Polyline2> loops;
    loops.reserve(region.loops.size());
    for (const Loop& loop : region.loops) loops.push_back(flatten(loop, tolerance));
    return loops;
}

}  // namespace burin
