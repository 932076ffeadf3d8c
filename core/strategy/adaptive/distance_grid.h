#pragma once

#include <algorithm>
#include <vector>

#include "core/region/region.h"

namespace burin {

/// Distances in the plane, kept at the nodes of a square grid. They vary smoothly, so what is read between the nodes is
/// far finer than a cell.
class DistanceGrid {
public:
    DistanceGrid(const Box2& area, double cell, double initial);

    double cell() const { return cell_; }
    int columns() const { return columns_; }
    int rows() const { return rows_; }
    Vec2 placeOf(int x, int y) const { return origin_ + Vec2(x, y) * cell_; }
    float& node(int x, int y) { return values_[std::size_t(y) * columns_ + x]; }
    float node(int x, int y) const { return values_[std::size_t(y) * columns_ + x]; }

    /// Outside the grid, that of its nearest edge.
    double at(const Vec2& place) const {
        const double x = std::clamp((place.x() - origin_.x()) * perCell_, 0.0, columns_ - 1.001);
        const double y = std::clamp((place.y() - origin_.y()) * perCell_, 0.0, rows_ - 1.001);
        const int column = int(x), row = int(y);
        const float *const low = &values_[std::size_t(row) * columns_ + column], *const high = low + columns_;
        const double u = x - column, below = low[0] + (low[1] - low[0]) * u;
        return below + (high[0] + (high[1] - high[0]) * u - below) * (y - row);
    }

    /// The same, with the ridges between the nodes, which `at` cuts off. It takes longer.
    double withRidgesAt(const Vec2& place) const;

    /// Lowers the nodes within `reach` of the segment to their distance from it, plus `offset`.
    void lower(const Vec2& from, const Vec2& to, double reach, double offset = 0);
    /// Lowers each node to a neighbour's value plus the way there, which carries distances on to within 8%.
    void spread();
    /// Turns the sign of the nodes that are outside the closed loops.
    void negateOutside(std::span<const Polyline2> loops);

private:
    Vec2 origin_;
    double cell_, perCell_;
    int columns_, rows_;
    std::vector<float> values_;
};

}  // namespace burin
