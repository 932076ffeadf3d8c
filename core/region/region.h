// Areas of the plane, bounded by lines and arcs.
#pragma once
#include <span>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/base/vec.h"

namespace burin {

/// A corner of a loop, and the shape of the edge that leaves it.
struct LoopVertex {
    Vec2 point;
    double bulge = 0;  ///< tan(sweep / 4), as in DXF: 0 a line, 1 an anticlockwise half circle, negative clockwise.
};

/// A closed curve. The last vertex joins the first, which is not repeated.
using Loop = std::vector<LoopVertex>;

/// Points joined by lines. Where one stands for a loop, the first point is not repeated.
using Polyline2 = std::vector<Vec2>;

/// The material lies on the left of every loop: outer loops run anticlockwise, islands clockwise. Loops may touch at
/// points but never cross. `makeRegion` gives that form to any loops, and every operation keeps it.
struct Region {
    std::vector<Loop> loops;

    bool empty() const { return loops.empty(); }
};

/// The circle of an edge with a bulge.
struct EdgeArc {
    Vec2 centre;
    double radius = 0;
    double sweep = 0;  ///< Radians, positive anticlockwise.
};

/// The arc from `from` to `to`, for distinct points and a bulge that is not 0.
EdgeArc arcOf(const LoopVertex& from, const Vec2& to);

Loop loopThrough(std::span<const Vec2> points);
Loop circleLoop(const Vec2& centre, double radius);  ///< Anticlockwise.
Loop rectangleLoop(const Box2& box);                 ///< Anticlockwise.
Loop reversed(const Loop& loop);

/// Positive for an anticlockwise loop.
double signedArea(const Loop& loop);
double area(const Region& region);
double perimeter(const Loop& loop);
Box2 bounds(const Loop& loop);
Box2 bounds(const Region& region);

/// Whether the loop, of either direction, winds around the point. On the loop itself, either answer may come.
bool encloses(const Loop& loop, const Vec2& point);
bool contains(const Region& region, const Vec2& point);

/// The distance to the nearest loop, infinite for an empty region. For many points, see `BorderIndex`.
double distanceToBorder(const Region& region, const Vec2& point);

/// Points on the loop, whose chords stay within `tolerance` of its arcs.
Polyline2 flatten(const Loop& loop, double tolerance);
std::vector<Polyline2> flatten(const Region& region, double tolerance);

/// The connected parts: each has its outer loop first, then its islands.
std::vector<Region> components(const Region& region);

/// The region whose inside is enclosed by an odd number of `loops`, whatever their directions. Repeated and collinear
/// points, and loops without area, are dropped. Loops that cross or run along each other are resolved by that same
/// rule (their arcs become chords within `tolerance`), and each such place is named in `warnings`. A loop drawn twice
/// counts once. Throws InputError for a coordinate that is not finite or lies beyond a kilometre.
Region makeRegion(std::vector<Loop> loops, std::vector<std::string>* warnings = nullptr, double tolerance = 0.001,
                  const Context& context = {});
Region makeRegion(std::span<const Polyline2> loops, std::vector<std::string>* warnings = nullptr);

}  // namespace burin
