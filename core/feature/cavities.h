#pragma once
#include "core/section/slicer.h"

namespace burin {

/// A hollow that would hold water.
struct Cavity {
    std::uint32_t point = 0;     ///< Its minimum, a number in `Slicer::points`.
    Vec3 lowest = Vec3::Zero();  ///< Where to drill. On a flat floor, well away from the walls.
    double clearance = 0;        ///< The radius of flat floor around `lowest`.
    double depth = 0;            ///< Up to where it spills off the part, through it, or into a deeper cavity.
};

/// The cavities deeper than `leastDepth`, deepest first. Sealed voids are not among them.
std::vector<Cavity> findCavities(const Slicer& slicer, double leastDepth = 0, const Context& context = {});

}  // namespace burin
