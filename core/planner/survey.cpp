#include "core/planner/survey.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/pipeline/fixtures.h"
#include "core/strategy/finishing/touch_points.h"
#include "core/strategy/roughing/entry.h"

namespace burin {
namespace {

constexpr double kCellsAlong = 240;
constexpr double kMostCellsInRadius = 16;

Eigen::Index rimFor(const Tool& tool, const StockMap& stock) {
    return Eigen::Index(tool.diameter / 2 / stock.cell + 0.75);
}

template <class Visit>
void visitCellsAround(const StockMap& map, const Vec2& at, double radius, Visit visit) {
    const Eigen::Array2d from = ((at - xy(map.box.min())).array() - radius) / map.cell,
                         to = from + 2 * radius / map.cell;
    for (auto y = Eigen::Index(std::max(0.0, from.y())); y < map.heights.cols() && double(y) <= to.y(); ++y)
        for (auto x = Eigen::Index(std::max(0.0, from.x())); x < map.heights.rows() && double(x) <= to.x(); ++x)
            if ((map.centre(x, y) - at).norm() <= radius) visit(x, y);
}

}  // namespace

StockMap::StockMap(const Stock& stock, double radius)
    : box(stock.box), cell(std::max(xy(box.sizes()).maxCoeff() / kCellsAlong, radius / kMostCellsInRadius)) {
    const Eigen::Array2i counts = (xy(box.sizes()).array() / cell).round().cast<int>().max(1);
    heights = Eigen::ArrayXXf::NullaryExpr(counts.x(), counts.y(), [&](Eigen::Index x, Eigen::Index y) {
        const Vec2 at = centre(x, y).cwiseMin(xy(box.max()));
        const double top = stock.distanceTo(at) > 0 ? -kInfinity : stock.top ? stock.top(at) : kInfinity;
        return float(std::clamp(top, box.min().z(), box.max().z()) - box.min().z());
    });
}

double StockMap::volumeAbove(const StockMap& lower, double skin) const {
    return (heights - lower.heights - float(skin)).max(0.0F).cast<double>().sum() * square(cell);
}

StockMap StockMap::lowerOf(const StockMap& other) const {
    StockMap lower = *this;
    lower.heights = heights.min(other.heights);
    return lower;
}

void StockMap::restore(const StockMap& before, const Vec3& place, double radius) {
    visitCellsAround(*this, xy(place), radius, [&](Eigen::Index x, Eigen::Index y) {
        heights(x, y) = std::max(heights(x, y), std::min(before.heights(x, y), float(place.z() - box.min().z())));
    });
}

void StockMap::bore(const Vec3& place, double radius) {
    visitCellsAround(*this, xy(place), radius, [&](Eigen::Index x, Eigen::Index y) {
        heights(x, y) = std::min(heights(x, y), std::max(0.0F, float(place.z() - box.min().z())));
    });
}

StockMap airUnder(Stock stock, double radius) {
    stock.top = stock.underside ? stock.underside : [](const Vec2& /*at*/) { return -kInfinity; };
    return {stock, radius};
}

bool hasWellDownTo(const StockMap& map, double level) {
    const Eigen::ArrayXX<bool> high = map.heights > float(level - map.box.min().z());
    for (Eigen::Index y = 0; y < high.cols(); ++y)
        for (Eigen::Index x = 0; x < high.rows(); ++x)
            if (!high(x, y) && high.col(y).head(x).any() && high.col(y).tail(high.rows() - x).any() &&
                high.row(x).head(y).any() && high.row(x).tail(high.cols() - y).any())
                return true;
    return false;
}

double StockMap::lowestNear(const Vec2& at) const {
    const Eigen::Array2i last(int(heights.rows()) - 1, int(heights.cols()) - 1);
    const Eigen::Array2i own = ((at - xy(box.min())).array() / cell).floor().cast<int>();
    if ((own < 0).any() || (own > last).any()) return box.min().z();
    const Eigen::Array2i low = (own - 1).max(0), size = (own + 1).min(last) - low + 1;
    return box.min().z() + heights.block(low.x(), low.y(), size.x(), size.y()).minCoeff();
}

Stock StockMap::asStock() const {
    return {box, false, [map = *this](const Vec2& at) {
                const Eigen::Array2i last(int(map.heights.rows()) - 1, int(map.heights.cols()) - 1);
                const Eigen::Array2i i = ((at - xy(map.box.min())).array() / map.cell).cast<int>().max(0).min(last);
                return map.box.min().z() + map.heights(i.x(), i.y());
            }};
}

Survey::Survey(const Job& job, const Workpiece& workpiece, const Stage& stage, const Context& context)
    : toPart_(stage.toPart),
      surface_(workpiece.surface),
      part_(toPart_.isIdentity(0) ? workpiece.tree : nullptr),
      tolerance_(job.output.number("tolerance")),
      fixtureClearance_(job.setup.number("fixture_clearance") + tolerance_),
      closed_(workpiece.surface->report().closed) {
    const TriangleMesh fixtures = transformed(fixturesOf(job, workpiece, stage.setup, context), stage.toMachine());
    if (!fixtures.triangles.empty()) fixtures_.emplace(fixtures, context);
}

const HeightTree& Survey::part(const Context& context) const {
    if (!part_)
        part_ = std::make_shared<HeightTree>(transformed(surface_->mesh(), Stage{.toPart = toPart_}.toMachine()),
                                             context.stage(0, 0));
    return *part_;
}

void Survey::release() const {
    if (!toPart_.isIdentity(0)) part_.reset();
    drops_.clear();
}

Probe Survey::probeFor(const Tool& tool, double allowance, const Context& context) const {
    return Machining{.part = &part(context),
                     .tool = tool,
                     .allowance = allowance,
                     .fixtures = fixtures_ ? &*fixtures_ : nullptr,
                     .fixtureClearance = fixtureClearance_}
        .probe();
}

/// Over the stock's cells and the tool's rim all round, from the stock's bottom. Valid until the next call.
const Eigen::ArrayXXf& Survey::drops(const StockMap& stock, const Tool& tool, double allowance,
                                     const Context& context) const {
    const Eigen::Index rim = rimFor(tool, stock);
    const Eigen::Index rows = stock.heights.rows() + 2 * rim, columns = stock.heights.cols() + 2 * rim;
    for (const ToolDrops& known : drops_) {
        const bool sameCells = known.cell == stock.cell && known.corner == stock.box.min();
        const bool sameSize = known.tips.rows() == rows && known.tips.cols() == columns;
        if (sameCells && sameSize && known.tool == tool && known.allowance == allowance) return known.tips;
    }
    const Probe probe = probeFor(tool, allowance, context);
    const double bottom = std::max(stock.box.min().z(), probe.tree().bounds().min().z());
    Eigen::ArrayXXf tips(rows, columns);
    parallelFor(tips.cols(), context, [&](std::size_t line) {
        Probe mine = probe;
        const auto y = Eigen::Index(line);
        for (Eigen::Index x = 0; x < tips.rows(); ++x)
            tips(x, y) = float(mine.drop(stock.centre(x - rim, y - rim), bottom) - stock.box.min().z());
    });
    drops_.push_back({tool, allowance, stock.cell, stock.box.min(), std::move(tips)});
    return drops_.back().tips;
}

StockMap Survey::roughed(const StockMap& stock, const Tool& tool, double allowance, const Context& context) const {
    const Eigen::Index rim = rimFor(tool, stock);
    const Eigen::ArrayXXf& tips = drops(stock, tool, allowance, context);
    const Profile cutter = assemblyOf(tool)[0];
    StockMap left = stock;
    for (Eigen::Index y = -rim; y <= rim; ++y) {
        context.checkpoint();
        for (Eigen::Index x = -rim; x <= rim; ++x) {
            const double distance = std::max(0.0, (std::hypot(x, y) - 0.75) * stock.cell);
            if (distance > cutter.radius) continue;
            left.heights = left.heights.min(tips.block(rim + x, rim + y, left.heights.rows(), left.heights.cols()) +
                                            float(cutter.rise(distance)));
        }
    }
    return left;
}

std::vector<Vec3> Survey::tipsBetween(const StockMap& before, const StockMap& after, const Tool& tool, double allowance,
                                      const Context& context) const {
    const Eigen::Index rim = rimFor(tool, before);
    const Eigen::ArrayXXf& tips = drops(before, tool, allowance, context);
    const Eigen::ArrayXXf cut = (before.heights > after.heights).select(before.heights, 0.0F);
    Eigen::ArrayXXf highestCut = Eigen::ArrayXXf::Zero(tips.rows(), tips.cols());
    for (Eigen::Index y = -rim; y <= rim; ++y) {
        for (Eigen::Index x = -rim; x <= rim; ++x) {
            if ((std::hypot(x, y) - 0.75) * before.cell > tool.diameter / 2) continue;
            auto under = highestCut.block(rim + x, rim + y, cut.rows(), cut.cols());
            under = under.max(cut);
        }
    }
    std::vector<Vec3> cutting;
    for (Eigen::Index y = 0; y < tips.cols(); ++y)
        for (Eigen::Index x = 0; x < tips.rows(); ++x)
            if (highestCut(x, y) > tips(x, y))
                cutting.push_back(withZ(before.centre(x - rim, y - rim), before.box.min().z() + tips(x, y)));
    return cutting;
}

/// An open surface may be cut from either side.
Vec3 Survey::normalOf(const SurfacePoint& point) const {
    const Vec3 normal = toPart_.transpose() * point.normal;
    return !closed_ && normal.z() < -kUprightFace ? Vec3(-normal) : normal;
}

Vec3 Survey::tipFor(const SurfacePoint& point, const Tool& tool) const {
    return toPart_.transpose() * point.position + tipOffset(assemblyOf(tool)[0], normalOf(point));
}

std::vector<Miss> Survey::misses(std::span<const SurfacePoint> points, const Tool& tool, const Context& context) const {
    const Tool needle{.diameter = std::min(tool.diameter, 10 * tolerance_)};
    // As lenient as rest finishing is with the ball before it.
    const auto shrunk = [&](const Probe& probe) { return probe.grown(-std::min(2 * tolerance_, tool.diameter / 4)); };
    const Probe whole = shrunk(probeFor(tool, 0, context));
    const Probe bare = shrunk(Probe(whole.tree(), planningAssembly(tool, 0, Machining().holderClearance)));
    std::vector<Miss> found(points.size());
    parallelRuns(points.size(), 256, context, [&](std::size_t begin, std::size_t end) {
        Probe all = whole, onPart = bare, cutter = bare.cutterAlone();
        Probe line = Probe(whole.tree(), assemblyOf(needle)).grown(-needle.diameter / 20);
        const auto missOf = [&](const SurfacePoint& point) {
            if (normalOf(point).z() < -kUprightFace) return Miss::Hidden;
            const Vec3 tip = tipFor(point, tool);
            if (cutter.hits(tip)) return line.hits(tipFor(point, needle)) ? Miss::Hidden : Miss::TooTight;
            if (tip.z() < whole.tree().bounds().min().z() - tolerance_) return Miss::TooLow;
            return !all.hits(tip) ? Miss::None : onPart.hits(tip) ? Miss::Holder : Miss::Fixture;
        };
        for (std::size_t i = begin; i < end; ++i) found[i] = missOf(points[i]);
    });
    return found;
}

std::vector<Survey::Reach> Survey::sideMilling(std::span<const SurfacePoint> points, std::span<const FaceKind> kinds,
                                               const Tool& tool, const Context& context) const {
    constexpr int kWays = 12;
    const Probe whole = probeFor(tool, 0, context).grown(-2 * tolerance_);
    const Probe bare =
        Probe(whole.tree(), planningAssembly(tool, 0, Machining().holderClearance)).grown(-2 * tolerance_);
    const double flat = assemblyOf(tool)[0].flat;
    std::vector<Reach> found(points.size());
    parallelRuns(points.size(), 256, context, [&](std::size_t begin, std::size_t end) {
        Probe all = whole, onPart = bare, cutter = bare.cutterAlone();
        Probe line(whole.tree(), {Profile{.radius = tolerance_, .flat = tolerance_}});
        const auto missAt = [&](const Vec3& tip) {
            if (cutter.hits(tip)) return Miss::TooTight;
            if (tip.z() < whole.tree().bounds().min().z() - tolerance_) return Miss::TooLow;
            return !all.hits(tip) ? Miss::None : onPart.hits(tip) ? Miss::Holder : Miss::Fixture;
        };
        for (std::size_t i = begin; i < end; ++i) {
            const FaceKind kind = kinds[points[i].triangle];
            if (kind != FaceKind::Floor && kind != FaceKind::Wall) continue;
            const Vec3 normal = normalOf(points[i]), point = toPart_.transpose() * points[i].position;
            if (line.hits(point + 3 * tolerance_ * normal)) continue;
            const Vec3 tip = kind == FaceKind::Floor ? point : tipFor(points[i], tool);
            found[i] = {missAt(tip), tip};
            for (int way = 0; kind == FaceKind::Floor && way < 2 * kWays && found[i].miss != Miss::None; ++way) {
                const double angle = 2 * kPi * way / kWays + (way < kWays ? 0 : kPi / kWays);
                const Vec3 aside = tip + Vec3(std::cos(angle), std::sin(angle), 0) * flat * (way < kWays ? 1 : 0.5);
                if (const Miss miss = missAt(aside); miss > found[i].miss) found[i] = {miss, aside};
            }
        }
    });
    return found;
}

double Survey::restingHeight(const Vec2& at, const Tool& tool, double floor, const Context& context) const {
    return probeFor(tool, 0, context).drop(at, floor);
}

bool Survey::hasRoomToRamp(const Vec3& tip, const Tool& tool, const Context& context) const {
    Probe cutter = probeFor(tool, 0, context).cutterAlone().grown(-tolerance_);
    const double run = 0.7 * kShortestRamp * tool.diameter;
    for (int way = 0; way < 8; ++way)
        if (!cutter.hits(tip + Vec3(run * std::cos(kPi / 4 * way), run * std::sin(kPi / 4 * way), run))) return true;
    return false;
}

double Survey::greatestRise(std::span<const Vec3> tips, double radius, const Context& context) const {
    return greatestRise(tips, Assembly{Profile{.radius = radius, .flat = radius}}, context);
}

double Survey::greatestRise(std::span<const Vec3> tips, const Assembly& holder, const Context& context) const {
    constexpr std::size_t kRun = 1024;
    Probe probe(part(context), holder);
    if (fixtures_) probe = probe.avoiding(*fixtures_, grown(holder, fixtureClearance_));
    std::vector<double> rises(tips.size() / kRun + 1);
    parallelRuns(tips.size(), kRun, context, [&](std::size_t begin, std::size_t end) {
        Probe mine = probe;
        double& rise = rises[begin / kRun];
        for (const Vec3& tip : tips.subspan(begin, end - begin)) rise = mine.drop(xy(tip), tip.z() + rise) - tip.z();
    });
    return std::ranges::max(rises);
}

}  // namespace burin
