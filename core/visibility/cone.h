// The directions from which a tool reaches one point, after Kang. A direction points from the tip to the holder.
#pragma once
#include <optional>

#include "core/contact/tool.h"
#include "core/visibility/obstacles.h"
#include "core/visibility/spherical_map.h"

namespace burin {

struct ReachSettings {
    /// Absent for a line without thickness. A flat-tipped cone counts as the tapered ball that fits into it.
    std::optional<Tool> tool;
    double tolerance = 0.01;     ///< A touch no deeper than this does not count.
    double holderClearance = 0;  ///< Kept between the obstacles and what does not cut.
};

/// An endless cylinder about the tool's axis, that starts `base` above the ball's centre.
struct AxialCylinder {
    double radius = 0, base = 0;
};

/// A tool whose ball rests on a point, and that may swing about the ball's centre. The ball of a bull-nose is that of
/// its corner, and that of a flat cutter is a point of its rim.
struct RestingTool {
    SurfacePoint contact;
    bool gouged = false;  ///< The tool's own ball does not fit, and `radius` is that of the largest that does.
    double radius = 0;
    Vec3 centre = Vec3::Zero();
    double core = 0;  ///< Nothing may come nearer to the axis than this: the radius, less the tolerance. Negative to
                      ///< ask about the sleeves alone.
    std::vector<AxialCylinder>
        sleeves;  ///< What is wider than the ball: holder, shank, flank. Also less the tolerance.

    double flat = 0;                 ///< From the ball's centre to the tool's axis.
    std::vector<AxialCylinder> end;  ///< With a flat: steps inside the cutter.

    /// From the ball's centre to the axis, away from the surface.
    Vec3 shift(const Vec3& direction) const {
        return flat * (contact.normal - direction * contact.normal.dot(direction)).normalized();
    }
    Vec3 tip(const Vec3& direction) const { return centre + shift(direction) - radius * direction; }
};

RestingTool restingToolAt(const Obstacles& obstacles, const SurfacePoint& point, const ReachSettings& settings);

/// Those of the unit vectors `directions` along which the tool is clear. One along the surface counts as clear when
/// `grazing`, as for a wall parallel to the tool.
BitSet freeDirections(const Obstacles& obstacles, const RestingTool& resting, std::span<const Vec3> directions,
                      bool grazing = false);

/// The point visibility cone.
inline SphericalMap visibilityCone(const Obstacles& obstacles, const RestingTool& resting, const SphereGrid& grid) {
    return freeDirections(obstacles, resting, grid.centres());
}

/// Whether the tool is clear along one direction, which may be grazing.
bool isClear(const Obstacles& obstacles, const RestingTool& resting, const Vec3& direction);

/// The numbers of all the triangles that the tool overlaps along `direction`, in rising order.
std::vector<std::uint32_t> blockersOf(const Obstacles& obstacles, const RestingTool& resting, const Vec3& direction);

/// The least stick-out at which the holder clears along `direction`. Nothing when the tool has no holder, or when the
/// cutter or shank is blocked there, so that no length helps.
std::optional<double> shortestStickout(const Obstacles& obstacles, const SurfacePoint& point, const Vec3& direction,
                                       const ReachSettings& settings);

// The released names.
using Sleeve = AxialCylinder;
using Stance = RestingTool;
inline RestingTool stanceAt(const Obstacles& obstacles, const SurfacePoint& point, const ReachSettings& settings) {
    return restingToolAt(obstacles, point, settings);
}

}  // namespace burin
