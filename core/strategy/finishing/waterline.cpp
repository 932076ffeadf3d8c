#include "core/strategy/finishing/waterline.h"

#include <atomic>

#include "core/base/parallel.h"
#include "core/region/border_index.h"
#include "core/strategy/cutting_levels.h"
#include "core/strategy/finishing/finish_linker.h"
#include "core/strategy/level_contours.h"
#include "core/strategy/pass_order.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// Keeps those stretches of contours that lie within the boundary and the slopes, and on which the cutter cuts.
class ContourTrimmer {
public:
    ContourTrimmer(const Machining& machining, const WaterlineSettings& settings, const BorderIndex* boundary)
        : settings_(settings),
          boundary_(boundary),
          cutter_(machining.probe().cutterAlone()),
          mayBeHeldOff_(machining.probe().mayBeHeldOff()),
          reach_(20 * machining.pathTolerance()),
          step_(machining.tool.diameter / 6) {}

    std::vector<Pass> trim(std::vector<Pass> passes) {
        const bool limited = settings_.minSlope > 0 || settings_.maxSlope < 90;
        if (limited || mayBeHeldOff_) {
            // Cutting through a short gap is quicker than lifting over it.
            passes = keep(passes, 12 * step_, [&](const Vec3& at, const Vec2& along) { return cuts(at, along); });
        }
        if (boundary_ != nullptr)
            passes = keep(passes, 0, [&](const Vec3& at, const Vec2&) { return boundary_->contains(xy(at)); });
        return settings_.wanted.of(std::move(passes));
    }

    bool heldOff() const { return heldOff_; }

private:
    std::vector<Pass> keep(const std::vector<Pass>& passes, double bridge,
                           const std::function<bool(const Vec3&, const Vec2&)>& wanted) const {
        std::vector<Pass> kept;
        for (const Pass& pass : passes)
            for (Pass& stretch : stretchesOf(pass, step_, bridge, wanted)) kept.push_back(std::move(stretch));
        return kept;
    }

    /// A step toward the part that climbs at `slope` runs into it only where the part is steeper.
    bool steeperThan(double slope, const Vec3& at, const Vec2& along) {
        return cutter_.hits(at + withZ(leftOf(along) * std::cos(radians(slope)), std::sin(radians(slope))) * reach_);
    }

    bool cuts(const Vec3& at, const Vec2& along) {
        if (mayBeHeldOff_ && !steeperThan(-45, at, along)) {
            heldOff_ = true;
            return false;
        }
        constexpr double kOverlap = 5;  // Degrees: the chords' own error blurs the slope about this much.
        return (settings_.minSlope <= kOverlap || steeperThan(settings_.minSlope - kOverlap, at, along)) &&
               (settings_.maxSlope >= 90 - kOverlap || !steeperThan(settings_.maxSlope + kOverlap, at, along));
    }

    const WaterlineSettings& settings_;
    const BorderIndex* boundary_;
    Probe cutter_;
    bool mayBeHeldOff_;
    double reach_, step_;
    bool heldOff_ = false;
};

class WaterlineLinker {
public:
    WaterlineLinker(const Machining& machining, const WaterlineSettings& settings)
        : machining_(machining),
          settings_(settings),
          linker_(machining, settings.stepdown),
          builder_(linker_.builder()) {}

    Vec2 cut(Pass pass) {
        const FreeSide side = settings_.climb ? FreeSide::Left : FreeSide::Right;
        if (isClosed(pass)) linker_.makeRoomFor(pass, side);  // Before the ramp, which runs along it.
        if (isClosed(pass) && builder_.started()) pass = startingAt(pass, nearestOn(pass, xy(builder_.position())));
        rampInto(pass);
        if (settings_.bothWays && !isClosed(pass))
            linker_.cutFromNearest(std::move(pass), side);
        else
            linker_.cut(pass, side);
        return xy(builder_.position());
    }

    Toolpath finish() { return builder_.finish(); }

private:
    /// Crosses to the loop at the present height, and descends along it: what is clear at a level is clear above it.
    /// The loop then starts where the ramp ends. Into solid stock, the linker makes a gentler ramp.
    void rampInto(Pass& loop) {
        if (!builder_.started() || !isClosed(loop) || linker_.isSolidAt(loop[0])) return;
        const Vec3 here = builder_.position();
        const Vec3 above = withZ(xy(loop[0]), here.z());
        const double fall = here.z() - loop[0].z();
        if (fall < 0 || fall > 2 * settings_.stepdown || (above - here).norm() > 2 * machining_.tool.diameter) return;
        if (!keepsToBoundary(machining_, xy(here), xy(above), settings_.stepdown) || !linker_.clear(here, above))
            return;

        const PassPoint end = pointAt(loop, fall / std::tan(radians(settings_.rampAngle)));
        Pass ramp = upTo(loop, end);
        const double length = std::max(lengthOf(ramp), 1e-12);
        double left = length;
        for (std::size_t i = 0; i < ramp.size(); ++i) {
            const double next = i + 1 < ramp.size() ? (ramp[i + 1] - ramp[i]).norm() : 0;
            ramp[i].z() += fall * std::max(0.0, left) / length;
            left -= next;
        }
        builder_.add(Pass{above}, MoveKind::Link);
        builder_.add(ramp, MoveKind::Ramp);
        loop = startingAt(loop, end);
    }

    const Machining& machining_;
    const WaterlineSettings& settings_;
    FinishLinker linker_;
    PathBuilder& builder_;
};

}  // namespace

double stepdownFor(const Tool& tool, double scallop, double minSlope) {
    return stepoverFor(tool, scallop) * std::sin(radians(minSlope > 0 ? std::max(minSlope, 10.0) : 45));
}

UnlinkedPasses findWaterline(const Machining& machining, const WaterlineSettings& settings, const Context& context) {
    StrategyResult planned;
    const double top = machining.part->bounds().max().z() + machining.allowance;
    planned.levels = cuttingLevels(machining, top, settings.floors, settings.stepdown);
    std::vector<std::vector<Pass>> passes = levelContours(machining.probe(), planned.levels, machining.pathTolerance(),
                                                          context.stage(0, 0.9), settings.wanted.zone);

    std::optional<BorderIndex> boundary;
    if (machining.boundary) boundary.emplace(*machining.boundary);
    std::atomic<bool> heldOff = false;
    parallelFor(passes.size(), context.stage(0.9, 1), [&](std::size_t level) {
        ContourTrimmer trimmer(machining, settings, boundary ? &*boundary : nullptr);
        passes[level] = machining.withinArea(trimmer.trim(std::move(passes[level])));
        if (trimmer.heldOff()) heldOff = true;
        // A clockwise cutter climbs with the material on its right.
        for (Pass& pass : passes[level])
            if (settings.climb) std::ranges::reverse(pass);
    });

    if (heldOff) planned.warnings.push_back(heldOffWarning(machining));
    WaterlineSettings kept = settings;
    kept.wanted = {};  // What it refers to may be gone by the time of linking.
    return [&machining, kept, planned, found = std::move(passes)](const Context& linking) mutable {
        WaterlineLinker linker(machining, kept);
        cutByCavity(found, machining.tool.diameter / 4, linking,
                    [&](std::size_t level, std::size_t index) { return linker.cut(found[level][index]); });
        planned.path = linker.finish();
        return std::move(planned);
    };
}

StrategyResult planWaterline(const Machining& machining, const WaterlineSettings& settings, const Context& context) {
    return findWaterline(machining, settings, context.stage(0, 0.9))(context.stage(0.9, 1));
}

}  // namespace burin
