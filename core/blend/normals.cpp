#include "core/blend/normals.h"

#include <utility>

#include "core/base/parallel.h"

namespace burin {
namespace {

/// A border point's normal from the sphere through it that is tangent to the surface at its neighbour `side`. Unlike a
/// sphere through four points, this stays well defined as the surface becomes flat.
Vec3 mirroredNormal(const std::vector<Vec3>& points, const FourNeighbours& around, std::size_t vertex, int side,
                    const Vec3& inner) {
    const Vec3 inward = (points[around[side]] - points[vertex]).normalized();
    Vec3 normal = inner - 2 * inner.dot(inward) * inward;
    const std::uint32_t before = around[(side + 1) % 4], after = around[(side + 3) % 4];
    if (before == kNoNeighbour || after == kNoNeighbour) return normal;
    const Vec3 back = points[before] - points[vertex], ahead = points[after] - points[vertex];
    const Vec3 tangent = (ahead * back.squaredNorm() - back * ahead.squaredNorm()).normalized();
    normal -= normal.dot(tangent) * tangent;
    return normal.normalized();
}

/// A contact cannot lie where the ball has cut at a neighbouring point. That bounds the normal where passes are sparse.
Vec3 outsideNeighbours(const std::vector<Vec3>& points, const FourNeighbours& around, std::size_t vertex, double radius,
                       Vec3 normal) {
    constexpr double kPathError = 0.01;
    bool moved = radius > kPathError;
    for (int round = 0; round < 8 && std::exchange(moved, false); ++round) {
        for (const std::uint32_t other : around) {
            if (other == kNoNeighbour) continue;
            const Vec3 step = points[other] - points[vertex];
            if ((step + radius * normal).squaredNorm() >= square(radius - kPathError)) continue;
            const Vec3 along = step.normalized();
            const double least = std::max(-1.0, -step.norm() / (2 * radius));
            const Vec3 aside = normal - along * along.dot(normal);
            if (aside.squaredNorm() < 1e-12) continue;
            normal = along * least + aside.normalized() * std::sqrt(1 - square(least));
            moved = true;
        }
    }
    return normal;
}

}  // namespace

void estimateNormals(const std::vector<Vec3>& points, const std::vector<FourNeighbours>& neighbours,
                     double cutterRadius, std::vector<Vec3>& normals, const Context& context) {
    std::vector<std::uint8_t> triangles(points.size(), 0);
    parallelRuns(points.size(), 4096, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            Vec3 sum = Vec3::Zero();
            for (int side = 0; side < 4; ++side) {
                const std::uint32_t first = neighbours[i][side], second = neighbours[i][(side + 1) % 4];
                if (first == kNoNeighbour || second == kNoNeighbour) continue;
                const Vec3 a = points[first] - points[i], b = points[second] - points[i];
                const Vec3 normal = a.cross(b);
                if (normal.squaredNorm() <= square(0.02) * a.squaredNorm() * b.squaredNorm()) continue;
                sum += normal.normalized() / (a + b).squaredNorm();
                ++triangles[i];
            }
            if (sum.squaredNorm() > 0) normals[i] = sum.normalized();
        }
    });

    // Borders take their normals from the inside, and then corners from the borders.
    for (int round = 0; round < 2; ++round) {
        std::vector<std::size_t> settled;
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (int side = 0; side < 4 && triangles[i] < 3; ++side) {
                const std::uint32_t inner = neighbours[i][side];
                const bool faces = triangles[i] == 0 || neighbours[i][(side + 2) % 4] == kNoNeighbour;
                if (inner == kNoNeighbour || triangles[inner] < 3 || !faces) continue;
                const Vec3 normal = mirroredNormal(points, neighbours[i], i, side, normals[inner]);
                if (triangles[i] == 0 || normal.dot(normals[i]) > std::cos(radians(15))) normals[i] = normal;
                settled.push_back(i);
                break;
            }
        }
        for (const std::size_t i : settled) triangles[i] = 4;
    }
    parallelRuns(points.size(), 4096, context.stage(1, 1), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            normals[i] = outsideNeighbours(points, neighbours[i], i, cutterRadius, normals[i]);
    });
}

}  // namespace burin
