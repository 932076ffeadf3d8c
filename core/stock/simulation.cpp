#include "core/stock/simulation.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/contact/assembly.h"

namespace burin {
namespace {

/// More stages make scrubbing quicker, and the first run slower: each looks again at the rim of the last.
constexpr std::size_t kStages = 6;
constexpr std::size_t kMostStageBlocks = 100'000;
constexpr std::size_t kMostStrokes = 400'000;

/// Gathers the strokes of one tool on one axis, and cuts them together.
class StrokeBatch {
public:
    StrokeBatch(StockModel& stock, const Context& context) : stock_(stock), context_(context) {}

    /// Says what share of the work has been added.
    void reach(double share) { added_ = share; }

    void add(const Tool& tool, const Vec3& axis, const Stroke& stroke) {
        if (&tool != tool_ || (axis - axis_).squaredNorm() > 1e-18 || strokes_.size() == kMostStrokes) cut();
        if (strokes_.empty()) axis_ = axis;
        tool_ = &tool;
        strokes_.push_back(stroke);
    }

    void cut() {
        if (!strokes_.empty()) stock_.cut(assemblyOf(*tool_).front(), axis_, strokes_, context_.stage(done_, added_));
        done_ = added_;
        strokes_.clear();
    }

private:
    StockModel& stock_;
    const Context& context_;
    double done_ = 0, added_ = 0;
    const Tool* tool_ = nullptr;
    Vec3 axis_ = Vec3::UnitZ();
    std::vector<Stroke> strokes_;
};

}  // namespace

double cellFor(const Stock& stock, double rays) {
    const Vec3 size = stock.box.sizes();
    const double cell = std::max(1e-3, std::sqrt((size.x() * size.y() + size.z() * xy(size).sum()) / rays));
    const double unit = std::pow(10, std::floor(std::log10(cell))) / 2;
    return std::round(cell / unit) * unit;
}

Simulation::Simulation(std::span<const Block> blocks, std::map<int, Tool> tools, const Stock& stock,
                       const SimulationParameters& parameters)
    : Simulation(blocks, std::move(tools), DexelStock(stock, parameters.cell), parameters) {}

Simulation::Simulation(std::span<const Block> blocks, std::map<int, Tool> tools, DexelStock start,
                       const SimulationParameters& parameters)
    : blocks_(blocks),
      tools_(std::move(tools)),
      parameters_(parameters),
      stageBlocks_(std::clamp<std::size_t>((blocks.size() + kStages - 1) / kStages, 1, kMostStageBlocks)) {
    for (const Block& block : blocks)
        if (block.located && !tools_.contains(block.tool))
            throw InputError(fmt::format("line {}: tool T{} is not described", block.line, block.tool));
    checkpoints_.emplace(0, std::move(start));
}

void Simulation::cut(DexelStock& stock, std::size_t first, double end, const Context& context) const {
    const double deviation = std::min(parameters_.cell / 50, 0.002);
    StrokeBatch batch(stock, context);
    std::vector<Vec3> points;
    for (std::size_t i = first; double(i) < end; ++i) {
        const Block& block = blocks_[i];
        if (!block.located) continue;
        batch.reach(double(i - first) / (end - double(first)));
        const Tool& tool = tools_.at(block.tool);
        const double share = std::min(1.0, end - double(i));
        const Vec3 axis = block.move.axis.normalized();
        const Vec3 before = i > 0 && blocks_[i - 1].tool == block.tool ? blocks_[i - 1].move.axis.normalized() : axis;
        const double turn = std::atan2(before.cross(axis).norm(), before.dot(axis));
        if (turn < 1e-9) {
            Move move = block.move;
            if (share < 1) move.to = pointAlong(block.from, block.move, share);
            points = {block.from};
            if (share > 1e-6) appendChords(block.from, move, deviation, points);
            for (std::size_t p = 1; p < points.size(); ++p) batch.add(tool, axis, {points[p - 1], points[p]});
            continue;
        }
        if (block.move.kind == MoveKind::Rapid) continue;
        // In steps on a fixed axis each, which strays by a quarter of a cell at most within the stock.
        const double reach = (block.from - stock.blank().box.center()).norm() + stock.blank().box.diagonal().norm() / 2;
        const double bends = block.move.curve == Curve::Line ? 1 : lengthOf(block.from, block.move) / parameters_.cell;
        const int steps = int(std::ceil(std::clamp(2 * turn * reach / parameters_.cell, std::min(bends, 1e4), 1e4)));
        const Vec3 about =
            before.cross(axis).norm() > 1e-12 ? before.cross(axis).normalized() : before.unitOrthogonal();
        for (int step = 0; step < steps * share; ++step) {
            const Stroke stroke{pointAlong(block.from, block.move, double(step) / steps),
                                pointAlong(block.from, block.move, std::min(share, (step + 1.0) / steps))};
            batch.add(tool, Eigen::AngleAxisd(turn * (step + 0.5) / steps, about) * before, stroke);
        }
    }
    batch.reach(1);
    batch.cut();
}

void Simulation::keep(std::size_t stage, const DexelStock& stock) {
    const std::scoped_lock lock(mutex_);
    checkpoints_.emplace(stage, stock);
    for (;; stride_ *= 2) {
        std::erase_if(checkpoints_, [&](const auto& checkpoint) { return checkpoint.first % stride_ != 0; });
        std::size_t bytes = 0;
        for (const auto& [done, kept] : checkpoints_) bytes += done == 0 ? 0 : kept.bytes();
        checkpointBytes_ = bytes;
        if (bytes <= parameters_.checkpointBytes) return;
    }
}

DexelStock Simulation::at(double progress, const Context& context) {
    progress = std::clamp(progress, 0.0, double(blocks_.size()));
    const std::size_t stages = (blocks_.size() + stageBlocks_ - 1) / stageBlocks_;
    const std::size_t wanted = progress == double(blocks_.size()) ? stages : std::size_t(progress) / stageBlocks_;
    std::unique_lock lock(mutex_);
    const auto last = std::prev(checkpoints_.upper_bound(wanted));
    const std::size_t kept = last->first;
    DexelStock stock = last->second;
    lock.unlock();

    const auto start = double(kept * stageBlocks_);
    for (std::size_t stage = kept; double(stage * stageBlocks_) < progress; ++stage) {
        const auto first = double(stage * stageBlocks_);
        const double end = std::min(progress, first + double(stageBlocks_));
        cut(stock, stage * stageBlocks_, end,
            context.stage((first - start) / (progress - start), (end - start) / (progress - start)));
        if (stage < wanted) keep(stage + 1, stock);
    }
    return stock;
}

}  // namespace burin
