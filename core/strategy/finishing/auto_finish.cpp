#include "core/strategy/finishing/auto_finish.h"

#include <atomic>

#include "core/base/parallel.h"
#include "core/base/point_index.h"
#include "core/strategy/finishing/finish_linker.h"
#include "core/strategy/finishing/overhang_stock.h"
#include "core/strategy/finishing/parallel.h"
#include "core/strategy/finishing/pencil.h"
#include "core/strategy/finishing/solid_places.h"
#include "core/strategy/finishing/stock_faces.h"
#include "core/strategy/finishing/touch_points.h"
#include "core/strategy/finishing/waterline.h"
#include "core/strategy/height_grid.h"
#include "core/toolpath/pass.h"
#include "core/toolpath/steps.h"

namespace burin {
namespace {

constexpr double kMostTouchPoints = 4e6;
constexpr double kLevelAt45 = std::numbers::sqrt2 / 2;

using TouchPoints = std::vector<TouchPoint>;

bool isSteep(const TouchPoint& point) { return point.normal.z() < kLevelAt45; }

double sampleSpacing(const TriangleMesh& part, double stepover) {
    double area = 0;
    for (std::size_t i = 0; i < part.triangles.size(); ++i) area += doubleAreaOf(part.corners(i)).norm() / 2;
    return std::max(0.9 * stepover, std::sqrt(area / kMostTouchPoints));
}

std::vector<Vec3> tipsOf(const TouchPoints& points, const Context& context) {
    std::vector<Vec3> tips;
    tips.reserve(points.size());
    for (const TouchPoint& point : points) {
        context.checkpoint();
        tips.push_back(point.tip);
    }
    return tips;
}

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

/// Whether the point's patch is level, with no more than `thin` of stock on it.
bool isFinishedFloor(const TouchPoint& point, const StockField& stock, double thin) {
    if (point.normal.z() < 1 - 1e-7) return false;
    for (const Eigen::Vector2f& corner : {Eigen::Vector2f(0, 0), {1, 1}, {1, -1}, {-1, 1}, {-1, -1}})
        if (stock.heightAt(xy(point.tip + (point.sides * corner / 2).cast<double>())) > point.tip.z() + thin)
            return false;
    return stock.heightAt(xy(point.tip)) > -kInfinity;
}

/// Near misses stand in for touch points only where there are none of those.
TouchPoints withoutNeedlessMisses(TouchPoints points, double spacing, const Context& context) {
    std::vector<Vec3> clear;
    clear.reserve(points.size());
    for (const TouchPoint& point : points) {
        context.checkpoint();
        if (point.clear) clear.push_back(point.tip);
    }
    if (clear.size() == points.size()) return points;
    const PointIndex index(clear, spacing, context);
    std::erase_if(points, [&](const TouchPoint& point) {
        context.checkpoint();
        return !point.clear && index.anyNear(point.tip);
    });
    return points;
}

/// Who is to finish which points: waterline passes the steep ones, and parallel passes the rest.
struct Shares {
    TouchPoints steep, shallow;
    double narrow = 1;  ///< The `narrowing` of the parallel passes.
};

/// The parallel passes also get those steep points that they run by anyway, and finish as well as their own.
Shares sharedOut(const TouchPoints& points, const Vec3& across, double spacing, const Context& context) {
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

/// The places at which passes are wanted for some touch points, which must outlive this.
class Demand {
public:
    Demand(const Machining& machining, const TouchPoints& points, double spacing, const Context& context)
        : Demand(machining, points, tipsOf(points, context), spacing, context) {}

    /// Of passes that lie `step` apart along `across`, each point asks for the nearest and for those that cross its
    /// patch.
    Wanted passes(const Vec3& across, double step) const {
        const auto wanted = [this, across, step](const Vec3& at) {
            return index_.search(at, [&](std::uint32_t number) {
                const TouchPoint& point = points_[number];
                const double width = (across.cast<float>().transpose() * point.sides).cwiseAbs().sum();
                return std::abs((at - point.tip).dot(across)) <= 0.501 * std::max(width, step);
            });
        };
        return {wanted, spacing_, bridge_, &zone_};
    }

private:
    Demand(const Machining& machining, const TouchPoints& points, const std::vector<Vec3>& tips, double spacing,
           const Context& context)
        : points_(points),
          spacing_(spacing),
          bridge_(machining.tool.diameter / 2),
          index_(tips, spacing, context),
          zone_(tips, std::max(2 * spacing, HeightGrid::zoneMargin(machining.probe(), machining.bottom))) {}

    const TouchPoints& points_;
    double spacing_, bridge_;
    PointIndex index_;
    TipZone zone_;
};

/// Which touch points the path so far has finished.
class Coverage {
public:
    /// A point counts as finished when no more than `ridge` is left on it by a cutter rounded with `corner`.
    Coverage(const TouchPoints& points, double corner, double ridge, const Context& context)
        : points_(points),
          corner_(corner),
          ridge_(ridge),
          step_(std::sqrt(2 * corner * ridge)),
          index_(tipsOf(points, context), 1.2 * step_, context),
          finished_(points.size()) {}

    void add(const Toolpath& path, const Context& context) {
        parallelRuns(path.moves.size(), 32, context, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i)
                if (path.moves[i].kind != MoveKind::Rapid) add(path.from(i), path.moves[i].to);
        });
    }

    /// Touches that finish all the rest.
    std::vector<Pass> missing() {
        std::vector<Pass> touches;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (finished_[i] || !points_[i].clear) continue;
            touches.push_back({points_[i].tip});
            add(points_[i].tip, points_[i].tip);
        }
        return touches;
    }

private:
    void add(const Vec3& from, const Vec3& to) {
        const int count = int((to - from).norm() / step_) + 1;
        for (int i = 0; i < count; ++i) {
            index_.search(from + (to - from) * ((i + 0.5) / count), [&](std::uint32_t number) {
                const TouchPoint& point = points_[number];
                if (!finished_[number] &&
                    distanceToSegment<Vec3>(point.tip - point.normal * corner_, from, to) <= corner_ + ridge_)
                    finished_[number].store(true, std::memory_order_relaxed);
                return false;
            });
        }
    }

    const TouchPoints& points_;
    double corner_, ridge_, step_;
    PointIndex index_;
    std::vector<std::atomic<bool>> finished_;
};

/// Without its warnings: it sees only the neighbourhood of what can be touched.
void append(StrategyResult& whole, const StrategyResult& part) { appendPath(whole.path, part.path); }

/// Takes out the points on faces that the part has in common with the stock.
void dropStockFaces(const Machining& machining, const TriangleMesh& part, TouchPoints& points,
                    std::vector<std::string>& warnings) {
    const StockFaces faces(machining.stock->stock(), part, machining.tolerance);
    const Profile cutter = assemblyOf(machining.tool)[0];
    std::erase_if(points, [&](const TouchPoint& point) { return !faces.cutsAt(cutter, point.tip); });
    if (faces.areAll()) warnings.emplace_back("The stock is no larger than the part, so these passes only skim it.");
}

void dropFinished(const Machining& machining, const FinishedFaces& finished, TouchPoints& points,
                  const Context& context) {
    const Profile cutter = machining.probe().cutter();
    std::erase_if(points, [&](const TouchPoint& point) {
        context.checkpoint();
        return finished.holds(point.tip - tipOffset(cutter, point.normal), point.normal);
    });
}

StrategyResult finishAll(const Machining& machining, const TriangleMesh& part, const AutoFinishSettings& settings,
                         const Context& context) {
    bool heldOff = false;
    checkedCount(machining.part->bounds().sizes().maxCoeff() / settings.stepover, "passes", "the stepover or scallop");
    const double spacing = sampleSpacing(part, settings.stepover);
    TouchPoints points = withoutNeedlessMisses(touchPoints(machining, part, spacing, settings.largerBall,
                                                           context.stage(0, 0.15), &heldOff, settings.largerTool),
                                               spacing, context);
    StrategyResult planned;
    if (heldOff) planned.warnings.push_back(heldOffWarning(machining));
    if (machining.stock != nullptr) dropStockFaces(machining, part, points, planned.warnings);
    if (settings.finished != nullptr) dropFinished(machining, *settings.finished, points, context);
    const SolidPlaces solid(machining, points, context);
    const TouchPoints underOverhangs = machining.stock != nullptr
                                           ? overhangStockPoints(machining, points, spacing, context.stage(0.15, 0.15))
                                           : TouchPoints();
    if (settings.skipFloors && machining.stock != nullptr)
        std::erase_if(points, [&](const TouchPoint& point) {
            context.checkpoint();
            return isFinishedFloor(point, *machining.stock, machining.tolerance / 2);
        });
    const Vec3 across(-std::sin(radians(settings.angle)), std::cos(radians(settings.angle)), 0);
    Shares shares = sharedOut(points, across, spacing, context);
    shares.steep.insert(shares.steep.end(), underOverhangs.begin(), underOverhangs.end());

    UnlinkedPasses walls, rows, creases;
    const auto findWalls = [&] {
        if (shares.steep.empty()) return;
        const Demand demand(machining, shares.steep, spacing, context);
        const double stepdown = settings.stepover * narrowing(shares.steep, Vec3::UnitZ());
        const WaterlineSettings waterline{.stepdown = stepdown,
                                          .floors = settings.floors,
                                          .bothWays = true,
                                          .wanted = demand.passes(Vec3::UnitZ(), stepdown)};
        walls = findWaterline(machining, waterline, context.stage(0.15, 0.65));
    };
    const auto findRows = [&] {
        if (shares.shallow.empty()) return;
        const Demand demand(machining, shares.shallow, spacing, context);
        const double stepover = settings.stepover * shares.narrow;
        rows = findParallel(machining, {stepover, settings.angle, true, demand.passes(across, stepover)},
                            context.stage(0.15, 0.5));
    };
    const auto findCreases = [&] {
        std::optional<Demand> demand;
        if (points.empty()) return;
        if (settings.largerBall > 0 || machining.boundary || settings.finished != nullptr)
            demand.emplace(machining, points, 2 * spacing, context);
        creases = findPencil(machining, {.angle = 45, .wanted = demand ? demand->passes(Vec3::Zero(), 0) : Wanted()},
                             context.stage(0.7, 0.9));
    };
    // Linking cuts the stock and so takes one worker. The others meanwhile find the passes that come next.
    std::optional<Coverage> coverage;
    sideBySide(findWalls, findRows);
    shares = {};
    sideBySide(
        [&] {
            if (walls) append(planned, walls(context.stage(0.65, 0.7)));
            if (rows) append(planned, rows(context.stage(0.7, 0.75)));
            const double corner = assemblyOf(machining.tool)[0].corner;
            if (corner == 0) return;
            const double scallop = square(std::min(settings.stepover, corner)) / (8 * corner);
            coverage.emplace(points, corner, 6 * scallop + machining.tolerance, context);
        },
        findCreases);
    if (creases) append(planned, creases(context.stage(0.9, 0.92)));

    if (coverage) {
        coverage->add(planned.path, context.stage(0.92, 0.95));
        FinishLinker linker(machining, settings.stepover);
        std::vector<Pass> touches = coverage->missing();
        // They are judged before any is cut, or one under another would peck down a hole.
        std::erase_if(touches, [&](const Pass& touch) { return !linker.mayTouch(touch[0]); });
        linker.cutNearestFirst(std::move(touches), context.stage(0.95, 1));
        append(planned, {linker.builder().finish()});
    }
    std::ranges::move(solid.warnings(), std::back_inserter(planned.warnings));
    return planned;
}

}  // namespace

StrategyResult planAutoFinish(const Machining& machining, const TriangleMesh& part, const AutoFinishSettings& settings,
                              const Context& context) {
    // Steps of a third of the deepest cut must get below it, the rounding of the cutter included.
    const Tool& tool = machining.tool;
    const double flutes = tool.fluteLength > 0 ? tool.fluteLength : kInfinity;
    Machining limited = machining;
    if (flutes >= 0.75 * tool.diameter && !assemblyOf(tool)[0].hasFlank())
        limited.linking.deepestCut = std::min(tool.diameter, flutes);
    return finishAll(limited, part, settings, context);
}

}  // namespace burin
