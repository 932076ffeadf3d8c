#include "render/cone_shape.h"

#include <algorithm>
#include <map>

#include "render/figures.h"

namespace burin::render {
namespace {

using Loop = std::vector<std::uint32_t>;

/// The borders of the free cells as loops of the grid's vertices, with the free side on the left.
std::vector<Loop> bordersOf(const SphereGrid& grid, const SphericalMap& map) {
    std::multimap<std::uint32_t, std::uint32_t> edges;
    for (const std::uint32_t cell : map.members())
        for (int k = 0; k < 3; ++k)
            if (!map[grid.neighbours(cell)[k]]) edges.emplace(grid.corners(cell)[k], grid.corners(cell)[(k + 1) % 3]);
    std::vector<Loop> loops;
    while (!edges.empty()) {
        Loop& loop = loops.emplace_back();
        for (auto edge = edges.begin(); edge != edges.end();) {
            loop.push_back(edge->first);
            const std::uint32_t next = edge->second;
            edges.erase(edge);
            edge = edges.find(next);
        }
    }
    return loops;
}

/// Each second round pushes outward, so that a loop does not shrink.
void smooth(const Loop& loop, std::vector<Vec3>& directions) {
    const std::size_t count = loop.size();
    std::vector<Vec3> moved(count);
    for (int round = 0; round < (count > 40 ? 16 : count > 12 ? 4 : 0); ++round) {
        for (std::size_t i = 0; i < count; ++i) {
            const Vec3 middle = (directions[loop[(i + 1) % count]] + directions[loop[(i + count - 1) % count]]) / 2;
            moved[i] = directions[loop[i]] + (round % 2 == 0 ? 0.55 : -0.3) * (middle - directions[loop[i]]);
        }
        for (std::size_t i = 0; i < count; ++i) directions[loop[i]] = moved[i].normalized();
    }
}

void addBothSides(Shape& shape, const std::array<Vec3, 3>& corners, const std::array<Vec3, 3>& normals) {
    for (const int k : {0, 1, 2, 5, 4, 3}) {
        shape.triangles.push_back(shape.addPoint(corners[k % 3]));
        shape.normals.emplace_back((k < 3 ? 1.0F : -1.0F) * normals[k % 3].cast<float>());
    }
}

}  // namespace

ConeShape coneShape(const SphereGrid& grid, const SphericalMap& map, const Vec3& apex, double length) {
    std::vector<Vec3> directions(grid.vertices().begin(), grid.vertices().end());
    Shape cap, walls, rim, ribs;
    for (const Loop& loop : bordersOf(grid, map)) {
        smooth(loop, directions);
        const auto along = [&](std::size_t i) { return directions[loop[i % loop.size()]]; };
        const auto outward = [&](std::size_t i) {
            return Vec3((along(i + 1) - along(i + loop.size() - 1)).cross(along(i)).normalized());
        };
        const std::size_t ribStep = std::max<std::size_t>(4, loop.size() / 16);
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec3 from = apex + length * along(i), to = apex + length * along(i + 1);
            addBothSides(walls, {apex, to, from}, {outward(i) + outward(i + 1), outward(i + 1), outward(i)});
            rim.addSegment(from, to);
            if (i % ribStep == 0 && i + ribStep / 2 < loop.size()) ribs.addSegment(apex, from);
        }
    }
    for (const std::uint32_t cell : map.members()) {
        const auto [a, b, c] = grid.corners(cell);
        addBothSides(cap, {apex + length * directions[a], apex + length * directions[b], apex + length * directions[c]},
                     {directions[a], directions[b], directions[c]});
    }
    return {share(std::move(cap)), share(std::move(walls)), share(std::move(rim)), share(std::move(ribs))};
}

Shape arrowFrom(const Vec3& direction, const Box3& box) {
    const double length = box.diagonal().norm() / 6;
    const Vec3 tail = box.center() + direction * (0.5 * box.sizes().cwiseProduct(direction).norm() + 1.15 * length);
    Shape shape = arrow(-direction, length);
    for (Eigen::Vector3f& point : shape.points) point += tail.cast<float>();
    return shape;
}

}  // namespace burin::render
