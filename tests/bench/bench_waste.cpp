// How much longer automatic finishing's feed moves are than its area over the stepover on a plane.
// Usage: bench_waste PART…
#include <fmt/format.h>

#include <algorithm>

#include "core/base/point_index.h"
#include "core/pipeline/compute.h"
#include "core/strategy/finishing/touch_points.h"
#include "core/toolpath/pass.h"
#include "core/visibility/area_map.h"

namespace burin {
namespace {

constexpr double kBallRadius = 3;
constexpr double kRoughingLeaves = 0.3;

double touchableArea(const Workpiece& workpiece, const Tool& ball) {
    const Machining machining{.part = workpiece.tree.get(), .tool = ball, .bottom = workpiece.tree->bounds().min().z()};
    double area = 0;
    for (const TouchPoint& point : touchPoints(machining, workpiece.surface->mesh(), 0.3))
        area += point.clear ? point.area : 0;
    return area;
}

/// Where the ball takes material off a part that has been roughed.
double machinedArea(const Workpiece& workpiece, const Program& program) {
    std::vector<Vec3> centres;
    for (const Block& block : program.blocks) {
        const int count = block.move.kind == MoveKind::Cut ? int(lengthOf(block.from, block.move) / 0.3) + 1 : 0;
        for (int i = 1; i <= count; ++i)
            centres.emplace_back(pointAlong(block.from, block.move, double(i) / count) + Vec3(0, 0, kBallRadius));
    }
    const PointIndex index(centres, kBallRadius + kRoughingLeaves);
    const AreaSampler sampler(workpiece.surface->mesh());
    const std::vector<SurfacePoint> points = sampler.points(0, 20000);
    const auto reached =
        std::ranges::count_if(points, [&](const SurfacePoint& point) { return index.anyNear(point.position); });
    return sampler.area() * double(reached) / double(points.size());
}

void measureWaste(const std::filesystem::path& part) {
    const Tool ball{.diameter = 2 * kBallRadius};
    Job job;
    job.part.set("file", part.string());
    const double stepover =
        stepoverFor(ball, addOperation(job, "auto", addTool(job, ball)).parameters.number("scallop"));
    const Workpiece workpiece = loadWorkpiece(job);
    const JobResult result = computeJob(job, workpiece);
    const double swept = result.operations[0].cutLength * stepover;
    const double machined = machinedArea(workpiece, result.program);
    const double touchable = touchableArea(workpiece, ball);
    fmt::print("{:<14} {:7.0f} mm: {:.2f} times for the {:.0f} mm2 machined, {:.2f} for the {:.0f} touched\n",
               part.stem().string(), result.operations[0].cutLength, swept / machined, machined, swept / touchable,
               touchable);
}

}  // namespace
}  // namespace burin

int main(int count, char** arguments) {
    for (int i = 1; i < count; ++i) burin::measureWaste(arguments[i]);
    return count > 1 ? 0 : 2;
}
