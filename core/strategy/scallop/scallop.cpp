#include "core/strategy/scallop/scallop.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/point_index.h"
#include "core/region/border_index.h"
#include "core/strategy/scallop/ridges.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

constexpr double kMostGridNodes = 12e6;

/// The tip's surface round some touch points, and the lines that cover it.
class SurfacePasses {
public:
    SurfacePasses(const Machining& machining, std::span<const TouchPoint> points, double spacing, double step,
                  const Context& context)
        : machining_(machining),
          step_(step),
          cell_(std::max((machining.draft ? 2.5 : 1) * std::min(0.9 * step, machining.tool.diameter / 8),
                         std::sqrt((xy(machining.part->bounds().sizes()).array() + machining.tool.diameter).prod() /
                                   kMostGridNodes))),
          gap_(std::max(machining.tool.diameter / 3, 2 * spacing)),
          ball_(machining.tool.shape == ToolShape::Ball ? machining.probe().cutter().corner : 0),
          surface_(tipSurface(machining.probe(), TipZone(tipsOf(points, context), gap_ + 3 * cell_), cell_,
                              machining.bottom - gap_ - 3 * cell_, context.stage(0, 0.5)),
                   context),
          depths_(surface_.depthIn(areaRound(points, spacing, context.stage(0.5, 0.7)), kInfinity, ball_, context)) {
        surface_.smooth(depths_, {.rounds = 6, .mostFall = step / 16, .mostRise = step / 8}, context);
    }

    std::vector<LevelLine> rings(const Context& context) const { return linesOf(depths_, {.step = step_}, context); }

    /// The border, and a spiral from there to the place that is furthest from it.
    std::vector<LevelLine> spiral(bool climb, const Context& context) const {
        std::vector<LevelLine> lines = linesOf(depths_, {.step = step_, .highest = 0}, context);
        if (lines.empty()) return lines;
        const auto deepest =
            std::ranges::max_element(depths_, {}, [](double depth) { return depth < kInfinity ? depth : 0; });
        const Vec3& pole = surface_.mesh().vertices[deepest - depths_.begin()];
        Box3 border;
        for (const LevelLine& line : lines)
            for (const SurfacePlace& place : line.places) border.extend(place.point);
        // A hill is cut outward and a bowl inward, and both turn the other way from a plain.
        const double rise = (pole.z() - border.center().z()) / *deepest;
        const LevelSettings turning{.step = step_,
                                    .pole = xy(pole) + Vec2(0.13, 0.07) * cell_,
                                    .twist = (std::abs(rise) < 0.3) == climb ? 1 : -1,
                                    .within = &depths_};
        for (LevelLine& line : linesOf(depths_, turning, context)) {
            line.level = 1;
            lines.push_back(std::move(line));
        }
        return lines;
    }

    std::vector<LevelLine> morph(const std::array<Polyline2, 2>& curves, const Context& context) const {
        const VertexField first = distancesFrom(curves[0], context), second = distancesFrom(curves[1], context);
        VertexField shares(first.size(), kInfinity);
        double widest = 0;
        for (std::size_t i = 0; i < shares.size(); ++i) {
            if (!(first[i] + second[i] < kInfinity)) continue;
            shares[i] = first[i] / std::max(first[i] + second[i], 1e-9);
            if (depths_[i] >= 0) widest = std::max(widest, first[i] + second[i]);
        }
        if (widest == 0) throw InputError("the two curves must lie over the surface, with some of it between them");
        // The border stands for the curves themselves.
        std::vector<LevelLine> lines = linesOf(depths_, {.step = step_, .highest = 0}, context);
        const int count = int(widest / step_) + 1;
        std::ranges::move(linesOf(shares, {.step = 1.0 / count, .highest = count - 1, .within = &depths_}, context),
                          std::back_inserter(lines));
        return lines;
    }

    std::vector<LevelLine> ridgesBetween(std::span<const LevelLine> lines, const Context& context) const {
        return ridgeLines(surface_, depths_, lines, step_, ball_, context);
    }

    std::vector<RingPass> settled(std::span<const LevelLine> lines, const Context& context) const {
        std::vector<std::vector<RingPass>> found(lines.size());
        parallelFor(lines.size(), context, [&](std::size_t i) {
            const std::vector<SurfacePlace>& places = lines[i].places;
            double lean = 0;
            for (std::size_t k = 1; k < places.size(); ++k)
                lean += (places[k].point - places[k - 1].point).normalized().cross(places[k].normal).z() /
                        double(places.size() - 1);
            for (Pass& pass : Settler(machining_, 2 * cell_, step_ / 35).settle(places))
                found[i].push_back({std::move(pass), lines[i].level, lean});
        });
        std::vector<RingPass> passes;
        for (std::vector<RingPass>& some : found) std::ranges::move(some, std::back_inserter(passes));
        return passes;
    }

private:
    /// Positive round the tips, and between those that are less than twice `gap` apart.
    VertexField closedRound(const std::vector<Vec3>& tips, double spacing, double gap, const Context& context) const {
        const std::vector<Vec3>& vertices = surface_.mesh().vertices;
        const PointIndex index(tips, std::max(spacing, cell_), context);
        VertexField field(vertices.size(), kInfinity);
        parallelRuns(vertices.size(), 2048, context, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                index.search(vertices[i], [&](std::uint32_t tip) {
                    field[i] = std::min(field[i], (tips[tip] - vertices[i]).norm());
                    return false;
                });
            }
        });
        surface_.spread(field, gap + 2 * cell_, 0, context);
        for (double& distance : field) distance = gap - std::min(distance, 2 * gap);
        field = surface_.depthIn(field, gap + gap_, 0, context);
        // The points lie raggedly. Filling the dents between them makes a fair border, and leaves none outside it.
        surface_.smooth(field, {.rounds = 40, .mostRise = spacing, .from = gap - gap_, .to = gap + 0.8 * gap_},
                        context);
        for (double& depth : field) depth = std::clamp(depth - gap, -gap_, gap_) + spacing / 6;
        return field;
    }

    /// Positive where passes are wanted, as far as the operation's limits allow. They go on round upright edges, so
    /// that they stay level on walls.
    VertexField areaRound(std::span<const TouchPoint> points, double spacing, const Context& context) const {
        constexpr double kUpright = 0.25;
        const std::vector<Vec3>& vertices = surface_.mesh().vertices;
        std::vector<Vec3> onWalls;
        for (const TouchPoint& point : points)
            if (point.normal.z() < kUpright / 2) onWalls.push_back(point.tip);
        VertexField field, walls;
        sideBySide([&] { field = closedRound(tipsOf(points, context), spacing, gap_, context); },
                   [&] {
                       if (!onWalls.empty()) walls = closedRound(onWalls, spacing, 2.5 * gap_, context.stage(0, 0));
                   });
        for (std::size_t i = 0; i < walls.size(); ++i)
            field[i] = std::max(field[i], std::min(walls[i], (kUpright - surface_.normalAt(i).z()) * gap_));
        std::optional<BorderIndex> boundary;
        if (machining_.boundary) boundary.emplace(*machining_.boundary);
        for (std::size_t i = 0; i < field.size(); ++i) {
            const Vec3& at = vertices[i];
            field[i] = std::min(field[i], machining_.top - at.z());
            if (at.z() < machining_.bottom - 1e-6 || std::abs(surface_.normalAt(i).z()) < 0.5)
                field[i] = std::min(field[i], at.z() - machining_.bottom);
            if (boundary && field[i] > -2 * cell_)
                field[i] = std::min(field[i], boundary->distance(xy(at)) * (boundary->contains(xy(at)) ? 1 : -1) *
                                                  (surface_.normalAt(i).z() < 0.5 ? 20 : 1));
        }
        return field;
    }

    VertexField distancesFrom(const Polyline2& curve, const Context& context) const {
        const std::vector<Vec3>& vertices = surface_.mesh().vertices;
        VertexField distances(vertices.size(), kInfinity);
        for (std::size_t k = 1; k < curve.size(); ++k) {
            const Box2 box = Box2(curve[k - 1]).extend(curve[k]);
            for (std::size_t i = 0; i < vertices.size(); ++i) {
                if (box.squaredExteriorDistance(xy(vertices[i])) > square(cell_) || vertices[i].z() < machining_.bottom)
                    continue;
                if (const double gap = distanceToSegment(xy(vertices[i]), curve[k - 1], curve[k]); gap < cell_)
                    distances[i] = std::min(distances[i], gap);
            }
        }
        surface_.spread(distances, kInfinity, ball_, context);
        return distances;
    }

    std::vector<LevelLine> linesOf(const VertexField& field, const LevelSettings& settings,
                                   const Context& context) const {
        std::vector<LevelLine> lines = levelLines(surface_, field, settings, context);
        parallelFor(lines.size(), context.stage(1, 1),
                    [&](std::size_t i) { lines[i].places = evened(lines[i].places, cell_, step_ / 12); });
        return lines;
    }

    const Machining& machining_;
    double step_, cell_;
    double gap_;   ///< Half the widest gap between touch points that passes run through.
    double ball_;  ///< The radius that spaces them by the curvature, or 0.
    FrontMesh surface_;
    VertexField depths_;  ///< From the area's border.
};

/// Each from its higher end, or else inward.
void cutSpirals(std::vector<RingPass> passes, FinishLinker& linker, const Context& context) {
    for (RingPass& each : passes) {
        Pass& pass = each.pass;
        if (!isClosed(pass) && pass.front().z() < pass.back().z()) std::ranges::reverse(pass);
    }
    const RingPass& longest =
        *std::ranges::max_element(passes, {}, [](const RingPass& each) { return each.pass.size(); });
    linker.cut(longest.pass, FreeSide::Above);
    std::vector<Pass> rest;
    for (RingPass& each : passes)
        if (&each != &longest) rest.push_back(std::move(each.pass));
    linker.cutNearestFirst(std::move(rest), context);
}

}  // namespace

void cutScallopPasses(const Machining& machining, std::span<const TouchPoint> points, double spacing,
                      const ScallopSettings& settings, FinishLinker& linker, const Context& context) {
    if (points.empty()) return;
    const double step = settings.finish.stepover;
    const SurfacePasses surface(machining, points, spacing, step, context.stage(0, 0.55));
    const Context tracing = context.stage(0.55, 0.6);
    const bool morphs = settings.pattern == SurfacePattern::Morph, spirals = settings.pattern == SurfacePattern::Spiral;
    const std::vector<LevelLine> lines = morphs ? surface.morph(settings.curves, tracing)
                                         : spirals
                                             ? surface.spiral(settings.direction != CutDirection::Conventional, tracing)
                                             : surface.rings(tracing);
    std::vector<RingPass> passes = surface.settled(lines, context.stage(0.6, 0.8));
    if (passes.empty()) return;
    std::vector<Pass> ridges;
    sideBySide(
        [&] {
            if (spirals)
                cutSpirals(std::move(passes), linker, context.stage(0.8, 0.98));
            else
                visitSideBySide(
                    std::move(passes), step, settings.direction,
                    [&](const Pass& pass, FreeSide side) { linker.cut(pass, side); }, context.stage(0.8, 0.98));
        },
        [&] {
            if (morphs || machining.draft) return;
            for (RingPass& ridge :
                 surface.settled(surface.ridgesBetween(lines, context.stage(0, 0)), context.stage(0, 0)))
                ridges.push_back(std::move(ridge.pass));
        });
    linker.cutNearestFirst(std::move(ridges), context.stage(0.98, 1));
}

StrategyResult planScallop(const Machining& machining, const TriangleMesh& part, const ScallopSettings& settings,
                           const Context& context) {
    const Machining limited = withDeepestCut(machining);
    const FinishDemand demand(limited, part, settings.finish, context.stage(0, 0.15));
    FinishLinker linker(limited, settings.finish.stepover);
    if (settings.pattern == SurfacePattern::Spiral) linker.stayDownAlways();
    std::vector<Pass> creases;
    sideBySide(
        [&] { cutScallopPasses(limited, demand.points, demand.spacing, settings, linker, context.stage(0.15, 0.9)); },
        [&] { creases = demand.creases(context.stage(0.15, 0.15)); });
    linker.cutNearestFirst(std::move(creases), context.stage(0.9, 0.92));
    demand.touchUp(linker.builder().path(), linker, context.stage(0.92, 1));
    return {linker.builder().finish(), demand.warnings()};
}

}  // namespace burin
