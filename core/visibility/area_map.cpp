#include "core/visibility/area_map.h"

#include <algorithm>

#include "core/base/checked_sort.h"
#include "core/base/parallel.h"

namespace burin {
namespace {

/// Sorts triangles by the way they face, then along a curve that fills the box.
std::uint64_t placeOnCurve(const std::array<Vec3, 3>& corners, const Box3& box) {
    const Vec3 normal = doubleAreaOf(corners);
    Eigen::Index axis = 0;
    normal.cwiseAbs().maxCoeff(&axis);
    std::uint64_t place = 2 * axis + (normal[axis] < 0 ? 1 : 0);
    const Vec3 steps = ((corners[0] + corners[1] + corners[2]) / 3 - box.min()) * (1023 / box.sizes().maxCoeff());
    for (int bit = 9; bit >= 0; --bit)
        for (int i = 0; i < 3; ++i) place = 2 * place + (int(steps[i]) >> bit & 1);
    return place;
}

/// The index with its binary digits mirrored at the point: 0, 1/2, 1/4, 3/4, …
double mirroredDigits(std::size_t index) {
    double value = 0;
    for (int digit = 1; index != 0; index /= 2, ++digit) value += std::ldexp(double(index % 2), -digit);
    return value;
}

}  // namespace

AreaSampler::AreaSampler(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles, const Context& context)
    : mesh_(&mesh) {
    const Box3 box = mesh.bounds();
    std::vector<std::pair<std::uint64_t, std::uint32_t>> ordered;
    for (std::size_t i = 0; i < (triangles.empty() ? mesh.triangles.size() : triangles.size()); ++i) {
        context.checkpoint();
        const std::uint32_t triangle = triangles.empty() ? std::uint32_t(i) : triangles[i];
        if (doubleAreaOf(mesh.corners(triangle)).norm() > 1e-12)
            ordered.emplace_back(placeOnCurve(mesh.corners(triangle), box), triangle);
    }
    checkedSort(ordered, context);
    for (const auto& [place, triangle] : ordered) {
        context.checkpoint();
        triangles_.push_back(triangle);
        ends_.push_back(area() + doubleAreaOf(mesh.corners(triangle)).norm() / 2);
    }
}

SurfacePoint AreaSampler::operator[](std::size_t index) const {
    // The shifts keep points off the edges of parts that halve evenly.
    const double before = std::fmod(mirroredDigits(index) + std::numbers::inv_pi, 1) * area();
    const double across = std::fmod(double(index) * std::numbers::phi + std::numbers::sqrt2, 1);
    const std::size_t i =
        std::min<std::size_t>(std::ranges::upper_bound(ends_, before) - ends_.begin(), ends_.size() - 1);
    const double begin = i > 0 ? ends_[i - 1] : 0;
    const double out = std::sqrt((before - begin) / (ends_[i] - begin));
    const auto [a, b, c] = mesh_->corners(triangles_[i]);
    return {a + out * (b - a + across * (c - b)), doubleAreaOf({a, b, c}).normalized(), triangles_[i]};
}

std::vector<SurfacePoint> AreaSampler::points(std::size_t begin, std::size_t end) const {
    std::vector<SurfacePoint> found;
    for (std::size_t i = begin; i < end && area() > 0; ++i) found.push_back((*this)[i]);
    return found;
}

BitSet AreaMap::common() const {
    BitSet all(directions.size());
    for (std::size_t i = 0; i < directions.size(); ++i)
        all.set(i, reached[i] > 0 && reached[i] + tooTight == points.size());
    return all;
}

void refine(AreaMap& map, const Obstacles& obstacles, const AreaSampler& sampler, const ReachSettings& settings,
            std::size_t count, const Context& context) {
    const std::vector<SurfacePoint> points = sampler.points(map.points.size(), count);
    std::vector<std::optional<BitSet>> cones(points.size());
    parallelFor(points.size(), context, [&](std::size_t i) {
        const RestingTool resting = restingToolAt(obstacles, points[i], settings);
        if (!resting.gouged) cones[i] = freeDirections(obstacles, resting, map.directions, true);
    });
    map.points.insert(map.points.end(), points.begin(), points.end());
    for (std::optional<BitSet>& cone : cones) {
        map.tooTight += cone ? 0 : 1;
        map.cones.push_back(cone ? std::move(*cone) : BitSet(map.directions.size()));
        for (const std::uint32_t direction : map.cones.back().members()) ++map.reached[direction];
    }
}

std::vector<int> firstToReach(const Obstacles& obstacles, std::span<const SurfacePoint> points,
                              std::span<const Vec3> directions, const ReachSettings& settings, const Context& context) {
    std::vector<int> firsts(points.size(), kTooTight);
    parallelRuns(points.size(), 64, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const RestingTool resting = restingToolAt(obstacles, points[i], settings);
            if (resting.gouged) continue;
            const std::vector<std::uint32_t> free = freeDirections(obstacles, resting, directions, true).members();
            firsts[i] = free.empty() ? kUnreached : int(free[0]);
        }
    });
    return firsts;
}

}  // namespace burin
