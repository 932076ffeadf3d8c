#include "tests/support/solids.h"

#include <random>

#include "tests/support/test_meshes.h"

namespace burin::test {

void addBlock(TriangleMesh& mesh, const Box3& box) { mesh = together(std::move(mesh), cuboid(box.min(), box.max())); }

TriangleMesh heightField(const Box2& area, int cells, const std::function<double(const Vec2&)>& height) {
    TriangleMesh mesh;
    const auto side = std::uint32_t(cells + 1);
    for (std::uint32_t row = 0; row < side; ++row) {
        for (std::uint32_t column = 0; column < side; ++column) {
            const Vec2 at = area.min() + area.sizes().cwiseProduct(Vec2(column, row)) / cells;
            mesh.vertices.push_back(withZ(at, height(at)));
            if (row == 0 || column == 0) continue;
            const std::uint32_t last = row * side + column;
            mesh.triangles.push_back({last - side - 1, last - side, last});
            mesh.triangles.push_back({last - side - 1, last, last - 1});
        }
    }
    return mesh;
}

TriangleMesh landscape(unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    const double waveX = between(0.1, 0.5);
    const double waveY = between(0.1, 0.5);
    TriangleMesh mesh = heightField(Box2(Vec2(-20, -20), Vec2(20, 20)), 16, [&](const Vec2& p) {
        return 3 * std::sin(waveX * p.x()) * std::cos(waveY * p.y()) - 9;
    });
    for (const Vec3& size : {Vec3(7, 5, 11), Vec3(0.2, 9, 9), Vec3(4, 4, 8)}) {
        const double x = between(-18, 10);
        const Vec3 corner(x, between(-18, 10), -12);
        addBlock(mesh, Box3(corner, corner + size));
        if (size.x() == size.y()) addBlock(mesh, Box3(corner + Vec3(-2, -2, 8), corner + Vec3(6, 6, 9)));
    }
    return transformed(mesh, Transform(Eigen::AngleAxisd(seed % 3 == 0 ? 0 : between(0, kPi), Vec3::UnitZ())));
}

}  // namespace burin::test
