#pragma once
#include "core/mesh/shared_edges.h"

namespace burin {

inline Vec3 facetArea(const TriangleMesh& mesh, std::size_t triangle) { return doubleAreaOf(mesh.corners(triangle)); }

}  // namespace burin
