#include "core/feature/facets.h"

#include <numeric>

#include "core/mesh/shared_edges.h"

namespace burin {

Facets::Facets(const Surface& surface, const Context& context)
    : mesh_(surface.mesh()), neighbours_(3 * mesh_.triangles.size(), kNone) {
    normals_.reserve(mesh_.triangles.size());
    for (std::size_t i = 0; i < mesh_.triangles.size(); ++i) {
        const Vec3 twice = doubleAreaOf(mesh_.corners(i));
        normals_.push_back(twice.norm() > 1e-12 ? twice.normalized() : Vec3::Zero());
    }
    std::vector<std::uint32_t> all(count());
    std::iota(all.begin(), all.end(), 0);
    for (const auto& [one, other] : sharedEdges(mesh_, all, context)) {
        neighbours_[one] = other / 3;
        neighbours_[other] = one / 3;
    }
}

Vec3 Facets::edge(std::uint32_t triangle, int corner) const {
    const TriangleMesh::Triangle& corners = mesh_.triangles[triangle];
    return mesh_.vertices[corners[(corner + 1) % 3]] - mesh_.vertices[corners[corner]];
}

double Facets::bend(std::uint32_t triangle, int corner) const {
    if (neighbour(triangle, corner) == kNone) return 0;
    const Vec3 &own = normal(triangle), &other = normal(neighbour(triangle, corner));
    return degrees(std::atan2(other.cross(own).dot(edge(triangle, corner).normalized()), own.dot(other)));
}

}  // namespace burin
