// The contour-parallel pattern that clears an area.
#pragma once
#include "core/region/region.h"
#include "core/toolpath/move.h"

namespace burin {

struct RingSpacing {
    double stepover = 0;
    double reach = 0;          ///< Every point of the area comes this near a pass. At least half the stepover.
    double wallStep = 0;       ///< From the outermost ring to the next, in place of the stepover, when not 0.
    double tolerance = 0.003;  ///< How far the outermost ring may stray from the area's border.
};

/// A connected part of the area shrunk by some distance.
struct Ring {
    std::vector<Pass> loops;  ///< Closed, at height 0, with the area's inside on their left.
    std::vector<Ring> inner;
};

/// The rings of a connected area, from its border inward. Where the stepover would leave material between two rings,
/// in a corner or along the middle, the outer one makes a detour round it.
Ring ringsOf(const Region& area, const RingSpacing& spacing, const Context& context = {});

/// The area's loops as closed passes at height 0, within `tolerance` of them.
std::vector<Pass> borderOf(const Region& area, double tolerance);

/// A way between two points of a connected area, given its border: straight, but along the border where it must.
Pass routeWithin(const std::vector<Pass>& border, const Vec2& from, const Vec2& to);

}  // namespace burin
