#pragma once
#include "core/mesh/surface.h"
#include "core/visibility/area_map.h"

namespace burin {

struct SetupSearch {
    ReachSettings reach;
    std::vector<std::uint32_t> triangles;     ///< The area to machine; none for the whole part.
    std::function<bool(const Vec3&)> allows;  ///< Narrows the directions, if given.
    double maxTilt = 180;                     ///< The machine's limit, in degrees from +Z.
    int cells = 1200;
    std::size_t points = 4096;
    double leastGain = 0.001;  ///< The share of the area that is worth another set-up.
    std::size_t mostSetups = 24;
    bool upright = false;  ///< +Z is one of them whatever it gains, if it is allowed.
};

/// Shares are of the area. All but `reachable` are measured on other points than the directions were chosen on.
struct SetupPlan {
    std::vector<Vec3> directions;  ///< In the order to machine them.
    std::vector<double> gains;     ///< What each reaches that no earlier one does.
    double reached = 0;
    double reachable = 0;  ///< By all the allowed directions together.
    double tooTight = 0;   ///< Where the ball does not fit.
    std::vector<SurfacePoint> unreached;
};

/// Looks for the fewest directions that cover what can be reached: greedily, then by exchanges. The axes and the
/// normals of large flat faces are candidates beside the cells, and win ties. `obstacles` holds `surface.mesh()`.
SetupPlan planSetups(const Surface& surface, const Obstacles& obstacles, const SetupSearch& search,
                     const Context& context = {});

}  // namespace burin
