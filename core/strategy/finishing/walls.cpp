#include "core/strategy/finishing/walls.h"

#include <map>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/strategy/finishing/finish_linker.h"
#include "core/strategy/finishing/side_passes.h"
#include "core/strategy/finishing/wall_columns.h"
#include "core/strategy/level_contours.h"
#include "core/toolpath/pass.h"
#include "core/toolpath/steps.h"

namespace burin {
namespace {

/// The columns that one contour serves.
struct WallBand {
    double level = 0;
    std::vector<WallColumn> columns;
};

/// Highest first. Columns on a floor share its level; the others share as few levels as pass through them all.
std::vector<WallBand> bandsOf(std::vector<WallColumn> columns, bool level, double lift) {
    std::erase_if(columns, [&](const WallColumn& column) { return column.level != level; });
    std::ranges::stable_sort(columns, std::greater(), &WallColumn::foot);
    std::vector<WallBand> bands;
    for (const WallColumn& column : columns) {
        const double lowest = column.foot + lift;
        if (bands.empty() || bands.back().level > (level ? lowest + lift : std::max(lowest, column.top)))
            bands.push_back({lowest});
        bands.back().columns.push_back(column);
    }
    return bands;
}

class WallCutter {
public:
    WallCutter(const Machining& machining, const WallSettings& settings)
        : machining_(machining),
          settings_(settings),
          radius_(machining.tool.diameter / 2),
          spacing_(std::min(0.5, radius_ / 3)),
          thick_(std::min(std::max(0.6, 0.4 * radius_), 0.8 * radius_)) {}

    double spacing() const { return spacing_; }

    /// The passes at the foot of the walls. One that is draped needs its contour to keep wholly off the wall.
    void find(const std::vector<WallColumn>& columns, bool level, const Context& context) {
        const double tolerance = machining_.pathTolerance();
        const std::vector<WallBand> bands = bandsOf(columns, level, level ? floorLift(tolerance) : 0.05);
        if (bands.empty()) return;
        std::vector<double> levels;
        levels.reserve(bands.size());
        for (const WallBand& band : bands) levels.push_back(band.level);
        const Probe probe = machining_.probe().grown(level ? 0 : 1.1 * tolerance);
        const std::vector<std::vector<Pass>> contours =
            levelContours(probe, levels, tolerance, context, nullptr, radius_ / 25);
        for (std::size_t i = 0; i < bands.size(); ++i) {
            std::vector<Vec2> places;
            for (const WallColumn& column : bands[i].columns) places.push_back(column.axis);
            for (const Pass& pass : passesBy(contours[i], places, spacing_, 6 * radius_, settings_.climb))
                feet_[bands[i].level].push_back(level ? pass : draped(pass, bands[i].columns.back().foot));
            double& top = tops_.emplace(bands[i].level, -kInfinity).first->second;
            for (const WallColumn& column : bands[i].columns) top = std::max(top, column.top);
        }
    }

    Toolpath clearHeavyStock(const Context& context) {
        Machining careful = machining_;
        const double flutes = machining_.tool.fluteLength;
        careful.linking.deepestCut = std::min(2 * radius_, flutes > 0 ? flutes : kInfinity);
        careful.linking.wearOffset = false;
        FinishLinker linker(careful, radius_ / 2);
        for (const auto& [level, passes] : feet_) {
            std::vector<Pass> heavy =
                Wanted{[&](const Vec3& at) { return isHeavy(at, radius_ / 4); }, spacing_, 2 * radius_}.of(passes);
            while (!heavy.empty()) {
                context.checkpoint();
                linker.cut(takeNearest(heavy, xy(linker.builder().position())),
                           settings_.climb ? FreeSide::Left : FreeSide::Right);
            }
        }
        return linker.builder().finish();
    }

    void finish(StrategyResult& planned, const Context& context) {
        Machining ramping = machining_;
        ramping.linking.rampAngle = 3;
        PathBuilder builder = ramping.builder();
        for (const auto& [level, all] : feet_) {
            std::vector<Pass> passes;
            for (const Pass& pass : all) {
                const auto heavy = [&](const Vec3& at) { return isHeavy(at, 0); };
                const Pass points = subdivided(pass, spacing_);
                if (const auto found = std::ranges::find_if(points, heavy); found != points.end()) refused_ = *found;
                std::ranges::move(Wanted{std::not_fn(heavy), spacing_}.of({pass}), std::back_inserter(passes));
            }
            planned.levels.push_back(level);
            while (!passes.empty()) {
                context.checkpoint();
                cutDownTo(takeNearest(passes, xy(builder.position())), tops_.at(level), builder);
            }
        }
        appendPath(planned.path, builder.finish());
        if (refused_)
            planned.warnings.push_back(fmt::format(
                "The wall at X{} Y{} Z{} is left out, where stock stands that this tool has no room to ramp into.",
                formatNumber(refused_->x(), 1), formatNumber(refused_->y(), 1), formatNumber(refused_->z(), 1)));
    }

private:
    Pass draped(const Pass& contour, double floor) const {
        Draper draper(machining_.probe(), machining_.pathTolerance());
        Pass pass;
        for (std::size_t i = 1; i < contour.size(); ++i)
            for (const Vec3& point : draper.over(xy(contour[i - 1]), xy(contour[i]), floor))
                if (pass.empty() || pass.back() != point) pass.push_back(point);
        return pass;
    }

    /// Whether much more than roughing's stock to leave stands against the tool there, or `around` it at its axis.
    bool isHeavy(const Vec3& tip, double around) const {
        if (machining_.stock == nullptr) return false;
        const double core = radius_ - thick_ + std::min(around, thick_ / 6);
        return machining_.stock->touches({.radius = core, .flat = core, .base = std::max(0.6, radius_ / 2)}, tip);
    }

    /// How high the stock stands that the tool meets along the pass. Without stock, as high as the wall.
    double topAlong(const Pass& pass, double wallTop) const {
        if (machining_.stock == nullptr) return wallTop;
        const double radius = radius_ - 3 * machining_.tolerance;
        double top = -kInfinity;
        for (const Vec3& point : subdivided(pass, spacing_))
            top = machining_.stock->clearOver({.radius = radius, .flat = radius}, Box2(xy(point)),
                                              std::max(top, point.z()));
        return top;
    }

    void cutDownTo(const Pass& foot, double wallTop, PathBuilder& builder) const {
        if (foot.size() < 2) return;
        const double lowest = std::ranges::min(foot, {}, [](const Vec3& at) { return at.z(); }).z();
        const double top = topAlong(foot, wallTop);
        const std::size_t count = checkedCount((top - lowest) / settings_.stepdown, "levels", "the stepdown");
        for (std::size_t i = 1; i <= count; ++i) {
            const double level = std::lerp(top, lowest, double(i) / double(count));
            const double above = std::lerp(top, lowest, double(i - 1) / double(count));
            // Where the foot rises above the last level, that pass has followed it already.
            const Wanted below{[&](const Vec3& at) { return i == 1 || at.z() < above - 1e-6; }, spacing_, 6 * radius_};
            for (const Pass& stretch : below.of({foot}))
                for (int lap = 0; lap < (settings_.springPass ? 2 : 1); ++lap)
                    cutAlong(builder, raisedTo(stretch, level), settings_.climb);
        }
    }

    const Machining& machining_;
    const WallSettings& settings_;
    double radius_, spacing_;
    double thick_;  ///< Stock that is thicker than this is no light cut.
    std::map<double, std::vector<Pass>, std::greater<>> feet_;
    std::map<double, double> tops_;  ///< Of the walls, by the level of their passes.
    std::optional<Vec3> refused_;
};

}  // namespace

StrategyResult planWalls(const Machining& machining, std::span<const TriangleMesh> walls, const WallSettings& settings,
                         const FinishedFaces& finished, const Context& context) {
    if (!machining.tool.mills() || (machining.tool.shape != ToolShape::Flat && machining.tool.shape != ToolShape::Bull))
        throw InputError("walls are finished with a flat or bull-nose cutter");
    WallCutter cutter(machining, settings);
    std::vector<WallColumn> columns =
        wallColumns(machining, walls, settings.floors, finished, cutter.spacing(), context.stage(0, 0.2));
    if (settings.filletsOnly) std::erase_if(columns, [](const WallColumn& column) { return !column.fillet; });
    cutter.find(columns, true, context.stage(0.2, 0.6));
    cutter.find(columns, false, context.stage(0.6, 0.8));
    StrategyResult planned;
    if (machining.stock != nullptr) planned.path = cutter.clearHeavyStock(context);
    cutter.finish(planned, context);
    return planned;
}

double deepestWallCut(const Tool& tool, const LoadModel& model, const WallCut& cut) {
    const auto bendAt = [&](double depth) {
        const double volume = depth * cut.width * tool.diameter;
        return model
            .of({volume, volume * depth / 2, volume * square(depth) / 3, tool.diameter, tool.diameter / cut.feed},
                cut.speed)
            .deflection;
    };
    double depth = tool.fluteLength > 0 ? 0.95 * tool.fluteLength : 2.5 * tool.diameter;
    if (tool.stickout > 0) depth = std::min(depth, 0.9 * tool.stickout);
    while (0.9 * depth > tool.diameter / 2 && bendAt(depth) > cut.mostBend) depth *= 0.9;
    return depth;
}

}  // namespace burin
