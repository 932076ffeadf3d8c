#pragma once
#include "core/compound/exact_surface.h"

namespace burin {

/// Contact points in the order of cutting, along +X.
using ContactPass = std::vector<ContactPoint>;

/// The points on the line at `y`, from `fromX` to `toX` and at most `step` apart. A sharp edge gives a point for each
/// of its faces, and an upright wall one at each end. There are several passes where the line leaves the base.
std::vector<ContactPass> contactPasses(ExactSurface& surface, double y, double fromX, double toX, double step);

enum class Relation { Parallel, Convex, Concave, Inflected };

/// By the side of each point's tangent plane that the other lies on; at a sharp edge, by how the normal turns.
Relation relationOf(const ContactPoint& first, const ContactPoint& next);

}  // namespace burin
