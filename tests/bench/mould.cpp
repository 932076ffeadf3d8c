#include "tests/bench/mould.h"

#include "core/io/mesh/mesh_file.h"

namespace burin::bench {

double mouldHeight(const Vec2& p) {
    const auto mesa = [&](const Vec2& centre, double radius) {
        return 1 - std::tanh(((p - centre).norm() - radius) / 2);
    };
    return 3 * std::sin(p.x() / 9) * std::cos(p.y() / 7) + 0.5 * std::sin(p.x() / 2.3 + p.y() / 3.1) +
           5 * mesa({30, 35}, 14) - 5 * mesa({68, 62}, 17);
}

void writeSheet(const std::filesystem::path& path, double triangles, const std::function<double(const Vec2&)>& height) {
    const auto cells = std::uint32_t(std::ceil(std::sqrt(triangles / 2)));
    TriangleMesh mesh;
    for (std::uint32_t y = 0; y <= cells; ++y) {
        for (std::uint32_t x = 0; x <= cells; ++x) {
            const Vec2 at = Vec2(x, y) * (100.0 / cells);
            const std::uint32_t here = y * (cells + 1) + x, above = here + cells + 1;
            mesh.vertices.push_back(withZ(at, height(at)));
            if (x < cells && y < cells)
                mesh.triangles.insert(mesh.triangles.end(), {{here, here + 1, above + 1}, {here, above + 1, above}});
        }
    }
    writeStl(mesh, path);
}

void writeFlange(const std::filesystem::path& path, double triangles) {
    const std::vector<Vec2> outline{{4, -20}, {40, -20}, {40, -10}, {20, -10}, {20, -1}, {19, 0}, {6, 0}, {4, -2}};
    const auto sides = std::uint32_t(std::sqrt(triangles / 2)), steps = sides / std::uint32_t(outline.size());
    const std::uint32_t rings = steps * std::uint32_t(outline.size());
    TriangleMesh mesh;
    for (std::uint32_t ring = 0; ring < rings; ++ring) {
        const Vec2 &from = outline[ring / steps], &to = outline[(ring / steps + 1) % outline.size()];
        const Vec2 at = from + (to - from) * (ring % steps) / steps;
        for (std::uint32_t side = 0; side < sides; ++side) {
            const double angle = 2 * kPi * side / sides;
            mesh.vertices.emplace_back(at.x() * std::cos(angle), at.x() * std::sin(angle), at.y());
            const std::uint32_t next = (side + 1) % sides, here = ring * sides, above = (ring + 1) % rings * sides;
            mesh.triangles.push_back({here + side, here + next, above + next});
            mesh.triangles.push_back({here + side, above + next, above + side});
        }
    }
    writeStl(mesh, path);
}

}  // namespace burin::bench
