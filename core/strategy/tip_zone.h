#pragma once
#include <span>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// A coarse hull round some tip positions, so that a strategy does no work far from them. Any thread may ask.
class TipZone {
public:
    /// The zone holds all that is within `margin` of a tip, which must be more than zero.
    TipZone(std::span<const Vec3> tips, double margin);

    double margin() const { return margin_; }

    bool holds(const Vec3& at) const;

    /// Whether `at` is over the zone or within the margin of it, in plan.
    bool borders(const Vec2& at) const;

    bool isUnder(const Vec2& at) const { return cellAt(at).low < kInfinity; }

private:
    struct Cell {
        double low = kInfinity, high = -kInfinity;
        bool borders = false;
    };
    const Cell& cellAt(const Vec2& at) const;

    double margin_, side_;
    Vec2 origin_ = Vec2::Zero();
    int columns_ = 1, rows_ = 1;
    std::vector<Cell> cells_;  ///< The outermost are empty.
};

/// The stretches of the straight line that run over the zone; all of it when there is no zone.
std::vector<std::pair<Vec2, Vec2>> spansIn(const TipZone* zone, const Vec2& from, const Vec2& to);

}  // namespace burin
