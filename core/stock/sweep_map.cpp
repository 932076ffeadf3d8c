#include "core/stock/sweep_map.h"

#include "core/base/parallel.h"

namespace burin {
namespace {

/// Nodes beyond the box on every side: the outer cells lie outside it, and have neighbours to tell their bend by.
constexpr int kMapBorder = 3;

}  // namespace

SweepMap::SweepMap(const Probe& probe, const Box3& box, double cell, const Context& context)
    : origin_(box.min() - Vec3(kMapBorder * cell, kMapBorder * cell, 0)),
      scale_(1 / cell, 1 / cell, 1),
      columns_(int(box.sizes().x() / cell) + 2 * kMapBorder + 1),
      rows_(int(box.sizes().y() / cell) + 2 * kMapBorder + 1),
      heights_(node(0, rows_)),
      doubts_(heights_.size()) {
    const double floor = origin_.z() - 4 * cell;
    parallelFor(rows_, context.stage(0, 0.9), [&](std::size_t y) {
        Probe mine = probe;
        for (int x = 0; x < columns_; ++x)
            heights_[node(x, int(y))] = float(mine.drop(xy(origin_) + Vec2(x, y) * cell, floor) - origin_.z());
    });

    constexpr float kFarOff = std::numeric_limits<float>::max();
    Level cells{columns_, rows_, std::vector(heights_.size(), Range{kFarOff, -kFarOff})};
    parallelFor(rows_ - 3, context.stage(0.9, 1), [&](std::size_t row) {
        for (int x = 1, y = int(row) + 1; x < columns_ - 2; ++x) {
            const float* const at = &heights_[node(x, y)];
            const auto [low, high] = std::minmax({at[0], at[1], at[columns_], at[columns_ + 1]});
            const float doubt = doubts_[node(x, y)] = bendAround(x, y) + 1e-6F * (1 + std::abs(high));
            const float margin = std::min(doubt, float(cell));  // A wall nearby does not put this cell in doubt.
            cells.ranges[node(x, y)] = {low - margin, high + margin};
        }
    });
    levels_.push_back(std::move(cells));
    while (levels_.back().ranges.size() > 1) levels_.push_back(coarser(levels_.back()));
}

/// The greatest second difference at the cell's corners, which is as much as a crease inside it can hide.
float SweepMap::bendAround(int x, int y) const {
    float bend = 0;
    for (const std::size_t corner : {node(x, y), node(x + 1, y), node(x, y + 1), node(x + 1, y + 1)}) {
        const float* const at = &heights_[corner];
        bend =
            std::max({bend, std::abs(at[-1] - 2 * at[0] + at[1]), std::abs(at[-columns_] - 2 * at[0] + at[columns_])});
    }
    return bend;
}

SweepMap::Level SweepMap::coarser(const Level& fine) {
    Level level{(fine.columns + 1) / 2, (fine.rows + 1) / 2, {}};
    level.ranges.reserve(std::size_t(level.columns) * level.rows);
    for (int y = 0; y < fine.rows; y += 2) {
        for (int x = 0; x < fine.columns; x += 2) {
            const int right = std::min(x + 1, fine.columns - 1), up = std::min(y + 1, fine.rows - 1);
            const Range &a = fine.at(x, y), &b = fine.at(right, y), &c = fine.at(x, up), &d = fine.at(right, up);
            level.ranges.push_back(
                {std::min({a.low, b.low, c.low, d.low}), std::max({a.high, b.high, c.high, d.high})});
        }
    }
    return level;
}

SweepMap::Estimate SweepMap::estimateAt(const Place& place) const {
    const int x = columnOf(place.x()), y = rowOf(place.y());
    const float* const at = &heights_[node(x, y)];
    const float right = place.x() - float(x), up = place.y() - float(y);
    const float near = at[0] + (at[1] - at[0]) * right, far = at[columns_] + (at[columns_ + 1] - at[columns_]) * right;
    return {near + (far - near) * up - place.z(), doubts_[node(x, y)]};
}

}  // namespace burin
