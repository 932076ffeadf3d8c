#include "core/mesh/plane_cut.h"

#include <optional>

namespace burin {

std::vector<std::pair<Vec3, Vec3>> planeCut(const TriangleMesh& mesh, const Vec3& normal, double offset) {
    std::vector<std::pair<Vec3, Vec3>> segments;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const std::array<Vec3, 3> corners = mesh.corners(i);
        std::optional<Vec3> first;
        for (std::size_t side = 0; side < 3; ++side) {
            const Vec3 &a = corners[side], &b = corners[(side + 1) % 3];
            if ((normal.dot(a) > offset) == (normal.dot(b) > offset)) continue;
            const Vec3 crossing = a + (b - a) * (offset - normal.dot(a)) / normal.dot(b - a);
            if (first) segments.emplace_back(*first, crossing);
            first = crossing;
        }
    }
    return segments;
}

Vec3 sectionNormal(const Vec3& axis, const Vec3& contact, const Vec3& way) {
    Vec3 normal = axis.cross(contact);
    if (normal.norm() < 0.05) normal = axis.cross(way);
    return normal.norm() < 1e-6 ? axis.unitOrthogonal() : normal.normalized();
}

}  // namespace burin
