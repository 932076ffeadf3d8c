#include "core/strategy/roughing/facing.h"

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

std::vector<double> facingLevels(double top, const FacingSettings& settings) {
    const double last = top - settings.level > 2 * settings.lastCut ? settings.lastCut : 0;
    const std::size_t count = checkedCount((top - settings.level - last) / settings.stepdown, "levels", "the stepdown");
    std::vector<double> levels;
    for (std::size_t i = 1; i <= count; ++i)
        levels.push_back(std::lerp(top, settings.level + last, double(i) / double(count)));
    if (last > 0) levels.push_back(settings.level);
    return levels;
}

/// At Z0. Each has the stock that is left on its right. The last overhangs the far edge as much as it can spare.
std::vector<Stroke> facingRows(const Box2& area, const Profile& cutter, double stepover, double beside) {
    const int along = area.sizes().x() >= area.sizes().y() ? 0 : 1;
    const Vec2 way = Vec2::Unit(along), right = -leftOf(way);
    const double width = area.sizes()[1 - along], run = area.sizes()[along] / 2 + cutter.radius + beside;
    const bool once = width <= 2 * cutter.flat - 0.2;
    const std::size_t count = once ? 1 : checkedCount(width / stepover, "passes", "the stepover");
    std::vector<Stroke> rows;
    for (std::size_t i = 1; i <= count; ++i) {
        const double edge = width * (double(i) / double(count) - 0.5);
        const double overhang = std::min(cutter.flat / 10, cutter.flat - width / double(count) / 2);
        const Vec2 middle = area.center() + right * (edge + overhang - cutter.flat);
        rows.push_back({withZ(middle - way * run, 0), withZ(middle + way * run, 0)});
    }
    return rows;
}

}  // namespace

StrategyResult planFacing(const Machining& machining, const FacingSettings& settings, const Context& context) {
    const Profile cutter = assemblyOf(machining.tool)[0];
    if (cutter.flat == 0 || cutter.hasFlank())
        throw InputError("facing takes a face mill, or a flat or bull-nose cutter");
    if (settings.stepover > 1.9 * cutter.flat + 1e-9)
        throw InputError("the stepover is more than 95% of the cutter's flat end");
    const StockField& stock = *machining.stock;
    Box2 area = xy(stock.stock().box);
    if (machining.boundary) area = area.intersection(bounds(*machining.boundary));
    const double top = area.isEmpty() ? settings.level : stock.clearOver(cutter, area, settings.level);
    if (top - settings.level < machining.tolerance) return {};
    std::optional<Probe> probe = machining.obstacles();
    if (probe) probe = probe->grown(-machining.pathTolerance());
    PathBuilder builder = machining.builder();
    const std::vector<double> levels = facingLevels(top, settings);
    for (const double level : levels) {
        for (Stroke row : facingRows(area, cutter, settings.stepover, 1 + 3 * stock.cell())) {
            context.checkpoint();
            row.from.z() = row.to.z() = level;
            if (probe && probe->hits(row.from, row.to))
                throw InputError(
                    fmt::format("the part or a fixture is in the way at Z{}; face higher, or rough instead",
                                formatNumber(level, 3)));
            builder.travelTo(row.from);
            builder.add(Pass{row.to}, MoveKind::Cut);
        }
    }
    return {builder.finish(), {}, levels};
}

}  // namespace burin
