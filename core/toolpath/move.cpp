#include "core/toolpath/move.h"

namespace burin {
namespace {

/// An arc in polar form. Its two radii may differ a little; controls blend from one to the other.
struct Spiral {
    Spiral(const Vec3& start, const Move& move) : from(start), arc(move), axes(axesOf(move.plane)) {
        const Vec2 a = inPlane(from - arc.centre, arc.plane);
        const Vec2 b = inPlane(arc.to - arc.centre, arc.plane);
        startRadius = a.norm();
        endRadius = b.norm();
        startAngle = std::atan2(a.y(), a.x());
        sweep = sweepOf(from, arc);
    }

    Vec3 at(double t) const {
        const double radius = std::lerp(startRadius, endRadius, t);
        const double angle = startAngle + sweep * t;
        Vec3 point;
        point[axes.u] = arc.centre[axes.u] + radius * std::cos(angle);
        point[axes.v] = arc.centre[axes.v] + radius * std::sin(angle);
        point[axes.normal] = std::lerp(from[axes.normal], arc.to[axes.normal], t);
        return point;
    }

    const Vec3& from;
    const Move& arc;
    PlaneAxes axes;
    double startRadius, endRadius, startAngle, sweep;
};

}  // namespace

double sweepOf(const Vec3& from, const Move& arc) {
    const Vec2 a = inPlane(from - arc.centre, arc.plane);
    const Vec2 b = inPlane(arc.to - arc.centre, arc.plane);
    const double sense = arc.curve == Curve::Anticlockwise ? 1 : -1;
    const double turn = sense * std::atan2(cross(a, b), a.dot(b));
    return sense * (turn > 1e-12 ? turn : turn + 2 * kPi);
}

double lengthOf(const Vec3& from, const Move& move) {
    if (move.curve == Curve::Line) return (move.to - from).norm();
    const double radius = inPlane(from - move.centre, move.plane).norm();
    return std::hypot(radius * sweepOf(from, move), (move.to - from)[axesOf(move.plane).normal]);
}

Vec3 pointAlong(const Vec3& from, const Move& move, double t) {
    return move.curve == Curve::Line ? Vec3(from + (move.to - from) * t) : Spiral(from, move).at(t);
}

void appendChords(const Vec3& from, const Move& move, double deviation, std::vector<Vec3>& points) {
    if (move.curve != Curve::Line) {
        const Spiral spiral(from, move);
        const double radius = std::max(spiral.startRadius, spiral.endRadius);
        const int count = int(std::ceil(std::abs(spiral.sweep) * std::sqrt(radius / (8 * deviation))));
        for (int i = 1; i < count; ++i) points.push_back(spiral.at(double(i) / count));
    }
    points.push_back(move.to);
}

}  // namespace burin
