#include "core/mesh/triangle_mesh.h"

namespace burin {

void TriangleMesh::add(const Vec3& a, const Vec3& b, const Vec3& c) {
    const auto first = std::uint32_t(vertices.size());
    vertices.insert(vertices.end(), {a, b, c});
    triangles.push_back({first, first + 1, first + 2});
}

void TriangleMesh::append(const TriangleMesh& other) {
    const auto first = std::uint32_t(vertices.size());
    vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
    for (const Triangle& t : other.triangles) triangles.push_back({first + t[0], first + t[1], first + t[2]});
}

Box3 TriangleMesh::bounds() const {
    Box3 box;
    for (const Triangle& triangle : triangles)
        for (const std::uint32_t vertex : triangle) box.extend(vertices[vertex]);
    return box;
}

TriangleMesh transformed(TriangleMesh mesh, const Transform& transform) {
    for (Vec3& vertex : mesh.vertices) vertex = transform * vertex;
    return mesh;
}

}  // namespace burin
