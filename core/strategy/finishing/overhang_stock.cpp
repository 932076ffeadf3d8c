#include "core/strategy/finishing/overhang_stock.h"

#include <map>

#include "core/base/bisect.h"
#include "core/base/parallel.h"

namespace burin {
namespace {

/// The lowest tip in each square of side `spacing`, of those beside which stock stands higher than `height`.
std::vector<Vec3> tipsBesideStock(const Machining& machining, std::span<const TouchPoint> points, double spacing,
                                  double height, const Context& context) {
    const double radius = machining.tool.diameter / 2 + spacing;
    std::vector<std::uint8_t> beside(points.size());
    parallelRuns(points.size(), 1024, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            beside[i] =
                machining.stock->touches({.radius = radius, .flat = radius, .base = height}, points[i].tip) ? 1 : 0;
    });
    std::map<std::pair<long, long>, Vec3> lowest;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (beside[i] == 0) continue;
        context.checkpoint();
        const Vec3& tip = points[i].tip;
        Vec3& kept =
            lowest.try_emplace({std::lround(tip.x() / spacing), std::lround(tip.y() / spacing)}, tip).first->second;
        if (tip.z() < kept.z()) kept = tip;
    }
    std::vector<Vec3> tips;
    tips.reserve(lowest.size());
    for (const auto& [cell, tip] : lowest) tips.push_back(tip);
    return tips;
}

/// The last free place on the level way from `free` to `blocked`.
Vec3 againstThePart(Probe& probe, Vec3 free, Vec3 blocked) {
    for (int i = 0; i < 5; ++i) bisect(blocked, free, [&](const Vec3& tip) { return probe.hits(tip); });
    return free;
}

}  // namespace

std::vector<TouchPoint> overhangStockPoints(const Machining& machining, std::span<const TouchPoint> points,
                                            double spacing, const Context& context) {
    const Tool& tool = machining.tool;
    const double pitch = std::min(tool.diameter, tool.fluteLength > 0 ? tool.fluteLength : kInfinity) / 3;
    const double radius =
        std::max(tool.diameter / 4, tool.diameter / 2 - machining.tolerance - StockField::kChordDeviation);
    const Profile flank{.radius = radius, .flat = radius, .base = pitch};
    const std::vector<Vec3> tips = tipsBesideStock(machining, points, spacing, 2 * pitch, context);
    std::vector<std::vector<TouchPoint>> columns(tips.size());
    const Probe shrunk = machining.probe().grown(-machining.pathTolerance());
    parallelRuns(tips.size(), 64, context, [&](std::size_t begin, std::size_t end) {
        Probe probe = shrunk;
        Probe beside = shrunk.grown(spacing);
        for (std::size_t i = begin; i < end; ++i) {
            // All on the same few levels, so that they join into passes.
            const Vec3 first = withZ(xy(tips[i]), pitch * std::ceil(tips[i].z() / pitch + 0.2));
            for (const Vec3& way : {Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(-1, 0, 0), Vec3(0, -1, 0)}) {
                if (!columns[i].empty() || !probe.hits(first + way * (1.5 * spacing))) continue;
                for (Vec3 at = againstThePart(probe, first, first + way * (1.5 * spacing));
                     machining.stock->touches(flank, at) && beside.hits(at); at.z() += pitch)
                    columns[i].push_back({at, Vec3::UnitX(), 0, false});
            }
        }
    });
    std::vector<TouchPoint> found;
    for (const std::vector<TouchPoint>& column : columns) found.insert(found.end(), column.begin(), column.end());
    return found;
}

}  // namespace burin
