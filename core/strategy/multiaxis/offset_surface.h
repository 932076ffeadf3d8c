#pragma once
#include "core/visibility/obstacles.h"

namespace burin {

/// The places at `distance` from the obstacles, as triangles of about `cell` that face away from them. With `closed`,
/// none are inside the part. Throws InputError when that takes too many.
TriangleMesh offsetSurface(const Obstacles& obstacles, double distance, double cell, bool closed,
                           const Context& context);

}  // namespace burin
