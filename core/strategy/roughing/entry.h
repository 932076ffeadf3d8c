// Ways down into stock. Each starts at `top` or a little above, and ends at the level that it was given.
#pragma once
#include <optional>

#include "core/region/region.h"
#include "core/toolpath/move.h"

namespace burin {

/// In diameters: the least radius of a helix, and the least length of a ramp. A hole of 1.1 diameters has room for
/// both, even as a coarse polygon. With less, the way down is a plunge in all but name.
inline constexpr double kLeastHelix = 0.02, kShortestRamp = 0.09;

/// A circle inside a region.
struct Room {
    Vec2 centre = Vec2::Zero();
    double radius = 0;  ///< Negative for a centre outside the region.
};

/// Moves away from the region's border while that helps, or until there is a radius of `enough`.
Room roomNear(const Region& region, const Vec2& from, double enough);

/// Half turns about `centre`, no steeper than `angle` degrees.
Toolpath helixDown(const Vec3& centre, double radius, double top, double angle, bool anticlockwise);

/// To and fro along the start of `pass`, over at most `stretch`, or round and round a loop no longer than that. It
/// keeps above the pass, and ends at its first point. Nothing when there is less than `shortest` to ramp along.
std::optional<Toolpath> rampDown(const Pass& pass, double stretch, double shortest, double top, double angle);

}  // namespace burin
