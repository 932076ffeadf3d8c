// The path that takes as wide a cut as it may, and never a wider one.
#pragma once

#include "core/strategy/adaptive/level_map.h"

namespace burin {

/// Where the tool's axis is in plan, and the unit vector along which it moves.
struct Course {
    Vec2 at = Vec2::Zero(), heading = Vec2::UnitX();
};

/// A pass turns no tighter than about half the cutter's radius. Each finer scale halves that.
inline constexpr int kSteeringScales = 5;

/// Steered passes keep this far inside their area, so that arcs can be fitted to them loosely.
inline constexpr double kSteeringMargin = 0.04;

struct SteeredPass {
    Polyline2 points;  ///< Empty when it met no stock.
    Course start, end;
    double area = 0;  ///< That it took.
};

/// Climbs along the edge of the stock, which lies on its right, until it has run out of it or cannot turn away from a
/// wider cut. It takes a finer scale wherever `coarsest` has no room. The map is cut as it goes.
SteeredPass steer(LevelMap& map, const Course& start, int coarsest);

/// The least radius of a turn.
double turningRadiusAt(const LevelMap& map, int scale);

}  // namespace burin
