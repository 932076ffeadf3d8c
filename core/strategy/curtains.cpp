#include "core/strategy/curtains.h"

#include <map>

namespace burin {

std::vector<TouchPoint> curtainPoints(const Machining& machining, std::span<const TouchPoint> points, double spacing,
                                      const Context& context) {
    const Tool& tool = machining.tool;
    const double pitch = std::min(tool.diameter, tool.fluteLength > 0 ? tool.fluteLength : kInfinity) / 3;
    const double radius =
        std::max(tool.diameter / 4, tool.diameter / 2 - machining.tolerance - StockField::kChordDeviation);
    const Profile flank{.radius = radius, .flat = radius, .base = 2 * pitch};

    std::map<std::pair<long, long>, Vec3> lowest;
    for (const TouchPoint& point : points) {
        context.checkpoint();
        if (!machining.stock->touches(flank, point.tip)) continue;
        Vec3& kept =
            lowest
                .try_emplace({std::lround(2 * point.tip.x() / spacing), std::lround(2 * point.tip.y() / spacing)},
                             point.tip)
                .first->second;
        if (point.tip.z() < kept.z()) kept = point.tip;
    }
    Probe beside = machining.probe().grown(spacing);
    std::vector<TouchPoint> found;
    for (const auto& [cell, tip] : lowest) {
        context.checkpoint();
        // All on the same few levels, so that they join into passes.
        for (double level = std::floor(tip.z() / pitch) + 1;; ++level) {
            const Vec3 above = withZ(xy(tip), level * pitch);
            if (!machining.stock->touches(flank, above - Vec3(0, 0, pitch)) || !beside.hits(above)) break;
            found.push_back({above, Vec3::UnitX(), 0, false});
        }
    }
    return found;
}

}  // namespace burin
