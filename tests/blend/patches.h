// Exact surfaces, and machining data made from them.
#pragma once
#include <functional>

#include "core/blend/blend.h"

namespace burin::test {

/// A surface over the unit square. Its first derivative crossed with its second points away from the material.
using Patch = std::function<Vec3(double u, double v)>;

Contact contactOn(const Patch& patch, double u, double v);

/// Positive on the side away from the material.
double heightOver(const Patch& patch, const Vec3& point);

/// One zigzag run of `count` passes along u, each of `count` points. CC data when `cutterRadius` is 0.
MachiningData zigzagOver(const Patch& patch, int count, double cutterRadius = 0);

/// A plane through the Y axis that rises by `angle` degrees toward +X, from `from` to `to` along its slope.
Patch slopePatch(double angle, double from, double to, double yFrom = 0, double yTo = 40);

/// The level square of half-width `half` about the Z axis.
Patch floorPatch(double half, double z = 0);

/// A sphere about the origin, in rings, from latitude `from` to `to` in degrees.
Patch spherePatch(double radius, double from, double to);

}  // namespace burin::test
