#pragma once
#include "core/mesh/surface.h"

namespace burin {

/// All that is flat and faces up at one height, whether or not something hangs over it.
struct FloorLevel {
    double z = 0;  ///< Of its highest vertex.
    double area = 0;
    Box2 bounds;  ///< In the plane's frame, as a slice's points are.
};

struct FloorParameters {
    double tolerance = 0.001;  ///< Heights this close are one level.
    double leastArea = 0.01;   ///< Smaller levels are left out.
    Vec3 direction = Vec3::UnitZ();
};

/// Highest first. The part's top is one of them when it is flat.
std::vector<FloorLevel> floorLevels(const Surface& surface, const FloorParameters& parameters = {});

}  // namespace burin
