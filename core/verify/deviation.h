// Simulated stock against the part: positive is material left, negative a gouge.
#pragma once
#include "core/stock/dexel_stock.h"
#include "core/visibility/obstacles.h"

namespace burin {

/// The signed distance to the part from a point of the stock's surface. A face that no cutter has made is never a
/// gouge, though it may lie in the part, or under one that is only a sheet. Under a sheet a gouge is no deeper than the
/// way to its rim, so a cut that passes beside the rim is none.
double deviationAt(const Vec3& point, const DexelStock& stock, const Obstacles& part);

struct DeviationMap {
    std::vector<float> values;  ///< One for each point.
    double gouged = 0;          ///< The deepest gouge, as a positive number.
    double left = 0;            ///< The thickest material under a surface that a cutter has made.
    Vec3 gougedAt = Vec3::Zero(), leftAt = Vec3::Zero();
};

/// With `cutOnly`, the points that no cutter has made are not measured, and get 0.
DeviationMap deviationMap(std::span<const Vec3> points, const DexelStock& stock, const Obstacles& part,
                          bool cutOnly = false, const Context& context = {});

}  // namespace burin
