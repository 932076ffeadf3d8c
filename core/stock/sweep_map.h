// The heights of a probe over a grid, with bounds for areas of any size. Private to this folder.
#pragma once
#include <bit>
#include <vector>

#include "core/contact/probe.h"

namespace burin {

/// Tells of most points whether they lie under the probe's height without asking it. Its bounds come from samples, so
/// a feature much thinner than a cell may go unseen. Places are in cells from the first node, with heights in mm from
/// the bottom of the box.
class SweepMap {
public:
    using Place = Eigen::Array3f;
    struct Range {
        float low, high;
    };
    struct Estimate {
        float depth;  ///< Of the place under the height.
        float doubt;  ///< How far that may be out.
    };

    /// Serves places in `box`, whose nodes are `cell` apart.
    SweepMap(const Probe& probe, const Box3& box, double cell, const Context& context);

    Place stepOf(const Vec3& way) const { return (way.array() * scale_).cast<float>(); }
    Place placeOf(const Vec3& point) const { return stepOf(point - origin_); }

    /// Holds the heights over the rectangle between two places.
    Range rangeOver(const Place& a, const Place& b) const;

    Estimate estimateAt(const Place& place) const;

private:
    struct Level {
        int columns, rows;
        std::vector<Range> ranges;
        const Range& at(int x, int y) const { return ranges[std::size_t(y) * columns + x]; }
    };

    std::size_t node(int x, int y) const { return std::size_t(y) * columns_ + x; }
    int columnOf(float x) const { return int(std::clamp(x, 1.0F, float(columns_ - 3))); }
    int rowOf(float y) const { return int(std::clamp(y, 1.0F, float(rows_ - 3))); }
    float bendAround(int x, int y) const;
    static Level coarser(const Level& fine);

    Vec3 origin_;
    Eigen::Array3d scale_;
    int columns_, rows_;
    std::vector<float> heights_;
    std::vector<float> doubts_;  ///< For the cell from each node.
    std::vector<Level> levels_;  ///< Of cells, then of squares twice as wide each time.
};

inline SweepMap::Range SweepMap::rangeOver(const Place& a, const Place& b) const {
    const int x0 = columnOf(a.x()), x1 = columnOf(b.x()), y0 = rowOf(a.y()), y1 = rowOf(b.y());
    // The finest level at which the rectangle meets no more than two squares each way.
    const auto span = unsigned(std::max({std::abs(x1 - x0), std::abs(y1 - y0), 1}));
    const auto shift = int(std::bit_width(span - 1));
    const Level& level = levels_[shift];
    const Range &p = level.at(x0 >> shift, y0 >> shift), &q = level.at(x1 >> shift, y0 >> shift),
                &r = level.at(x0 >> shift, y1 >> shift), &s = level.at(x1 >> shift, y1 >> shift);
    return {std::min(std::min(p.low, q.low), std::min(r.low, s.low)),
            std::max(std::max(p.high, q.high), std::max(r.high, s.high))};
}

}  // namespace burin
