#include "core/strategy/roughing/clearing.h"

#include <fmt/format.h>

#include <map>

#include <ranges>
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/region/boolean.h"
#include "core/region/offset.h"
#include "core/strategy/adaptive/adaptive.h"
#include "core/strategy/cutting_levels.h"
#include "core/strategy/level_contours.h"
#include "core/strategy/roughing/area_cutter.h"
#include "core/strategy/roughing/leftovers.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

constexpr std::size_t kMostPlacesNamed = 5;

/// In diameters, the room that a hole of 1.1 diameters leaves when it is drawn with twelve sides.
constexpr double kTightestHole = 0.03;

/// A flat bottom covers its own width, less a margin that keeps slivers from standing. A rounded one leaves ridges,
/// and must come within little more than half the stepover of every point to keep them low.
double reachOf(const Profile& cutter, double stepover) {
    return std::min(0.98 * cutter.radius, std::max(cutter.flat, 0.55 * stepover));
}

class Clearing {
public:
    Clearing(const Machining& machining, const ClearingSettings& settings)
        : machining_(machining), settings_(settings), cutter_(assemblyOf(machining.tool)[0]) {
        ensure(machining.stock != nullptr, "clearing needs stock");
        if (settings.stepover > 0.95 * machining.tool.diameter + 1e-9)
            throw InputError("the stepover is more than 95% of the cutter's diameter");
        const double reach = reachOf(cutter_, settings.stepover);
        spacing_ = {settings.stepover, reach, std::min(settings.wallStock, reach), machining.pathTolerance()};
        ridge_ = cutter_.rise(reach);
        if (!settings.adaptive && ridge_ > 0.9 * settings.stepdown)
            throw InputError(
                fmt::format("at this stepover the cutter leaves ridges {} mm high, too much for a stepdown "
                            "of {} mm; lessen the stepover or deepen the stepdown",
                            formatNumber(ridge_, 2), formatNumber(settings.stepdown)));
        top_ = machining.stock->stock().box.max().z();
        levels_ = cuttingLevels(machining, top_, settings.floors, settings.stepdown - (settings.adaptive ? 0 : ridge_));
    }

    /// `limit` is where the tool's axis may go as far as anything but the part is concerned.
    StrategyResult plan(Region limit, const Context& context) {
        if (machining_.boundary) limit = intersect(limit, *machining_.boundary, machining_.pathTolerance() / 10);
        if (limit.empty() || levels_.empty()) return {};
        if (settings_.adaptive) {
            AdaptiveResult result = clearAdaptively(machining_, settings_, limit, context);
            refused_ = std::move(result.refused);
            floorCut_ = std::move(result.floorCut);
            return std::move(result.planned);
        }
        constexpr double kMostRings = 1e6;
        const double rings = bounds(limit).sizes().minCoeff() / settings_.stepover / 2 * double(levels_.size());
        if (rings > kMostRings)
            throw InputError(fmt::format(
                "this would take {:.0f} rings, and the limit is {:.0f}; check the units, the stepover and the stepdown",
                rings, kMostRings));
        findAreas(limit, context.stage(0, 0.5));
        AreaCutter cutter(machining_, settings_);
        if (settings_.rest && !machining_.draft)
            cutCornerByCorner(cutter, context.stage(0.5, 1));
        else
            cutAll(cutter, context.stage(0.5, 1));
        for (const ClearingArea* const area : floorAreas_)
            std::ranges::copy(area->region.loops, std::back_inserter(floorCut_.loops));
        StrategyResult planned{cutter.finish(), {}, levels_};

        const bool holderMayBar = planned.path.moves.empty() && !settings_.rest && machining_.tool.holderDiameter > 0 &&
                                  top_ - levels_.front() + machining_.holderClearance > machining_.tool.stickout;
        if (cutter.heldOff() || holderMayBar) planned.warnings.push_back(heldOffWarning(machining_));
        return planned;
    }

    /// The cavities that the tool found no way into.
    const std::vector<Vec3>& refused() const { return refused_; }

    /// Where the tool's axis has been on the lowest level.
    const Region& floorCut() const { return floorCut_; }

    bool hasLevels() const { return !levels_.empty(); }

private:
    struct Task {
        std::size_t level;
        const ClearingArea* area;
    };

    void findAreas(const Region& limit, const Context& context) {
        const std::optional<Probe> probe = machining_.obstacles();
        if (!probe) return areas_.assign(levels_.size(), clearingAreas(limit, spacing_, context));
        const std::vector<std::vector<Pass>> contours =
            levelContours(*probe, levels_, machining_.pathTolerance(), context.stage(0, 0.4), nullptr,
                          machining_.draft ? kInfinity : kTightestHole * machining_.tool.diameter);
        areas_.resize(levels_.size());
        parallelFor(levels_.size(), context.stage(0.4, 1), [&](std::size_t level) {
            areas_[level] =
                clearingAreas(outsideContours(limit, contours[level], spacing_.tolerance), spacing_, context);
        });
    }

    /// The area one level up that `area` lies in. Their borders may run together, so a point inside is asked about.
    const ClearingArea* parentOf(const ClearingArea& area, std::size_t level) const {
        const Pass& loop = area.rings.inner.empty() ? area.border[0] : area.rings.inner[0].loops[0];
        const ClearingArea* best = nullptr;
        double least = kInfinity;
        for (const auto& above : areas_[level - 1]) {
            if (above.get() == &area) return &area;
            const double gap = contains(above->region, xy(loop[0])) ? 0 : distanceToBorder(above->region, xy(loop[0]));
            if (gap < least) {
                least = gap;
                best = above.get();
            }
        }
        return least < cutter_.radius / 10 ? best : nullptr;
    }

    /// Places lie together when the tool at one, holder included, could meet the stock of the other.
    std::vector<Box2> cornersFor(const AreaCutter& cutter, const Context& context) const {
        std::vector<std::vector<Box2>> work(levels_.size());
        const Assembly bodies = planningAssembly(machining_.tool, 0, machining_.stock->cell());
        parallelFor(levels_.size(), context, [&](std::size_t level) {
            const double z = levels_[level];
            for (const auto& area : areas_[level]) cutter.findWork(area->rings, z, work[level]);
            for (Box2& box : work[level]) {
                double reach = cutter_.radius;
                for (const Profile& body : std::span(bodies).subspan(1))
                    if (body.radius > reach && machining_.stock->clearOver(body, box, z) > z) reach = body.radius;
                box = Box2(box.min().array() - reach, box.max().array() + reach);
            }
        });
        std::vector<Box2> corners;
        for (Box2 box : work | std::views::join) {
            const auto swallows = [&](const Box2& other) {
                return box.intersects(other) && !box.extend(other).isEmpty();
            };
            while (std::erase_if(corners, swallows) > 0) context.checkpoint();
            corners.push_back(box);
        }
        return corners;
    }

    /// Each place where stock is left is cut to its full depth before the next.
    void cutCornerByCorner(AreaCutter& cutter, const Context& context) {
        std::vector<Box2> corners = cornersFor(cutter, context.stage(0, 0));
        if (corners.empty()) return cutAll(cutter, context);
        for (const auto count = double(corners.size()); !corners.empty();) {
            const auto next = std::ranges::min_element(
                corners, {}, [&](const Box2& corner) { return corner.exteriorDistance(cutter.position()); });
            cutter.confineTo(*next);
            cutAll(cutter, context.stage(1 - double(corners.size()) / count, 1 - double(corners.size() - 1) / count));
            corners.erase(next);
        }
    }

    /// Cavity by cavity, but level by level from the depth at which the holder could meet stock standing beside it.
    void cutAll(AreaCutter& cutter, const Context& context) {
        const Assembly bodies = assemblyOf(machining_.tool);
        const double freeDepth = bodies.size() > 1 ? bodies[1].base - machining_.holderClearance : kInfinity;
        std::map<std::pair<std::size_t, const ClearingArea*>, std::vector<Task>> below;
        std::vector<Task> ready;
        std::size_t total = 0;
        for (std::size_t level = 0; level < levels_.size(); ++level) {
            context.checkpoint();
            for (const auto& area : areas_[level]) {
                ++total;
                if (level == 0)
                    ready.push_back({0, area.get()});
                else if (const ClearingArea* const parent = parentOf(*area, level))
                    below[{level - 1, parent}].push_back({level, area.get()});
            }
        }
        for (std::size_t done = 0; !ready.empty(); ++done) {
            context.report(double(done) / double(total));
            const auto next = std::ranges::min_element(ready, {}, [&](const Task& task) {
                const bool deep = top_ - levels_[task.level] > freeDepth;
                const double gap = (xy(task.area->border[0][0]) - cutter.position()).norm();
                return std::tuple(deep, deep ? -levels_[task.level] : levels_[task.level], gap);
            });
            const Task task = *next;
            ready.erase(next);
            const double above = task.level == 0 ? top_ : std::min(top_, levels_[task.level - 1] + ridge_);
            if (!cutter.cut(*task.area, levels_[task.level], above, context)) {
                refused_.push_back(withZ(bounds(task.area->region).center(), above));
                continue;  // What lies under it would be cut too deep.
            }
            if (task.level + 1 == levels_.size() && std::ranges::count(floorAreas_, task.area) == 0)
                floorAreas_.push_back(task.area);
            std::ranges::copy(below[{task.level, task.area}], std::back_inserter(ready));
        }
    }

    const Machining& machining_;
    const ClearingSettings& settings_;
    Profile cutter_;
    RingSpacing spacing_;
    double ridge_ = 0;
    double top_ = 0;
    std::vector<double> levels_;
    std::vector<ClearingAreas> areas_;
    std::vector<Vec3> refused_;
    std::vector<const ClearingArea*> floorAreas_;
    Region floorCut_;
};

/// A place on the border of the tool's area where it would still meet more than a skin at the bottom.
std::optional<Vec3> stockLeftAlong(const Region& centres, const Machining& machining) {
    const Profile cutter = assemblyOf(machining.tool)[0], inner = cutter.grown(-cutter.radius / 10);
    for (const Pass& loop : borderOf(centres, machining.pathTolerance()))
        for (const Vec3& point : subdivided(loop, cutter.radius / 4))
            if (machining.stock->touches(inner, withZ(xy(point), machining.bottom))) return point;
    return std::nullopt;
}

}  // namespace

std::string tooSmallWarning(const std::vector<Vec3>& places) {
    std::string text = fmt::format("Too small for this tool to enter, and left standing: {} {}, at", places.size(),
                                   places.size() == 1 ? "cavity" : "cavities");
    for (std::size_t i = 0; i < std::min(places.size(), kMostPlacesNamed); ++i)
        text += fmt::format("{} X{} Y{} Z{}", i > 0 ? ";" : "", formatNumber(places[i].x(), 1),
                            formatNumber(places[i].y(), 1), formatNumber(places[i].z(), 1));
    return text + (places.size() > kMostPlacesNamed ? " and elsewhere." : ".");
}

StrategyResult planRough(const Machining& machining, const ClearingSettings& settings, const Context& context) {
    // The holder must also clear the steps that this operation leaves on the part.
    Machining stepped = machining;
    stepped.holderClearance += std::max(0.0, machining.allowance) +
                               (settings.adaptive ? std::min(settings.stepUp, settings.stepdown) : settings.stepdown);
    Clearing clearing(stepped, settings);
    const Stock& stock = machining.stock->stock();
    const Region outline{
        {stock.round ? circleLoop(xy(stock.box.center()), stock.radius()) : rectangleLoop(xy(stock.box))}};
    // Just far enough out for the tool to go down beside the stock at rapid.
    const double outside = machining.tool.diameter * (settings.adaptive ? 1.2 : 0.5) + 3 * machining.stock->cell();
    StrategyResult planned = clearing.plan(offsetRegion(outline, outside, context), context);
    if (!clearing.refused().empty()) planned.warnings.push_back(tooSmallWarning(clearing.refused()));
    return planned;
}

StrategyResult planPocket(const Machining& machining, const Region& region, const ClearingSettings& settings,
                          const Context& context) {
    // A hair less than the radius, so that a slot exactly as wide as the cutter is cut.
    const double inset = machining.tool.diameter / 2 + machining.allowance - machining.pathTolerance() / 6;
    const Region centres = offsetRegion(region, -inset, context);
    Clearing clearing(machining, settings);
    StrategyResult planned = clearing.plan(centres, context);
    if (clearing.hasLevels())
        std::ranges::move(leftoverWarnings(machining, region, clearing.floorCut(), context),
                          std::back_inserter(planned.warnings));
    if (const std::optional<Vec3> left =
            settings.adaptive ? stockLeftAlong(clearing.floorCut(), machining) : std::nullopt)
        planned.warnings.push_back(
            fmt::format("Stock stays beside X{} Y{}, where the tool has no room to keep its width of cut. A pocket in "
                        "rings would take it.",
                        formatNumber(left->x(), 1), formatNumber(left->y(), 1)));
    return planned;
}

double clearingStepover(const Tool& tool, double stepdown) {
    const Profile cutter = assemblyOf(tool)[0];
    double stepover = 0.45 * tool.diameter;
    while (cutter.rise(reachOf(cutter, stepover)) > stepdown / 3) stepover *= 0.95;
    return stepover;
}

}  // namespace burin
