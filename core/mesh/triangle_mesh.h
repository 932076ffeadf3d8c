#pragma once
#include <array>
#include <cstdint>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// Triangles as flat arrays, with no promise about winding, sharing or area.
struct TriangleMesh {
    using Triangle = std::array<std::uint32_t, 3>;

    std::vector<Vec3> vertices;
    std::vector<Triangle> triangles;

    std::array<Vec3, 3> corners(std::size_t triangle) const {
        const Triangle& t = triangles[triangle];
        return {vertices[t[0]], vertices[t[1]], vertices[t[2]]};
    }

    /// Appends a triangle with vertices of its own.
    void add(const Vec3& a, const Vec3& b, const Vec3& c);

    void append(const TriangleMesh& other);

    /// The bounds of the triangles; unused vertices do not count.
    Box3 bounds() const;
};

TriangleMesh transformed(TriangleMesh mesh, const Transform& transform);

/// The bounds that the triangles would have after `turn`.
Box3 turnedBounds(const TriangleMesh& mesh, const Eigen::Matrix3d& turn);

/// Appends the twelve triangles of a box, as for a clamp.
void addBox(TriangleMesh& mesh, const Box3& box);

}  // namespace burin
