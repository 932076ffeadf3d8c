#include "core/visibility/own_area.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/contact/assembly.h"

namespace burin {
namespace {

constexpr double kPointsPerSquare = 2;
constexpr double kMostPoints = 400000;
constexpr int kOverlap = 1;  // In squares.

using Square = Eigen::Vector2i;
using Squares = Eigen::Array<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic>;

/// Loops through the middles of the sides between filled and empty squares. The outermost squares must be empty.
std::vector<Polyline2> outlinesOf(const Squares& filled, const Vec2& origin, double side) {
    const std::array<Square, 4> ahead{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    const auto isFilled = [&](const Square& at) { return filled(at.x(), at.y()) != 0; };
    Squares passed = Squares::Zero(filled.rows(), filled.cols());
    std::vector<Polyline2> loops;
    for (int y = 1; y < filled.cols(); ++y) {
        for (int x = 0; x < filled.rows(); ++x) {
            if (filled(x, y) == 0 || filled(x, y - 1) != 0 || passed(x, y) != 0) continue;
            Polyline2& loop = loops.emplace_back();
            Square at(x, y);
            for (int heading = 0; heading != 0 || passed(at.x(), at.y()) == 0;) {
                const Square& outward = ahead[(heading + 3) % 4];
                if (heading == 0) passed(at.x(), at.y()) = 1;
                loop.emplace_back(origin + (at.cast<double>() + (outward.cast<double>() + Vec2::Ones()) / 2) * side);
                if (!isFilled(at + ahead[heading])) {
                    heading = (heading + 1) % 4;
                    continue;
                }
                at += ahead[heading];
                if (!isFilled(at + outward)) continue;
                at += outward;
                heading = (heading + 3) % 4;
            }
        }
    }
    return loops;
}

/// Where the tip goes for a point that is this approach's own.
std::optional<Vec3> tipFor(const Obstacles& obstacles, const SurfacePoint& point, const ReachSettings& reach,
                           std::span<const Approach> earlier) {
    if (point.normal.z() < -0.01) return std::nullopt;
    const RestingTool resting = restingToolAt(obstacles, point, reach);
    if (!isClear(obstacles, resting, Vec3::UnitZ())) return std::nullopt;
    for (const Approach& approach : earlier) {
        const Obstacles& then = approach.obstacles ? *approach.obstacles : obstacles;
        const RestingTool other = !approach.obstacles && approach.reach.tool == reach.tool &&
                                          approach.reach.holderClearance == reach.holderClearance
                                      ? resting
                                      : restingToolAt(then, point, approach.reach);
        const bool asFar = !other.gouged || (resting.gouged && approach.reach.tool->diameter <= reach.tool->diameter);
        if (asFar && isClear(then, other, approach.direction)) return std::nullopt;
    }
    return resting.tip(Vec3::UnitZ());
}

}  // namespace

OwnArea ownArea(const TriangleMesh& mesh, const Obstacles& obstacles, const ReachSettings& reach,
                std::span<const Approach> earlier, const Context& context) {
    const AreaSampler sampler(mesh, {}, context);
    const double radius = reach.tool ? reach.tool->diameter / 2 : 0;
    const Box2 bounds = xy(mesh.bounds());
    const double side =
        std::max({std::min(radius / 2, bounds.sizes().maxCoeff() / 40), bounds.sizes().maxCoeff() / 2000,
                  std::sqrt(kPointsPerSquare * sampler.area() / kMostPoints), 1e-3});
    std::vector<std::optional<Vec3>> tips(std::size_t(kPointsPerSquare * sampler.area() / square(side)));
    parallelRuns(tips.size(), 256, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) tips[i] = tipFor(obstacles, sampler[i], reach, earlier);
    });

    const double margin = radius + reach.tolerance + (kOverlap + 2) * side;
    const Vec2 origin = bounds.min().array() - margin;
    const Square counts = ((bounds.sizes().array() + 2 * margin) / side).cast<int>() + 1;
    Squares filled = Squares::Zero(counts.x(), counts.y());
    OwnArea own;
    for (const std::optional<Vec3>& tip : tips) {
        if (!tip) continue;
        const Square at = ((xy(*tip) - origin) / side).cast<int>();
        filled.block<2 * kOverlap + 1, 2 * kOverlap + 1>(at.x() - kOverlap, at.y() - kOverlap).setOnes();
        own.bottom = std::min(own.bottom, tip->z() - 2 * side);
    }
    own.axis = makeRegion(outlinesOf(filled, origin, side));
    return own;
}

}  // namespace burin
