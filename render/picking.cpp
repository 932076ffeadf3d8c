#include "render/picking.h"

namespace burin::render {

std::optional<FaceHit> pickFace(const TriangleMesh& mesh, const Ray& ray, const std::optional<SectionPlane>& section) {
    const Vec3 u = ray.direction.unitOrthogonal(), v = ray.direction.cross(u);
    std::vector<Vec2> across;
    across.reserve(mesh.vertices.size());
    for (const Vec3& p : mesh.vertices) across.emplace_back((p - ray.origin).dot(u), (p - ray.origin).dot(v));

    std::optional<FaceHit> best;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto& t = mesh.triangles[i];
        const Vec3 weights(cross(across[t[1]], across[t[2]]), cross(across[t[2]], across[t[0]]),
                           cross(across[t[0]], across[t[1]]));
        if ((weights.minCoeff() < 0 && weights.maxCoeff() > 0) || weights.sum() == 0) continue;
        const auto [a, b, c] = mesh.corners(i);
        const Vec3 point = (a * weights[0] + b * weights[1] + c * weights[2]) / weights.sum();
        if (section && section->hides(point)) continue;
        if (best && (point - best->point).dot(ray.direction) >= 0) continue;
        const Vec3 normal = (b - a).cross(c - a).normalized();
        best = FaceHit{i, point, normal.dot(ray.direction) > 0 ? Vec3(-normal) : normal};
    }
    return best;
}

std::optional<std::size_t> pickPoint(std::span<const Vec3> points, const Aim& aim) {
    std::optional<std::size_t> best;
    double nearest = aim.radius;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double distance = (points[i] - aim.ray.origin).cross(aim.ray.direction).norm();
        if (distance >= nearest || !aim.sees(points[i])) continue;
        nearest = distance;
        best = i;
    }
    return best;
}

}  // namespace burin::render
