#include "render/picking.h"

#include <algorithm>

namespace burin::render {
namespace {

constexpr std::size_t kPickRun = 128;

std::vector<Box3> boxesOfRuns(const TriangleMesh& mesh) {
    std::vector<Box3> boxes((mesh.triangles.size() + kPickRun - 1) / kPickRun);
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
        for (const std::uint32_t vertex : mesh.triangles[i]) boxes[i / kPickRun].extend(mesh.vertices[vertex]);
    return boxes;
}

/// The first hit along a ray, among the triangles that it has been shown.
class FaceSearch {
public:
    FaceSearch(const Ray& ray, const std::optional<SectionPlane>& section)
        : ray_(ray), section_(section), u_(ray.direction.unitOrthogonal()), v_(ray.direction.cross(u_)) {}

    bool mayMeet(const Box3& box) const {
        const Vec3 half = box.sizes() * 0.5001;
        const Vec2 off = across(box.center()).cwiseAbs();
        return off.x() <= half.dot(u_.cwiseAbs()) + 1e-6 && off.y() <= half.dot(v_.cwiseAbs()) + 1e-6;
    }

    void tryTriangles(const TriangleMesh& mesh, std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const auto [a, b, c] = mesh.corners(i);
            const Vec2 p = across(a), q = across(b), r = across(c);
            const Vec3 weights(cross(q, r), cross(r, p), cross(p, q));
            if ((weights.minCoeff() < 0 && weights.maxCoeff() > 0) || weights.sum() == 0) continue;
            const Vec3 point = (a * weights[0] + b * weights[1] + c * weights[2]) / weights.sum();
            if (section_ && section_->hides(point)) continue;
            if (best_ && (point - best_->point).dot(ray_.direction) >= 0) continue;
            const Vec3 normal = doubleAreaOf({a, b, c}).normalized();
            best_ = FaceHit{i, point, normal.dot(ray_.direction) > 0 ? Vec3(-normal) : normal};
        }
    }

    const std::optional<FaceHit>& best() const { return best_; }

private:
    Vec2 across(const Vec3& point) const { return {(point - ray_.origin).dot(u_), (point - ray_.origin).dot(v_)}; }

    Ray ray_;
    std::optional<SectionPlane> section_;
    Vec3 u_, v_;
    std::optional<FaceHit> best_;
};

}  // namespace

std::optional<FaceHit> pickFace(const TriangleMesh& mesh, const Ray& ray, const std::optional<SectionPlane>& section) {
    FaceSearch search(ray, section);
    search.tryTriangles(mesh, 0, mesh.triangles.size());
    return search.best();
}

std::optional<FaceHit> FacePicker::pick(const Ray& ray, const std::optional<SectionPlane>& section) const {
    if (!mesh_) return std::nullopt;
    const std::size_t count = mesh_->triangles.size();
    if (!runs_) runs_.emplace(boxesOfRuns(*mesh_));
    FaceSearch search(ray, section);
    std::vector<std::size_t> met;
    runs_->passing([&](const Box3& box) { return search.mayMeet(box); },
                   [&](std::uint32_t run) { met.push_back(run); });
    std::ranges::sort(met);  // Of two triangles that are hit at one place, the earlier wins.
    for (const std::size_t run : met)
        search.tryTriangles(*mesh_, run * kPickRun, std::min(count, (run + 1) * kPickRun));
    return search.best();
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
