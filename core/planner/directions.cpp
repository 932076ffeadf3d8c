#include "core/planner/directions.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/document/job_machine.h"
#include "core/document/setups.h"
#include "core/pipeline/fixtures.h"
#include "core/strategy/strategy.h"
#include "core/visibility/map_text.h"
#include "core/visibility/setup_plan.h"

namespace burin {
namespace {

constexpr double kClearlyBetter = 0.08;
constexpr double kCostOfHeight = 0.25;

// The share of the surface that is worth turning the table for, and clamping the part anew.
constexpr double kWorthIndexing = 0.005;
constexpr double kWorthClamping = 0.03;
constexpr int kUsualIndexings = 12;

bool tableReaches(const Job& job, const Vec3& direction) {
    try {
        tableAnglesFor(job, direction);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace

Vec3 bestUp(const Job& job, const Workpiece& workpiece, const Context& context) {
    const TriangleMesh& mesh = workpiece.surface->mesh();
    Vec3 best = job.setup.vector("up");
    // The side of an open surface that is meant to be cut is not known.
    if (!workpiece.surface->report().closed) return best;
    const Obstacles obstacles(mesh, {}, context);
    const Box3& bounds = workpiece.surface->bounds();
    const Vec3 sizes = bounds.sizes();
    // The faces of the bounding box are the stock's own, and need no cutting.
    std::vector<SurfacePoint> points = AreaSampler(mesh, {}, context).points(0, 4096);
    std::erase_if(points, [&](const SurfacePoint& point) {
        return (point.position - bounds.min()).cwiseMin(bounds.max() - point.position).minCoeff() < 1e-3;
    });
    const auto meritOf = [&](const Vec3& up) {
        const Vec3 direction = (workpiece.placement.linear() * up).normalized();
        const std::vector<int> firsts = firstToReach(obstacles, points, {&direction, 1}, {}, context.stage(0, 0));
        return double(std::ranges::count(firsts, 0)) / double(points.size() + 1) -
               kCostOfHeight * direction.cwiseAbs().dot(sizes) / sizes.maxCoeff();
    };
    double bar = meritOf(best) + kClearlyBetter;
    for (int i = 0; i < 6; ++i) {
        const Vec3 up = Vec3::Unit(2 - i / 2) * (i % 2 == 0 ? 1 : -1) + Vec3::Zero();
        if (const double merit = meritOf(up); merit > bar + 1e-3) {
            bar = merit;
            best = up;
        }
    }
    return best;
}

std::vector<Vec3> furtherDirections(const Job& job, const Workpiece& workpiece, const Tool& tool,
                                    const Context& context) {
    const bool table = machineOf(job) != Machine::ThreeAxis;
    const auto most = std::size_t(job.plan.numberOr("setups", table ? kUsualIndexings : 1));
    if (most <= 1) return {};
    SetupSearch search{.reach = {tool, job.output.number("tolerance"), Machining().holderClearance},
                       .points = 2048,
                       .leastGain = table ? kWorthIndexing : kWorthClamping,
                       .mostSetups = most,
                       .upright = true};
    const SphericalMap forbidden = mapOfText(storedGrid(), job.plan.text("forbidden"));
    // A part that is clamped anew must lie square in the vice, and is then free of the earlier clamps.
    search.allows = [&](const Vec3& direction) {
        if (forbidden[storedGrid().cellAt(direction)]) return false;
        return table ? tableReaches(job, direction) : direction.cwiseAbs().maxCoeff() > 1 - 1e-9;
    };
    const Obstacles obstacles(workpiece.surface->mesh(),
                              table ? fixturesOf(job, workpiece, nullptr, context) : TriangleMesh(), context);
    std::vector<Vec3> directions = planSetups(*workpiece.surface, obstacles, search, context).directions;
    std::erase(directions, Vec3(Vec3::UnitZ()));
    return directions;
}

}  // namespace burin
