#pragma once
#include "core/io/drawing/drawn_curves.h"

namespace burin {

struct Chained {
    std::vector<Loop> loops;
    std::vector<DrawnCurve> open;
    std::vector<Vec2> copies;                         ///< A point of each curve that repeated another and was dropped.
    std::vector<std::pair<double, Vec2>> closedGaps;  ///< The width and the place of each, narrowest first.
};

/// Joins open curves end to end into loops. Loose ends within `gap` of each other meet half way, the nearest first.
/// Where three or more curves meet, the outermost way round is the loop; tails and dividing lines stay open.
Chained chainCurves(std::vector<DrawnCurve> curves, double gap, const Context& context);

}  // namespace burin
