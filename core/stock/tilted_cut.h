// What a tilted tool takes out of a sheet of rays. Private to this folder.
#pragma once
#include "core/stock/dexel_stock.h"
#include "core/stock/sweep_map.h"

namespace burin {

/// The ends of rays along walls are found to a cell over two to this power.
inline constexpr int kWallHalvings = 7;

/// A point is swept when `probe` hits with its tip on `mirror` times the point. The map is the probe's.
struct TiltedSweep {
    const Probe& probe;
    const SweepMap& map;
    const Eigen::Matrix3d& mirror;
};

/// Cuts the rays from `firstRay` to before `endRay`, between the places `low` and `high`. Each new end is a place that
/// was swept, so the grid's error is material left, and never a gouge.
void cutTiltedSheet(DexelStock& stock, const TiltedSweep& sweep, int axis, int sheet, int firstRay, int endRay,
                    float low, float high);

}  // namespace burin
