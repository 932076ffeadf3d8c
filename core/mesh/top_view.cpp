#include "core/mesh/top_view.h"

namespace burin {

std::vector<std::uint32_t> trianglesSeenFromAbove(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles,
                                                  const Context& context) {
    constexpr int kSide = 160;
    const Box2 box = xy(mesh.bounds());
    const Vec2 scale = kSide * box.sizes().cwiseMax(1e-12).cwiseInverse();
    std::vector<std::pair<double, std::uint32_t>> highest(std::size_t{kSide} * kSide, {-kInfinity, 0});
    for (const std::uint32_t triangle : triangles) {
        context.checkpoint();
        const std::array<Vec3, 3> corners = mesh.corners(triangle);
        const auto inGrid = [&](int i) -> Vec2 {
            return (xy(corners[i]) - box.min()).cwiseProduct(scale).array() - 0.5;
        };
        const Vec2 a = inGrid(0), b = inGrid(1), c = inGrid(2);
        const double area = cross(b - a, c - a);
        if (std::abs(area) < 1e-9) continue;
        const Box2 span = Box2(a).extend(b).extend(c);
        for (int y = int(std::ceil(span.min().y())); y <= span.max().y(); ++y) {
            for (int x = int(std::ceil(span.min().x())); x <= span.max().x(); ++x) {
                const Vec2 p(x, y);
                const Vec3 weights = Vec3(cross(b - p, c - p), cross(c - p, a - p), cross(a - p, b - p)) / area;
                const double z = weights.dot(Vec3(corners[0].z(), corners[1].z(), corners[2].z()));
                if (weights.minCoeff() >= 0 && z > highest[y * kSide + x].first) highest[y * kSide + x] = {z, triangle};
            }
        }
    }
    std::vector<std::uint32_t> seen;
    for (const auto& [z, triangle] : highest)
        if (z > -kInfinity) seen.push_back(triangle);
    return seen;
}

}  // namespace burin
