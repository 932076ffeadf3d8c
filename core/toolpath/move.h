#pragma once
#include <cstdint>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// What a move is for. All but Rapid run at a feed.
enum class MoveKind : std::uint8_t { Rapid, Plunge, Lead, Link, Ramp, Cut };

/// An arc's sense is seen from the positive end of the axis normal to its plane, as G2 and G3 have it.
enum class Curve : std::uint8_t { Line, Clockwise, Anticlockwise };

enum class Plane : std::uint8_t { XY, ZX, YZ };

/// The tool's tip goes from where it is to `to`. An arc that also moves along its plane's normal is a helix.
struct Move {
    Vec3 to = Vec3::Zero();
    MoveKind kind = MoveKind::Cut;
    Curve curve = Curve::Line;
    Plane plane = Plane::XY;
    double feed = 0;             ///< mm/min; unused by rapids.
    Vec3 centre = Vec3::Zero();  ///< Arcs only.
    Vec3 axis = Vec3::UnitZ();   ///< From the tip toward the holder.
};

/// The indices of a plane's first axis, second axis and normal.
struct PlaneAxes {
    int u, v, normal;
};
constexpr PlaneAxes axesOf(Plane plane) {
    return plane == Plane::XY ? PlaneAxes{0, 1, 2} : plane == Plane::ZX ? PlaneAxes{2, 0, 1} : PlaneAxes{1, 2, 0};
}

inline Vec2 inPlane(const Vec3& p, Plane plane) { return {p[axesOf(plane).u], p[axesOf(plane).v]}; }

/// The angle through which an arc turns, in radians, positive anticlockwise. Equal ends make a full turn.
double sweepOf(const Vec3& from, const Move& arc);

double lengthOf(const Vec3& from, const Move& move);

/// Where the tip is after the share `t` of the move.
Vec3 pointAlong(const Vec3& from, const Move& move, double t);

/// Appends the ends of chords that stay within `deviation` of the move; `move.to` comes last.
void appendChords(const Vec3& from, const Move& move, double deviation, std::vector<Vec3>& points);

/// Tip positions joined by straight moves.
using Pass = std::vector<Vec3>;

/// The moves of one operation. It starts and ends at a height that clears everything.
struct Toolpath {
    Vec3 start = Vec3::Zero();
    std::vector<Move> moves;

    const Vec3& from(std::size_t move) const { return move == 0 ? start : moves[move - 1].to; }
    const Vec3& end() const { return from(moves.size()); }
};

}  // namespace burin
