#include "core/pipeline/shading.h"

#include "core/base/parallel.h"
#include "core/document/setups.h"
#include "core/pipeline/operation_sequence.h"
#include "core/visibility/cone.h"

namespace burin {

std::span<const double> bandBordersOf(ShadeBy measure) {
    static constexpr std::array kDrafts{-0.05, 0.5, 1.0, 3.0, 10.0}, kRadii{0.5, 1.5, 3.0, 5.0, 10.0},
        kRidges{0.005, 0.015, 0.03, 0.1, 0.5};
    return measure == ShadeBy::Draft ? kDrafts : measure == ShadeBy::Radius ? kRadii : kRidges;
}

Shading::Shading(ShadeBy measure, const Surface& part, const Context& context) : measure_(measure) {
    ensure(measure != ShadeBy::Left, "what is left takes a computed job");
    if (measure == ShadeBy::Radius) obstacles_.emplace(part.mesh(), TriangleMesh(), context);
}

Shading::Shading(const Job& job, const JobResult& result, const Context& context) : measure_(ShadeBy::Left) {
    const std::vector<Stage> stages = stagesOf(job);
    // The last operations are asked first, since they usually decide.
    for (std::size_t i = result.operations.size(); i-- > 0;) {
        context.checkpoint();
        if (!result.operations[i].toolpath) continue;
        if (operationKind(job.operations[i].kind).wholeProgram || result.operations[i].toolpath->turns())
            throw InputError("shading knows only Burin's own operations with a fixed axis; use the simulation");
        for (const ToolRun& run : toolRunsOf(job.operations[i], *result.operations[i].toolpath))
            swept_.add(*run.path, assemblyOf(toolNumbered(job, run.tool))[0], bandBordersOf(measure_)[0],
                       stageWith(stages, i).toPart.transpose());
    }
}

int Shading::bandAt(const SurfacePoint& point) const {
    const std::span<const double> borders = bandBordersOf(measure_);
    const auto bandOf = [&](double figure) { return int(std::ranges::upper_bound(borders, figure) - borders.begin()); };
    if (measure_ == ShadeBy::Draft) return bandOf(degrees(std::asin(std::clamp(point.normal.z(), -1.0, 1.0))) + 0.01);
    if (obstacles_)
        return bandOf(restingToolAt(*obstacles_, point, {Tool{.diameter = 2.1 * borders.back()}, 0.03}).radius + 0.03);

    // A ridge lies somewhere near the place, if not on it.
    constexpr int kAround = 5;
    constexpr double kNear = 0.16;
    std::size_t band = 0;
    for (int k = 0; k < kAround; ++k) {
        const Vec3 at = point.position + kNear * (Eigen::AngleAxisd(2 * kPi * k / kAround, point.normal) *
                                                  point.normal.unitOrthogonal());
        while (band < borders.size() && !swept_.holds(at + point.normal * (borders[band] - borders[0]), point.normal))
            ++band;
    }
    return int(band);
}

std::vector<int> Shading::bandsAt(std::span<const SurfacePoint> points, const Context& context) const {
    std::vector<int> bands(points.size());
    parallelRuns(points.size(), 64, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) bands[i] = bandAt(points[i]);
    });
    return bands;
}

}  // namespace burin
