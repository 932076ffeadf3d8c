// The offset of a region by pairwise interference detection (Park, 2001).
#pragma once
#include <memory>
#include <vector>

#include "core/base/context.h"
#include "core/region/region.h"

namespace burin {

/// What the offset built and threw away, for display. Arcs are chords within `tolerance`.
struct OffsetTrace {
    double tolerance = 0.01;
    std::vector<Polyline2> localRanges;   ///< Open stretches of the input's border, removed by the pairwise test.
    std::vector<Polyline2> rawCurves;     ///< The offsets of what was left. Closed: each repeats its first point.
    std::vector<Polyline2> globalRanges;  ///< Open stretches of the raw curves, removed between crossings or whole.
    std::vector<Vec2> crossings;          ///< Of the raw curves.
    int attempts = 1;                     ///< More when rounding spoilt a crossing and the work was repeated.
};

/// The points within `distance` of the region or, for a negative one, the points of the region that are further than
/// `-distance` from its border. Lines stay lines and arcs stay arcs, so the result needs no tolerance: it is true to
/// about 1e-5 mm. What has no width vanishes: a slot exactly twice the distance wide leaves nothing.
Region offsetRegion(const Region& region, double distance, const Context& context = {}, OffsetTrace* trace = nullptr);

/// A region prepared for many offsets. Offsetting the original by growing distances is quicker and more exact than
/// offsetting each result again. Any thread may call.
class RegionOffsetter {
public:
    explicit RegionOffsetter(const Region& region);

    Region at(double distance, const Context& context = {}, OffsetTrace* trace = nullptr) const;

private:
    struct Prepared;
    std::shared_ptr<const Prepared> prepared_;
};

}  // namespace burin
