// Where a cutter's axis runs to follow a drawn contour, in plan.
#pragma once

#include "core/region/region.h"
#include "core/toolpath/move.h"

namespace burin {

/// Of a region's border. For an open chain, outside is its left and inside its right.
enum class ContourSide { Outside, Inside, On };

struct ContourShape {
    Region region;
    std::vector<Polyline2> chains;
    ContourSide side = ContourSide::Outside;
    double radius = 0;    ///< The cutter's, and any stock to leave.
    bool relief = false;  ///< The cutter goes into each sharp inner corner until it touches it, as a square peg needs.
};

struct ContourPaths {
    std::vector<Pass> passes;  ///< At Z0, climbing. What lies inside another comes first.
    Region removable;          ///< All that the contour allows to be cut away.
    std::size_t tooSmall = 0;  ///< Loops of the region that the cutter does not fit in.
};

ContourPaths contourPaths(const ContourShape& shape, double tolerance, const Context& context = {});

}  // namespace burin
