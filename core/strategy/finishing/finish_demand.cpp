#include "core/strategy/finishing/finish_demand.h"

#include <atomic>

#include "core/base/parallel.h"
#include "core/strategy/finishing/overhang_stock.h"
#include "core/strategy/finishing/pencil.h"
#include "core/strategy/finishing/stock_faces.h"
#include "core/strategy/height_grid.h"

namespace burin {
namespace {

constexpr double kMostTouchPoints = 4e6, kSparserInDraft = 3;

double sampleSpacing(const TriangleMesh& part, double stepover) {
    double area = 0;
    for (std::size_t i = 0; i < part.triangles.size(); ++i) area += doubleAreaOf(part.corners(i)).norm() / 2;
    return std::max(0.9 * stepover, std::sqrt(area / kMostTouchPoints));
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

}  // namespace

std::vector<Vec3> tipsOf(std::span<const TouchPoint> points, const Context& context) {
    std::vector<Vec3> tips;
    tips.reserve(points.size());
    for (const TouchPoint& point : points) {
        context.checkpoint();
        tips.push_back(point.tip);
    }
    return tips;
}

Machining withDeepestCut(Machining machining) {
    // Steps of a third of the deepest cut must get below it, the rounding of the cutter included.
    const Tool& tool = machining.tool;
    const double flutes = tool.fluteLength > 0 ? tool.fluteLength : kInfinity;
    if (flutes >= 0.75 * tool.diameter && !assemblyOf(tool)[0].hasFlank())
        machining.linking.deepestCut = std::min(tool.diameter, flutes);
    return machining;
}

PassDemand::PassDemand(const Machining& machining, const TouchPoints& points, const std::vector<Vec3>& tips,
                       double spacing, const Context& context)
    : points_(points),
      spacing_(spacing),
      bridge_(machining.tool.diameter / 2),
      index_(tips, spacing, context),
      zone_(tips, std::max(2 * spacing, HeightGrid::zoneMargin(machining.probe(), machining.bottom))) {}

Wanted PassDemand::passes(const Vec3& across, double step) const {
    const auto wanted = [this, across, step](const Vec3& at) {
        return index_.search(at, [&](std::uint32_t number) {
            const TouchPoint& point = points_[number];
            const double width = (across.cast<float>().transpose() * point.sides).cwiseAbs().sum();
            return std::abs((at - point.tip).dot(across)) <= 0.501 * std::max(width, step);
        });
    };
    return {wanted, spacing_, bridge_, &zone_};
}

FinishDemand::FinishDemand(const Machining& machining, const TriangleMesh& part, const FinishSettings& settings,
                           const Context& context)
    : spacing(sampleSpacing(part, (machining.draft ? kSparserInDraft : 1) * settings.stepover)),
      machining_(machining),
      settings_(settings) {
    bool heldOff = false;
    checkedCount(machining.part->bounds().sizes().maxCoeff() / settings.stepover, "passes", "the stepover or scallop");
    points = withoutNeedlessMisses(
        touchPoints(machining, part, spacing, settings.largerBall, context, &heldOff, settings.largerTool), spacing,
        context);
    std::erase_if(points, [&](const TouchPoint& point) { return point.tip.z() > machining.top; });
    if (heldOff) warnings_.push_back(heldOffWarning(machining));
    if (machining.stock != nullptr) dropStockFaces(machining, part, points, warnings_);
    if (settings.finished != nullptr) dropFinished(machining, *settings.finished, points, context);
    solid_.emplace(machining, points, context.stage(1, 1));
    if (machining.stock == nullptr) return;
    underOverhangs = overhangStockPoints(machining, points, spacing, context.stage(1, 1));
    if (settings.skipFloors)
        std::erase_if(points, [&](const TouchPoint& point) {
            context.checkpoint();
            return isFinishedFloor(point, *machining.stock, machining.tolerance / 2);
        });
}

std::vector<Pass> FinishDemand::creases(const Context& context) const {
    if (points.empty() || machining_.draft) return {};
    std::optional<PassDemand> demand;
    if (settings_.largerBall > 0 || machining_.boundary || settings_.finished != nullptr)
        demand.emplace(machining_, points, 2 * spacing, context);
    return pencilPasses(machining_, {.angle = 45, .wanted = demand ? demand->passes(Vec3::Zero(), 0) : Wanted()},
                        context);
}

void FinishDemand::touchUp(const Toolpath& path, FinishLinker& linker, const Context& context) const {
    const double corner = assemblyOf(machining_.tool)[0].corner;
    if (corner == 0 || machining_.draft) return;
    const double scallop = square(std::min(settings_.stepover, corner)) / (8 * corner);
    Coverage coverage(points, corner, 6 * scallop + machining_.tolerance, context);
    coverage.add(path, context.stage(0, 0.4));
    std::vector<Pass> touches = coverage.missing();
    // They are judged before any is cut, or one under another would peck down a hole.
    std::erase_if(touches, [&](const Pass& touch) { return !linker.mayTouch(touch[0]); });
    linker.cutNearestFirst(std::move(touches), context.stage(0.4, 1));
}

std::vector<std::string> FinishDemand::warnings() const {
    std::vector<std::string> all = warnings_;
    if (solid_) std::ranges::move(solid_->warnings(), std::back_inserter(all));
    return all;
}

}  // namespace burin
