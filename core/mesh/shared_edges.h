#pragma once
#include <span>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// Corners are numbered three to a triangle of a list; an edge is known by the corner that it leaves.
inline std::uint32_t nextCorner(std::uint32_t corner) { return corner - corner % 3 + (corner + 1) % 3; }

/// The edges that exactly two of the `triangles` share, running opposite ways.
std::vector<std::array<std::uint32_t, 2>> sharedEdges(const TriangleMesh& mesh,
                                                      std::span<const std::uint32_t> triangles,
                                                      const Context& context = {});

/// Whether two normals, of any length, differ by less than `angle` degrees.
inline bool bendsLess(const Vec3& a, const Vec3& b, double angle) {
    return a.dot(b) > std::cos(radians(angle)) * a.norm() * b.norm();
}

}  // namespace burin
