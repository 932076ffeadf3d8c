#include "tests/visibility/plain_loop.h"

#include <algorithm>

namespace burin::test {
namespace {

using Triangle = std::array<Vec3, 3>;

bool axisPierces(const Triangle& t, const Vec3& axis) {
    const Vec3 normal = (t[1] - t[0]).cross(t[2] - t[0]);
    const double reach = normal.dot(t[0]) / normal.dot(axis);
    if (!(reach >= 0) || std::isinf(reach)) return false;
    for (int k = 0; k < 3; ++k)
        if ((t[(k + 1) % 3] - t[k]).cross(reach * axis - t[k]).dot(normal) < 0) return false;
    return true;
}

bool vertexInside(const Vec3& vertex, const Vec3& axis, double radius) {
    return (vertex - std::max(0.0, vertex.dot(axis)) * axis).squaredNorm() < radius * radius;
}

bool edgeInside(const Vec3& from, const Vec3& to, const Vec3& axis, double radius) {
    const Vec3 common = (to - from).cross(axis);
    const double length2 = common.squaredNorm();
    if (square(from.dot(common)) >= radius * radius * length2) return false;
    const double onEdge = axis.cross(from).dot(common) / length2;
    const double onAxis = (to - from).cross(from).dot(common) / length2;
    return onEdge >= 0 && onEdge <= 1 && onAxis >= 0;
}

}  // namespace

SphericalMap plainLoopCone(const TriangleMesh& mesh, const RestingTool& resting, const SphereGrid& grid) {
    const SurfacePoint& contact = resting.contact;
    std::vector<Triangle> above;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const Triangle t = mesh.corners(i);
        if (std::ranges::any_of(t, [&](const Vec3& v) { return (v - contact.position).dot(contact.normal) > 0; }))
            above.push_back({t[0] - resting.centre, t[1] - resting.centre, t[2] - resting.centre});
    }
    SphericalMap map(grid.size());
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
        const Vec3& axis = grid.centres()[cell];
        const auto blocks = [&](const Triangle& t) {
            for (int k = 0; k < 3; ++k)
                if (vertexInside(t[k], axis, resting.core) || edgeInside(t[k], t[(k + 1) % 3], axis, resting.core))
                    return true;
            return axisPierces(t, axis);
        };
        map.set(cell, axis.dot(contact.normal) > 0 && std::ranges::none_of(above, blocks));
    }
    return map;
}

}  // namespace burin::test
