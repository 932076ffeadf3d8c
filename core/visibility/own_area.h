#pragma once
#include "core/region/region.h"
#include "core/visibility/area_map.h"

namespace burin {

/// A tool, and the direction that it works from.
struct Approach {
    Vec3 direction = Vec3::UnitZ();
    ReachSettings reach;
    std::shared_ptr<const Obstacles> obstacles;  ///< When they were others than now.
};

struct OwnArea {
    Region axis;                ///< Where the tool's axis must go, with some overlap; empty when nothing is left.
    double bottom = kInfinity;  ///< How low its tip must go.
};

/// The part of `mesh` that an upright tool reaches and that none of the `earlier` approaches has. Corners too tight for
/// the ball go to the first approach that gets as far into them. `obstacles` holds `mesh`.
OwnArea ownArea(const TriangleMesh& mesh, const Obstacles& obstacles, const ReachSettings& reach,
                std::span<const Approach> earlier, const Context& context = {});

}  // namespace burin
