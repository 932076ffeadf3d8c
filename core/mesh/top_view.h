#pragma once
#include <span>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// The highest of `triangles` at each point of a coarse grid over the mesh where there is one. A triangle comes once
/// for each point at which it is seen.
std::vector<std::uint32_t> trianglesSeenFromAbove(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles,
                                                  const Context& context);

}  // namespace burin
