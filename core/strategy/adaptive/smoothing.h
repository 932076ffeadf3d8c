// From steered points to few, nearly tangent arcs.
#pragma once

#include "core/region/region.h"
#include "core/toolpath/move.h"

namespace burin {

/// With its corners cut, by Chaikin's rule. The ends stay.
Polyline2 rounded(const Polyline2& points);

/// The level path in as few arcs and lines as keep within 0.012 mm of its points. Each ends on one of them.
std::vector<Move> asArcs(const Toolpath& path);

}  // namespace burin
