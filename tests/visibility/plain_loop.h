#pragma once
#include "core/visibility/cone.h"

namespace burin::test {

/// Kang's procedure as printed: every cell of the hemisphere against every triangle above the tangent plane, leaving a
/// cell at its first blocker. Ball and shank only.
SphericalMap plainLoopCone(const TriangleMesh& mesh, const RestingTool& resting, const SphereGrid& grid);

}  // namespace burin::test
