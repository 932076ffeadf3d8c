#pragma once
#include <polyclipping/clipper.hpp>

namespace burin::planar {

/// Clipper may leave polygons that lie side by side, or an island tied to its outer loop by a cut of no width. An
/// offset would take such a seam for a wall. This cancels edges that run against each other and, where several meet
/// at a point, links them so that each loop bounds one connected part.
ClipperLib::Paths withoutSeams(const ClipperLib::Paths& paths);

}  // namespace burin::planar
