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

Box3 turnedBounds(const TriangleMesh& mesh, const Eigen::Matrix3d& turn) {
    Box3 box;
    for (const TriangleMesh::Triangle& triangle : mesh.triangles)
        for (const std::uint32_t vertex : triangle) box.extend(turn * mesh.vertices[vertex]);
    return box;
}

void addBox(TriangleMesh& mesh, const Box3& box) {
    for (int axis = 0; axis < 3; ++axis) {
        const int u = 1 << (axis + 1) % 3;
        const int v = 1 << (axis + 2) % 3;
        for (const int side : {0, 1 << axis}) {
            const auto corner = [&](int bits) { return box.corner(Box3::CornerType(side | bits)); };
            mesh.add(corner(0), corner(u), corner(u | v));
            mesh.add(corner(0), corner(u | v), corner(v));
        }
    }
}

}  // namespace burin
