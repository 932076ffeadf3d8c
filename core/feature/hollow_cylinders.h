// For this folder alone.
#pragma once

#include "core/feature/cylinder.h"
#include "core/feature/facets.h"

namespace burin {

struct HollowCylinder {
    Cylinder shape;
    std::vector<std::uint32_t> triangles;  ///< Sorted.
};

/// Grows a patch from each hollow edge while it keeps to one cylinder, and gives those that close all the way round.
std::vector<HollowCylinder> hollowCylinders(const Facets& facets, const Context& context);

}  // namespace burin
