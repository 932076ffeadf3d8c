#include "core/strategy/adaptive/adaptive.h"

#include <ranges>
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/strategy/adaptive/level_cutter.h"
#include "core/strategy/level_contours.h"
#include "core/strategy/roughing/clearing_area.h"

namespace burin {
namespace {

/// A deep level, and then the step-ups above it, rising.
using LevelBand = std::vector<AdaptiveLevel>;

/// Each deep level is the lowest floor that the stepdown reaches, unless that wastes much of it.
std::vector<LevelBand> bandsFor(const Machining& machining, const ClearingSettings& settings, double top) {
    const double lift = machining.part != nullptr ? floorLift(machining.pathTolerance()) : 0,
                 bottom = machining.bottom + lift;
    checkedCount((top - bottom) / std::min(settings.stepdown, settings.stepUp), "levels", "the stepdown");
    std::vector<double> floors;
    for (const double floor : settings.floors)
        if (const double z = floor + machining.allowance + lift;
            z > bottom + 0.01 && z < top - machining.pathTolerance())
            floors.push_back(z);
    std::ranges::sort(floors);
    const auto countFrom = [&](double z) { return std::ceil((z - bottom) / settings.stepdown - 1e-9); };
    std::vector<LevelBand> bands;
    while (top > bottom + machining.pathTolerance()) {
        double deep = top - (top - bottom) / countFrom(top);
        if (const auto floor = std::ranges::lower_bound(floors, top - settings.stepdown - 1e-9);
            countFrom(top) > 1 && floor != floors.end() && countFrom(*floor) < countFrom(top))
            deep = *floor;
        LevelBand& band = bands.emplace_back(LevelBand{{deep, top, true}});
        std::vector<double> stops(std::ranges::upper_bound(floors, deep + 1e-6),
                                  std::ranges::lower_bound(floors, top - 1e-6));
        stops.push_back(top);
        for (double below = deep; const double stop : stops) {
            const int count = machining.part == nullptr ? 1 : int(std::ceil((stop - below) / settings.stepUp - 1e-9));
            for (int i = 1; i <= count; ++i)
                if (i < count || stop != top)
                    band.push_back({std::lerp(below, stop, double(i) / count), top, i == count});
            below = stop;
        }
        top = deep;
    }
    return bands;
}

/// Stock that earlier bands have left, as high as the shank or the holder.
std::optional<HeightTree> stockAtHolder(const Machining& machining, double level, const Context& context) {
    const Assembly bodies = assemblyOf(machining.tool);
    if (bodies.size() < 2) return std::nullopt;
    const TriangleMesh roof = machining.stock->roofAbove(level + bodies[1].base - machining.tolerance);
    return roof.triangles.empty() ? std::nullopt : std::optional(HeightTree(roof, context));
}

std::vector<Region> areasOf(const Machining& machining, const Region& limit, const LevelBand& band,
                            const Context& context) {
    constexpr double kTightestHole = 0.03;
    const std::optional<HeightTree> standing = stockAtHolder(machining, band[0].z, context);
    Machining held = machining;
    held.standing = standing ? &*standing : nullptr;
    std::optional<Probe> probe = held.obstacles();
    if (standing && machining.part == nullptr) {
        const Assembly bodies = planningAssembly(machining.tool, 0, machining.tolerance),
                       above(bodies.begin() + 1, bodies.end());
        probe = probe ? probe->avoiding(*standing, above) : Probe(*standing, above);
    }
    if (!probe) return {band.size(), limit};
    std::vector<double> levels;
    for (const AdaptiveLevel& level : band | std::views::reverse) levels.push_back(level.z);
    const std::vector<std::vector<Pass>> contours = levelContours(*probe, levels, machining.pathTolerance(), context,
                                                                  nullptr, kTightestHole * machining.tool.diameter);
    std::vector<Region> areas(band.size());
    parallelFor(band.size(), context, [&](std::size_t i) {
        areas[i] = outsideContours(limit, contours[band.size() - 1 - i], machining.pathTolerance());
    });
    return areas;
}

}  // namespace

AdaptiveResult clearAdaptively(const Machining& machining, const ClearingSettings& settings, const Region& limit,
                               const Context& context) {
    const Profile cutter = assemblyOf(machining.tool)[0];
    if (cutter.hasFlank() || cutter.flat < cutter.radius / 2)
        throw InputError("adaptive clearing takes a flat or bull-nose cutter");
    if (settings.stepover > 1.5 * cutter.flat + 1e-9 || settings.stepover < cutter.radius / 25)
        throw InputError(
            "the stepover of adaptive clearing must be from 2% of the diameter to 75% of the cutter's flat end");
    if (!settings.climb) throw InputError("adaptive clearing always climbs");
    AdaptiveResult result;
    LevelCutter levelCutter(machining, settings);
    const std::vector<LevelBand> bands = bandsFor(machining, settings, machining.stock->stock().box.max().z());
    for (std::size_t i = 0; i < bands.size(); ++i) {
        const Context stage = context.stage(double(i) / double(bands.size()), double(i + 1) / double(bands.size()));
        const std::vector<Region> areas = areasOf(machining, limit, bands[i], stage.stage(0, 0.3));
        result.floorCut = {};
        for (std::size_t k = 0; k < areas.size(); ++k) {
            stage.report(0.3 + 0.7 * double(k) / double(areas.size()));
            const AdaptiveLevel& level = bands[i][k];
            result.planned.levels.push_back(level.z);
            for (std::vector<Region> parts = components(areas[k]); !parts.empty();) {
                const auto next = std::ranges::min_element(parts, {}, [&](const Region& part) {
                    return bounds(part).exteriorDistance(levelCutter.position());
                });
                const bool entered = levelCutter.cut(*next, level, context);
                if (entered && k == 0) std::ranges::copy(next->loops, std::back_inserter(result.floorCut.loops));
                const Vec2 middle = bounds(*next).center();
                if (!entered && std::ranges::none_of(result.refused, [&](const Vec3& known) {
                        return (xy(known) - middle).norm() < cutter.radius;
                    }))
                    result.refused.push_back(withZ(middle, level.top));
                parts.erase(next);
            }
        }
    }
    std::ranges::sort(result.planned.levels, std::greater());
    result.planned.path = levelCutter.finish();
    return result;
}

}  // namespace burin
