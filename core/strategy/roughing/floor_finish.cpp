#include "core/strategy/roughing/floor_finish.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/region/boolean.h"
#include "core/strategy/level_contours.h"
#include "core/strategy/roughing/area_cutter.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// Whether the cutter, on its way through the rings, would meet stock that stands above `height`.
bool meetsStockAbove(const Ring& ring, double height, const Profile& cutter, const StockField& stock) {
    const double radius =
        cutter.radius - std::min(2 * StockField::kChordDeviation + stock.cell() / 2, cutter.radius / 4);
    for (const Pass& loop : ring.loops)
        for (const Vec3& point : subdivided(loop, cutter.radius / 3))
            if (stock.touches({.radius = radius, .flat = radius}, withZ(xy(point), height))) return true;
    return std::ranges::any_of(ring.inner,
                               [&](const Ring& inner) { return meetsStockAbove(inner, height, cutter, stock); });
}

}  // namespace

StrategyResult planFloorFinish(const Machining& machining, std::span<const Floor> floors, double roughAllowance,
                               ClearingSettings settings, const Context& context) {
    const Profile cutter = assemblyOf(machining.tool)[0];
    const double tolerance = machining.pathTolerance();
    const double depth = roughAllowance - machining.allowance;
    if (cutter.flat == 0) throw InputError("floors are finished with a flat or bull-nose cutter");
    if (depth <= 0) throw InputError("the stock to leave must be less than that of the roughing");
    if (settings.stepover > 1.8 * cutter.flat + 1e-9)
        throw InputError("the stepover is more than 90% of the cutter's flat end");
    settings.stepdown = depth + cutter.corner + cutter.radius / 5;
    settings.rest = true;

    std::vector<double> roughLevels;
    std::vector<Box2> outlines;
    for (const Floor& floor : floors) {
        const double level = floor.z + machining.allowance;
        if (level < machining.bottom || level > machining.stock->stock().box.max().z() - tolerance) continue;
        roughLevels.push_back(floor.z + roughAllowance + floorLift(tolerance));
        outlines.emplace_back(floor.bounds.min().array() - cutter.radius, floor.bounds.max().array() + cutter.radius);
    }
    // The cutter grown by an allowance holds the cutter itself lowered by as much.
    Machining roughing = machining;
    roughing.allowance = roughAllowance;
    roughing.holderClearance += depth;
    const std::vector<std::vector<Pass>> contours =
        levelContours(roughing.probe(), roughLevels, tolerance, context.stage(0, 0.5));

    StrategyResult planned;
    AreaCutter areaCutter(machining, settings);
    const RingSpacing spacing{settings.stepover, std::min(0.98 * cutter.radius, cutter.flat), 0, tolerance};
    for (std::size_t i = 0; i < roughLevels.size(); ++i) {
        context.report(0.5 + 0.5 * double(i) / double(roughLevels.size()));
        Region limit{{rectangleLoop(outlines[i])}};
        if (machining.boundary) limit = intersect(limit, *machining.boundary, tolerance / 10);
        const double level = planned.levels.emplace_back(roughLevels[i] - depth);
        std::optional<Vec2> skipped;
        for (const auto& each : clearingAreas(outsideContours(limit, contours[i], tolerance), spacing, context)) {
            const bool cut = !meetsStockAbove(each->rings, level + settings.stepdown, cutter, *machining.stock) &&
                             areaCutter.cut(*each, level, level + settings.stepdown, context);
            // Roughing has named the holes that it could not enter.
            if (!cut && area(each->region) > square(cutter.radius)) skipped = bounds(each->region).center();
        }
        if (skipped)
            planned.warnings.push_back(
                fmt::format("The floor at Z{} is left out round X{} Y{}, where a tool of this size has not roughed it.",
                            formatNumber(level, 2), formatNumber(skipped->x(), 1), formatNumber(skipped->y(), 1)));
    }
    planned.path = areaCutter.finish();
    return planned;
}

}  // namespace burin
