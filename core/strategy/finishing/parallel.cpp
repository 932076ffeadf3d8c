#include "core/strategy/finishing/parallel.h"

#include <atomic>

#include "core/base/parallel.h"
#include "core/strategy/finishing/finish_linker.h"
#include "core/toolpath/move_limit.h"

namespace burin {
namespace {

using Rows = std::vector<std::vector<Pass>>;

/// Coordinates along and across the passes.
struct RasterFrame {
    explicit RasterFrame(double angle) : along(std::cos(radians(angle)), std::sin(radians(angle))) {
        // Passes along an axis must lie exactly in its plane, or no arc could be fitted.
        for (int i = 0; i < 2; ++i)
            if (std::abs(along[i]) < 1e-12) along[i] = 0;
    }
    Vec2 toLocal(const Vec2& p) const { return {p.dot(along), cross(along, p)}; }
    Vec2 toWorld(double u, double v) const { return along * u + leftOf(along) * v; }

    Vec2 along;
};

/// The area in which the tool's axis may cut, in the raster's frame.
class RasterArea {
public:
    RasterArea(const Machining& machining, const RasterFrame& frame) {
        const Box2 part = xy(machining.part->bounds());
        const double reach = machining.probe().cutter().radius;
        for (int i = 0; i < 4; ++i) extent_.extend(frame.toLocal(part.corner(Box2::CornerType(i))));
        extent_ = Box2(extent_.min().array() - reach, extent_.max().array() + reach);
        if (!machining.boundary) return;
        Box2 drawn;
        loops_ = flatten(*machining.boundary, machining.pathTolerance());
        for (Polyline2& loop : loops_)
            for (Vec2& point : loop) drawn.extend(point = frame.toLocal(point));
        extent_ = extent_.intersection(drawn);
    }

    const Box2& extent() const { return extent_; }

    /// Where the line at `v` is inside, as pairs of ends.
    std::vector<double> spans(double v) const {
        if (loops_.empty()) return {extent_.min().x(), extent_.max().x()};
        std::vector<double> ends;
        for (const Polyline2& loop : loops_) {
            for (std::size_t i = 0; i < loop.size(); ++i) {
                const Vec2& a = loop[i];
                const Vec2& b = loop[(i + 1) % loop.size()];
                if ((a.y() > v) == (b.y() > v)) continue;
                const double u = std::lerp(a.x(), b.x(), (v - a.y()) / (b.y() - a.y()));
                ends.push_back(std::clamp(u, extent_.min().x(), extent_.max().x()));
            }
        }
        std::ranges::sort(ends);
        return ends;
    }

private:
    Box2 extent_;
    std::vector<Polyline2> loops_;
};

/// Cuts the rows patch by patch: from a pass on to its neighbour in the next row for as long as there is one.
class RasterLinker {
public:
    RasterLinker(const Machining& machining, const ParallelSettings& settings, Rows rows)
        : settings_(settings), frame_(settings.angle), rows_(std::move(rows)), linker_(machining, settings.stepover) {}

    Toolpath link(const Context& context) {
        for (std::size_t first = 0; first < rows_.size(); ++first) {
            context.report(double(first) / double(rows_.size()));
            while (!rows_[first].empty()) {
                std::optional<std::size_t> index = 0;
                for (std::size_t row = first; index; ++row) {
                    context.checkpoint();
                    Pass pass = std::move(rows_[row][*index]);
                    rows_[row].erase(rows_[row].begin() + std::ptrdiff_t(*index));
                    const Vec2 span(frame_.toLocal(xy(pass.front())).x(), frame_.toLocal(xy(pass.back())).x());
                    if (settings_.zigzag)
                        linker_.cutFromNearest(std::move(pass), FreeSide::Above);
                    else
                        linker_.cut(pass, FreeSide::Above, false);
                    index = row + 1 < rows_.size() ? neighbour(rows_[row + 1], span) : std::nullopt;
                }
            }
        }
        return linker_.builder().finish();
    }

private:
    /// The pass of `row` that overlaps `span` and has an end nearest the tool.
    std::optional<std::size_t> neighbour(const std::vector<Pass>& row, const Vec2& span) const {
        std::optional<std::size_t> best;
        double least = kInfinity;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const bool overlaps = frame_.toLocal(xy(row[i].front())).x() <= span[1] + settings_.stepover &&
                                  frame_.toLocal(xy(row[i].back())).x() >= span[0] - settings_.stepover;
            const double gap = std::min(linker_.gapTo(row[i].front()), linker_.gapTo(row[i].back()));
            if (overlaps && gap < least) {
                least = gap;
                best = i;
            }
        }
        return best;
    }

    const ParallelSettings& settings_;
    RasterFrame frame_;
    Rows rows_;
    FinishLinker linker_;
};

}  // namespace

UnlinkedPasses findParallel(const Machining& machining, const ParallelSettings& settings, const Context& context) {
    const RasterFrame frame(settings.angle);
    const RasterArea area(machining, frame);
    if (area.extent().isEmpty()) return [](const Context& /*linking*/) { return StrategyResult(); };
    const double width = area.extent().sizes().y();
    Rows rows(checkedCount(width / settings.stepover, "passes", "the stepover or scallop"));
    const Probe probe = machining.probe();
    std::atomic<bool> heldOff = false;
    const auto drapeRow = [&](std::size_t row) {
        rows[row].clear();
        const double v = area.extent().min().y() + width * (double(row) + 0.5) / double(rows.size());
        const std::vector<double> ends = area.spans(v);
        Draper draper(probe, machining.pathTolerance());
        for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
            if (ends[i + 1] - ends[i] < machining.tolerance) continue;
            for (const auto& [from, to] :
                 spansIn(settings.wanted.zone, frame.toWorld(ends[i], v), frame.toWorld(ends[i + 1], v)))
                for (Pass& pass : draper.wherePartIs(from, to, machining.bottom)) rows[row].push_back(std::move(pass));
        }
        rows[row] = settings.wanted.of(machining.withinArea(std::move(rows[row])));
        if (draper.heldOff()) heldOff = true;
        return movesOfPasses(rows[row]);
    };
    checkMovesBySample(rows.size(), context.stage(0, 0), drapeRow);
    parallelFor(rows.size(), context, drapeRow);
    ParallelSettings kept = settings;
    kept.wanted = {};  // What it refers to may be gone by the time of linking.
    return [&machining, kept, held = heldOff.load(), found = std::move(rows)](const Context& linking) mutable {
        StrategyResult planned{RasterLinker(machining, kept, std::move(found)).link(linking)};
        if (held) planned.warnings.push_back(heldOffWarning(machining));
        return planned;
    };
}

StrategyResult planParallel(const Machining& machining, const ParallelSettings& settings, const Context& context) {
    return findParallel(machining, settings, context.stage(0, 0.9))(context.stage(0.9, 1));
}

}  // namespace burin
