// A surface's triangles with their normals and neighbours. For this folder alone.
#pragma once

#include "core/mesh/surface.h"

namespace burin {

class Facets {
public:
    static constexpr std::uint32_t kNone = -1;

    Facets(const Surface& surface, const Context& context);

    const TriangleMesh& mesh() const { return mesh_; }
    std::uint32_t count() const { return std::uint32_t(normals_.size()); }
    /// Outward; zero for a triangle without area.
    const Vec3& normal(std::uint32_t triangle) const { return normals_[triangle]; }
    /// Across the edge that leaves that corner, or `kNone`.
    std::uint32_t neighbour(std::uint32_t triangle, int corner) const { return neighbours_[3 * triangle + corner]; }
    Vec3 edge(std::uint32_t triangle, int corner) const;
    /// The angle to the neighbour in degrees, positive where the edge is hollow.
    double bend(std::uint32_t triangle, int corner) const;

private:
    const TriangleMesh& mesh_;
    std::vector<Vec3> normals_;
    std::vector<std::uint32_t> neighbours_;
};

}  // namespace burin
