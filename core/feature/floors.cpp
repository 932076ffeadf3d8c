#include "core/feature/floors.h"

#include <algorithm>

#include "core/section/height_field.h"

namespace burin {

std::vector<FloorLevel> floorLevels(const Surface& surface, const FloorParameters& parameters) {
    constexpr double kSteepestFloor = 0.002;  // Keeps out triangles that are level only by being small.
    const Eigen::Matrix3d toPlane = axesAround(parameters.direction).transpose();
    std::vector<FloorLevel> patches;
    for (std::size_t t = 0; t < surface.mesh().triangles.size(); ++t) {
        const std::array<Vec3, 3> corners = surface.mesh().corners(t);
        const Vec3 a = toPlane * corners[0], b = toPlane * corners[1], c = toPlane * corners[2];
        const auto [low, high] = std::minmax({a.z(), b.z(), c.z()});
        if (high - low > parameters.tolerance || surface.topology().status(FaceHandle(int(t))).deleted()) continue;
        const Vec3 normal = doubleAreaOf({a, b, c});
        if (xy(normal).norm() < kSteepestFloor * normal.z())
            patches.push_back({high, normal.z() / 2, Box2(xy(a)).extend(xy(b)).extend(xy(c))});
    }
    std::ranges::stable_sort(patches, std::greater(), &FloorLevel::z);

    std::vector<FloorLevel> levels;
    for (const FloorLevel& patch : patches) {
        if (levels.empty() || levels.back().z - patch.z > parameters.tolerance) levels.push_back({.z = patch.z});
        levels.back().area += patch.area;
        levels.back().bounds.extend(patch.bounds);
    }
    std::erase_if(levels, [&](const FloorLevel& level) { return level.area < parameters.leastArea; });
    return levels;
}

}  // namespace burin
