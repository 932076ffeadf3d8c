#include "tests/support/test_meshes.h"

#include <cstdlib>

#include "core/base/number.h"

namespace burin::test {

TriangleMesh cuboid(const Vec3& low, const Vec3& high) {
    TriangleMesh mesh;
    for (int i = 0; i < 8; ++i) mesh.vertices.push_back(Box3(low, high).corner(Box3::CornerType(i)));
    mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                      {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
    return mesh;
}

TriangleMesh heightGrid(int cells, const std::function<double(int, int)>& height, std::mt19937& random) {
    TriangleMesh mesh;
    for (int y = 0; y <= cells; ++y)
        for (int x = 0; x <= cells; ++x) mesh.vertices.emplace_back(x, y, height(x, y));
    for (int i = 0; i < cells * cells; ++i) {
        const std::uint32_t a = i + i / cells, b = a + 1, d = b + cells, c = d + 1;
        const bool rising = random() % 2 == 0;
        mesh.triangles.push_back({a, b, rising ? c : d});
        mesh.triangles.push_back({rising ? a : b, c, d});
    }
    return mesh;
}

TriangleMesh roughTorus(int segments, double noise, std::mt19937& random) {
    TriangleMesh mesh;
    const auto index = [&](int i, int j) { return std::uint32_t(i % segments * segments + j % segments); };
    for (int i = 0; i < segments; ++i) {
        for (int j = 0; j < segments; ++j) {
            const double around = 2 * kPi * i / segments, across = 2 * kPi * j / segments;
            const double tube = 4 + noise * std::uniform_real_distribution(-1.0, 1.0)(random);
            const double radius = 10 + tube * std::cos(across);
            mesh.vertices.emplace_back(radius * std::cos(around), radius * std::sin(around), tube * std::sin(across));
            mesh.triangles.push_back({index(i, j), index(i + 1, j), index(i + 1, j + 1)});
            mesh.triangles.push_back({index(i, j), index(i + 1, j + 1), index(i, j + 1)});
        }
    }
    return mesh;
}

TriangleMesh randomCubes(int cells, std::mt19937& random) {
    TriangleMesh mesh;
    for (int i = 0; i < cells * cells * cells; ++i) {
        const Vec3 low = Eigen::Vector3i(i % cells, i / cells % cells, i / cells / cells).cast<double>();
        if (i == 0 || random() % 2 == 0) mesh = together(std::move(mesh), cuboid(low, low + Vec3::Ones()));
    }
    return mesh;
}

TriangleMesh randomSoup(int triangles, std::mt19937& random) {
    TriangleMesh mesh;
    const auto pick = [&](int count) { return std::uint32_t(random() % count); };
    const int points = 4 + int(pick(12));
    for (int i = 0; i < points; ++i)
        for (double& coordinate : mesh.vertices.emplace_back()) coordinate = pick(5);
    for (int i = 0; i < triangles; ++i) mesh.triangles.push_back({pick(points), pick(points), pick(points)});
    return mesh;
}

TriangleMesh together(TriangleMesh mesh, const TriangleMesh& other) {
    for (std::size_t t = 0; t < other.triangles.size(); ++t) {
        const auto [a, b, c] = other.corners(t);
        mesh.add(a, b, c);
    }
    return mesh;
}

TriangleMesh insideOut(TriangleMesh mesh) {
    for (TriangleMesh::Triangle& triangle : mesh.triangles) std::swap(triangle[0], triangle[1]);
    return mesh;
}

int campaignSize(int usual) {
    const char* factor = std::getenv("BURIN_CAMPAIGN");
    return int(usual * parseNumber(factor != nullptr ? factor : "").value_or(1));
}

}  // namespace burin::test
