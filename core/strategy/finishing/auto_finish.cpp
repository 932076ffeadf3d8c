#include "core/strategy/finishing/auto_finish.h"

#include "core/base/parallel.h"
#include "core/strategy/finishing/creases.h"
#include "core/strategy/finishing/parallel.h"
#include "core/strategy/finishing/waterline.h"
#include "core/strategy/scallop/scallop.h"
#include "core/toolpath/pass.h"
#include "core/toolpath/steps.h"

namespace burin {
namespace {

/// Passes in planes square to `across` lie further apart on a face that leans out of those planes. This is the share of
/// the stepover that makes up for it on nine tenths of the area.
double narrowing(const TouchPoints& points, const Vec3& across) {
    constexpr int kBins = 100;
    std::array<double, kBins + 1> areas{};
    double total = 0;
    for (const TouchPoint& point : points) {
        areas[std::lround(kBins * std::sqrt(std::max(0.0, 1 - square(point.normal.dot(across)))))] += point.area;
        total += point.area;
    }
    if (total == 0) return 1;
    int bin = 0;
    for (double sum = areas[0]; bin < kBins && sum < total / 10;) sum += areas[++bin];
    return double(bin) / kBins;
}

/// Who is to finish which points: waterline passes the steep ones, and parallel passes the rest.
struct Shares {
    TouchPoints steep, shallow;
    double narrow = 1;  ///< The `narrowing` of the parallel passes.
};

/// The parallel passes also get those steep points that they run by anyway, and finish as well as their own.
Shares sharedOut(const TouchPoints& points, const Vec3& across, double spacing, double steepRise,
                 const Context& context) {
    const auto isSteep = [&](const TouchPoint& point) { return point.normal.z() < steepRise; };
    Shares shares;
    shares.shallow.reserve(points.size());
    shares.steep.reserve(std::ranges::count_if(points, isSteep));
    for (const TouchPoint& point : points) {
        context.checkpoint();
        if (!isSteep(point)) shares.shallow.push_back(point);
    }
    shares.narrow = narrowing(shares.shallow, across);
    const PointIndex index(tipsOf(shares.shallow, context), 1.5 * spacing, context);
    for (const TouchPoint& point : points) {
        context.checkpoint();
        if (!isSteep(point)) continue;
        const bool given = 1 - square(point.normal.dot(across)) >= square(shares.narrow) && index.anyNear(point.tip);
        TouchPoints& share = given ? shares.shallow : shares.steep;
        share.push_back(point);
    }
    return shares;
}

/// Without its warnings: it sees only the neighbourhood of what can be touched.
void append(StrategyResult& whole, const StrategyResult& part) { appendPath(whole.path, part.path); }

/// Along a steep corner the whole side of a small ball would cut, so those are crossed level by level.
Shares sharedByCorners(const Machining& machining, const TouchPoints& points, double largerBall, double steepAngle,
                       const Context& context) {
    Machining larger = machining;
    larger.tool = {.diameter = largerBall};
    std::vector<Vec3> steep;
    for (const Pass& crease : creasePasses(larger, 15, context)) {
        const Pass along = subdivided(crease, largerBall / 8);
        for (std::size_t i = 1; i < along.size(); ++i)
            if (const Vec3 way = along[i] - along[i - 1];
                std::abs(way.z()) > std::sin(radians(steepAngle)) * way.norm())
                steep.push_back(along[i]);
    }
    const PointIndex index(steep, largerBall / 2, context);
    Shares shares;
    for (const TouchPoint& point : points) {
        const Vec3 largerTip = point.tip + (point.normal - Vec3::UnitZ()) * (largerBall - machining.tool.diameter) / 2;
        const bool upright = point.normal.z() < 0.05;  // A crease between two such faces has no length in plan.
        TouchPoints& share = upright || index.anyNear(largerTip) ? shares.steep : shares.shallow;
        share.push_back(point);
    }
    return shares;
}

StrategyResult finishAll(const Machining& machining, const TriangleMesh& part, const AutoFinishSettings& settings,
                         const Context& context) {
    const FinishSettings wanted = settings.finishSettings();
    const FinishDemand all(machining, part, wanted, context.stage(0, 0.15));
    const Vec3 across(-std::sin(radians(settings.angle)), std::cos(radians(settings.angle)), 0);
    const bool corners = settings.alongCorners && settings.largerBall > 0;
    Shares shares = corners
                        ? sharedByCorners(machining, all.points, settings.largerBall, settings.steepAngle,
                                          context.stage(0.15, 0.15))
                        : sharedOut(all.points, across, all.spacing, std::cos(radians(settings.steepAngle)), context);
    shares.steep.insert(shares.steep.end(), all.underOverhangs.begin(), all.underOverhangs.end());

    UnlinkedPasses walls, rows;
    const auto findWalls = [&] {
        if (shares.steep.empty()) return;
        const PassDemand demand(machining, shares.steep, all.spacing, context);
        const double stepdown = settings.stepover * std::max(0.2, narrowing(shares.steep, Vec3::UnitZ()));
        const WaterlineSettings waterline{.stepdown = stepdown,
                                          .floors = settings.floors,
                                          .bothWays = settings.bothWays,
                                          .wanted = demand.passes(Vec3::UnitZ(), stepdown)};
        walls = findWaterline(machining, waterline, context.stage(0.15, 0.65));
    };
    const auto findRows = [&] {
        if (shares.shallow.empty() || corners) return;
        const PassDemand demand(machining, shares.shallow, all.spacing, context);
        const double stepover = settings.stepover * shares.narrow;
        rows = findParallel(machining, {stepover, settings.angle, settings.bothWays, demand.passes(across, stepover)},
                            context.stage(0.15, 0.5));
    };
    // Linking cuts the stock and so takes one worker. The others meanwhile find the passes that come next.
    sideBySide(findWalls, findRows);
    StrategyResult planned;
    std::vector<Pass> creases;
    sideBySide(
        [&] {
            if (walls) append(planned, walls(context.stage(0.65, 0.7)));
            if (rows) append(planned, rows(context.stage(0.7, 0.75)));
            if (!corners) return;
            FinishLinker linker(machining, settings.stepover);
            cutScallopPasses(machining, shares.shallow, all.spacing, {wanted}, linker, context.stage(0.7, 0.75));
            append(planned, {linker.builder().finish()});
        },
        [&] { creases = all.creases(context.stage(0.7, 0.9)); });
    FinishLinker pencil(machining, machining.tool.diameter / 6);
    pencil.cutNearestFirst(std::move(creases), context.stage(0.9, 0.92));
    append(planned, {pencil.builder().finish()});

    FinishLinker linker(machining, settings.stepover);
    all.touchUp(planned.path, linker, context.stage(0.92, 1));
    append(planned, {linker.builder().finish()});
    planned.warnings = all.warnings();
    return planned;
}

}  // namespace

StrategyResult planAutoFinish(const Machining& machining, const TriangleMesh& part, const AutoFinishSettings& settings,
                              const Context& context) {
    return finishAll(withDeepestCut(machining), part, settings, context);
}

}  // namespace burin
