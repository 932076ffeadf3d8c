#include "core/strategy/height_grid.h"

#include <ranges>
#include <utility>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace burin {
namespace {

constexpr int kCellsInRun = 16;
constexpr int kPatch = 4;  // Nodes each way.
constexpr double kMostCells = 2000;

/// From a bracket's place to that of the next along the contour.
struct Onward {
    std::uint64_t place, next;
    std::size_t bracket;
    bool taken = false;
};

int runsIn(int columns) { return (columns - 1 + kCellsInRun - 1) / kCellsInRun; }

/// Whether the free stretches of a cell's border join inside it. They are taken to, as through a narrow channel,
/// unless there are just two and the tool cannot pass straight from one to the other.
bool freeStretchesJoin(const std::vector<Bracket>& around, std::size_t firstLeaving, double level, Probe& probe) {
    if (around.size() != 4) return true;
    return !probe.hits(withZ(xy(around[firstLeaving].free), level), withZ(xy(around[firstLeaving + 2].free), level));
}

/// The cutter's rounding slopes into a hole, so a node finds it from that much further away.
double gridSpacing(const Probe& probe, double lowest, double leastRoom = kInfinity) {
    const double forHoles = std::numbers::sqrt2 * (leastRoom + probe.cutter().corner);
    return std::max(std::min(probe.cutter().radius / 5, forHoles), probe.reach(lowest).sizes().maxCoeff() / kMostCells);
}

}  // namespace

double HeightGrid::zoneMargin(const Probe& probe, double lowest) { return 2.5 * gridSpacing(probe, lowest); }

HeightGrid::HeightGrid(const Probe& probe, double lowest, double resolution, const Context& context,
                       const TipZone* zone, double leastRoom, double highest) {
    const Box2 area = probe.reach(lowest);
    const Vec2 size = area.sizes();
    spacing_ = gridSpacing(probe, lowest, leastRoom);
    floor_ = lowest - spacing_;
    columns_ = int(size.x() / spacing_) + 3;
    rows_ = int(size.y() / spacing_) + 3;
    origin_ = area.center() - Vec2(columns_ - 1, rows_ - 1) * spacing_ / 2;

    heights_.resize(node(0, rows_));
    parallelFor((rows_ + kPatch - 1) / kPatch, context.stage(0, 0.6),
                [&](std::size_t band) { dropBand(probe, int(band) * kPatch, highest, zone); });
    for (std::vector<Valley>& valleys : valleys_) valleys.resize(heights_.size());
    parallelFor(rows_ + columns_, context.stage(0.6, 0.9), [&](std::size_t line) {
        Probe mine = probe;
        const bool alongX = int(line) < rows_;
        findValleys(mine, alongX ? 0 : 1, alongX ? int(line) : int(line) - rows_, lowest, resolution);
    });

    std::vector<std::vector<Vec3>> pits(rows_ - 2);
    parallelFor(pits.size(), context.stage(0.9, 1), [&](std::size_t row) {
        Probe mine = probe;
        for (int x = 1; x + 1 < columns_; ++x)
            if (const std::optional<Vec3> pit = pitNear(mine, x, int(row) + 1, lowest, resolution))
                pits[row].push_back(*pit);
    });
    for (const Vec3& pit : pits | std::views::join) {
        const Vec2 cell = (xy(pit) - origin_) / spacing_;
        Vec3& kept = pits_.try_emplace(node(int(cell.x()), int(cell.y())), pit).first->second;
        if (pit.z() < kept.z()) kept = pit;
    }

    runs_.resize(std::size_t(runsIn(columns_)) * (rows_ - 1));
    cells_.resize(heights_.size());
    parallelFor(rows_ - 1, context.stage(1, 1), [&](std::size_t y) {
        for (int x = 0; x + 1 < columns_; ++x) {
            Range& run = runs_[y * runsIn(columns_) + x / kCellsInRun];
            const Range cell = cells_[node(x, int(y))] = rangeOf(x, int(y));
            run = {std::min(run.low, cell.low), std::max(run.high, cell.high)};
        }
    });
}

/// One question settles a whole patch where the tool is free below the lowest level, or blocked above the highest.
void HeightGrid::dropBand(const Probe& probe, int firstRow, double highest, const TipZone* zone) {
    constexpr double kFarAbove = 1e6;
    const double toNodes = (kPatch - 1) * spacing_ / std::numbers::sqrt2, toCells = toNodes * kPatch / (kPatch - 1);
    const bool shrinks = highest < kInfinity && !probe.cutter().hasFlank() && toCells < 0.6 * probe.cutter().radius;
    Probe mine = probe, wide = probe.grown(toNodes), narrow = probe.cutterAlone().grown(-toCells);
    for (int first = 0; first < columns_; first += kPatch) {
        const Vec2 middle = position(first, firstRow).array() + (kPatch - 1) * spacing_ / 2;
        std::optional<double> settled;
        if (zone == nullptr && shrinks && narrow.hits(withZ(middle, highest)))
            settled = highest + kFarAbove;
        else if (zone == nullptr && !wide.hits(withZ(middle, floor_)))
            settled = floor_;
        for (int y = firstRow; y < std::min(firstRow + kPatch, rows_); ++y) {
            for (int x = first; x < std::min(first + kPatch, columns_); ++x) {
                const Vec2 at = position(x, y);
                heights_[node(x, y)] = settled                                ? *settled
                                       : zone == nullptr || zone->borders(at) ? mine.drop(at, floor_)
                                                                              : floor_;
            }
        }
    }
}

/// A channel narrower than a cell shows as a node lower than its neighbours; its bottom is found by halving.
void HeightGrid::findValleys(Probe& probe, int axis, int line, double lowest, double resolution) {
    const auto nodeAt = [&](int i) { return axis == 0 ? node(i, line) : node(line, i); };
    const Vec2 start = axis == 0 ? position(0, line) : position(line, 0);
    const auto heightAt = [&](double i) { return probe.drop(start + Vec2::Unit(axis) * (i * spacing_), floor_); };
    for (int i = 1; i + 1 < (axis == 0 ? columns_ : rows_); ++i) {
        const double here = heights_[nodeAt(i)];
        double before = heights_[nodeAt(i - 1)];
        double after = heights_[nodeAt(i + 1)];
        if (here > std::min(before, after) + 1e-9) continue;
        double at = i;
        double low = here;
        for (double half = 0.5; half * spacing_ > resolution / 2 && low > lowest; half /= 2) {
            if (std::max(before, after) - low < resolution) break;
            const double left = heightAt(at - half);
            const double right = heightAt(at + half);
            if (std::min(left, right) >= low) {
                before = left;
                after = right;
            } else if (left < right) {
                after = std::exchange(low, left);
                at -= half;
            } else {
                before = std::exchange(low, right);
                at += half;
            }
        }
        Valley& valley = valleys_[axis][nodeAt(int(at))];
        if (low < here - resolution && low < valley.height) valley = {at - int(at), low};
    }
}

/// A hole that the tool only just fits shows as a node lower than all around it; its bottom is found by walking down.
std::optional<Vec3> HeightGrid::pitNear(Probe& probe, int x, int y, double lowest, double resolution) const {
    const double here = heights_[node(x, y)];
    int higher = 0;
    for (int i = 0; i < 9; ++i) {
        const double other = heights_[node(x + i % 3 - 1, y + i / 3 - 1)];
        if (other < here - 1e-9) return std::nullopt;
        higher += other > here + resolution ? 1 : 0;
    }
    if (higher < 5 || here <= lowest) return std::nullopt;
    Vec3 best = withZ(position(x, y), here);
    for (double step = spacing_ / 2; step > resolution / 2; step /= 2) {
        const Vec2 centre = xy(best);
        for (int i = 0; i < 9; ++i) {
            const Vec2 at = centre + Vec2(i % 3 - 1, i / 3 - 1) * step;
            if (const double z = probe.drop(at, floor_); z < best.z()) best = withZ(at, z);
        }
    }
    return best.z() < here - resolution ? std::optional(best) : std::nullopt;
}

/// A pit that no grid line reaches at this level gets a loop of its own, between its bottom and its cell's corners.
void HeightGrid::addPitLoops(double level, std::vector<std::vector<Bracket>>& loops) const {
    for (const auto& [first, pit] : pits_) {
        const int x = int(first % columns_);
        const int y = int(first / columns_);
        if (pit.z() > level || rangeOf(x, y).low <= level) continue;
        std::vector<Bracket>& loop = loops.emplace_back();
        for (const auto& [right, up] : {std::pair(0, 0), {0, 1}, {1, 1}, {1, 0}})
            loop.push_back({pit, withZ(position(x + right, y + up), heights_[node(x + right, y + up)]),
                            4 * (heights_.size() + first) + loop.size()});
    }
}

HeightGrid::Range HeightGrid::rangeOf(int x, int y) const {
    const auto [low, high] = std::minmax(
        {heights_[node(x, y)], heights_[node(x + 1, y)], heights_[node(x, y + 1)], heights_[node(x + 1, y + 1)]});
    return {std::min({low, valleys_[0][node(x, y)].height, valleys_[0][node(x, y + 1)].height,
                      valleys_[1][node(x, y)].height, valleys_[1][node(x + 1, y)].height}),
            high};
}

/// Anticlockwise round the cell, from its lower left corner.
void HeightGrid::bracketsAround(int x, int y, double level, std::vector<Bracket>& brackets, bool& startsBlocked) const {
    struct Side {
        int x, y, axis;
        bool backward;
    };
    brackets.clear();
    startsBlocked = heights_[node(x, y)] > level;
    for (const Side& side : {Side{x, y, 0, false}, {x + 1, y, 1, false}, {x, y + 1, 0, true}, {x, y, 1, true}}) {
        const std::size_t from = node(side.x, side.y);
        const int endX = side.x + 1 - side.axis;
        const int endY = side.y + side.axis;
        const Vec3 first = withZ(position(side.x, side.y), heights_[from]);
        const Vec3 last = withZ(position(endX, endY), heights_[node(endX, endY)]);
        const Valley& valley = valleys_[side.axis][from];
        const std::uint64_t place = (from * 2 + side.axis) * 2;
        if ((first.z() > level) != (last.z() > level)) {
            brackets.push_back(first.z() > level ? Bracket{last, first, place} : Bracket{first, last, place + 1});
        } else if (first.z() > level && valley.height <= level) {
            const Vec3 bottom = withZ(xy(first + (last - first) * valley.along), valley.height);
            brackets.push_back({bottom, first, place});
            brackets.push_back({bottom, last, place + 1});
            if (side.backward) std::swap(brackets.back(), brackets[brackets.size() - 2]);
        }
    }
}

std::vector<std::vector<Bracket>> HeightGrid::loopsAt(double level, Probe& probe) const {
    // Each bracket is where one cell's border leaves the blocked area, and the contour goes on from it in that cell.
    std::vector<Bracket> found;
    std::vector<Onward> onward;
    std::vector<Bracket> around;
    const auto spans = [&](const Range& range) { return range.low <= level && range.high > level; };
    for (std::size_t run = 0; run < runs_.size(); ++run) {
        if (!spans(runs_[run])) continue;
        const int y = int(run / runsIn(columns_));
        const int begin = int(run % runsIn(columns_)) * kCellsInRun;
        for (int x = begin; x < std::min(begin + kCellsInRun, columns_ - 1); ++x) {
            if (!spans(cells_[node(x, y)])) continue;
            bool startsBlocked = false;
            bracketsAround(x, y, level, around, startsBlocked);
            const std::size_t first = startsBlocked ? 0 : 1;
            const std::size_t turn = freeStretchesJoin(around, first, level, probe) ? around.size() - 1 : 1;
            for (std::size_t i = first; i < around.size(); i += 2) {
                onward.push_back({around[i].place, around[(i + turn) % around.size()].place, found.size()});
                found.push_back(around[i]);
            }
        }
    }

    std::ranges::sort(onward, {}, &Onward::place);
    std::vector<std::vector<Bracket>> loops;
    for (auto start = onward.begin(); start != onward.end(); ++start) {
        if (start->taken) continue;
        std::vector<Bracket>& loop = loops.emplace_back();
        auto step = start;
        do {
            loop.push_back(found[step->bracket]);
            step->taken = true;
            const std::uint64_t next = step->next;
            step = std::ranges::lower_bound(onward, next, {}, &Onward::place);
            ensure(step != onward.end() && step->place == next && (step == start || !step->taken),
                   "a level's contour does not close");
        } while (step != start);
    }
    addPitLoops(level, loops);
    return loops;
}

}  // namespace burin
