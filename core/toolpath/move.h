#pragma once
#include <cstdint>
#include <variant>
#include <vector>

#include "core/base/vec.h"
#include "core/machine/pose.h"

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

/// What the tool does between pecks, and how it comes out.
enum class CycleKind : std::uint8_t {
    Peck,       ///< A rapid to `retract` after each.
    BreakChip,  ///< A short rapid back after each.
    Ream,       ///< One stroke, and out at the feed.
    Tap         ///< The same, with the spindle reversed.
};

/// A hole made in equal pecks from `top` to `bottom`. It starts and ends over `at`, at `height()`.
struct HoleCycle {
    Vec2 at = Vec2::Zero();
    double retract = 0, top = 0, bottom = 0;
    std::size_t pecks = 1;
    double feed = 0;
    CycleKind kind = CycleKind::Peck;
    double clear = -kInfinity;  ///< The height between holes, where that is above `retract`.
    bool canned = false;        ///< To be written as the control's own cycle, if it has one.
    double pitch = 0;           ///< Of a tap.

    double height() const { return std::max(retract, clear); }
    bool operator==(const HoleCycle&) const = default;
};

/// During the next move, a straight one, the control begins to shift the tool by its wear to the left (1) or the
/// right (-1), or ends that (0).
struct WearOffset {
    int side = 0;
};

struct Dwell {
    double seconds = 0;
};

/// Made where the tool clears everything. The new tool goes on from the same place.
struct ToolChange {
    int tool = 0;
    double speed = 0;
};

/// A step that is more than a move, and the number of moves that come before it.
struct PathEvent {
    std::size_t move = 0;
    std::variant<HoleCycle, Dwell, ToolChange, WearOffset> step;
};

/// While the table turns, a move's time is its length over its feed, and it counts as at least this long.
inline constexpr double kShortestTurningMove = 1e-3;

/// The steps of one operation; see steps.h. It starts and ends at a height that clears everything.
struct Toolpath {
    Vec3 start = Vec3::Zero();
    /// All its motion, that of cycles too, so that what cuts, proves or draws it need know nothing else.
    std::vector<Move> moves;
    std::vector<PathEvent> events;  ///< In order.
    Vec3 startAxis = Vec3::UnitZ();
    /// Of a path on which the table turns: A, B and C at the end of each move. It starts and ends with all at zero, and
    /// its tips are in the part's coordinates.
    std::vector<Vec3> angles;

    const Vec3& from(std::size_t move) const { return move == 0 ? start : moves[move - 1].to; }
    /// Of a feed move on a path that turns.
    double minutesOf(std::size_t move) const {
        return std::max((moves[move].to - from(move)).norm(), kShortestTurningMove) / moves[move].feed;
    }
    bool turns() const { return !angles.empty(); }
    const Vec3& end() const { return from(moves.size()); }
    Pose poseBefore(std::size_t move) const { return {from(move), move == 0 ? startAxis : moves[move - 1].axis}; }
};

}  // namespace burin
