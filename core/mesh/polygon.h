#pragma once
#include <span>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// Fills `triangles`, two fewer than `corners`, so that they cover the polygon with its winding. It may be concave,
/// slightly warped, or have holes that are joined to its outline. False when it crosses itself and no cover was found.
bool triangulatePolygon(std::span<const Vec3> vertices, std::span<const std::uint32_t> corners,
                        std::span<TriangleMesh::Triangle> triangles, const Context& context = {});

}  // namespace burin
