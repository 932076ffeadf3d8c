#pragma once
#include "core/strategy/finishing/touch_points.h"

namespace burin {

/// Under an overhang, stock hangs down to the next face like a curtain. No face asks for passes there, so a tool on
/// that next face would meet all its height at once. These are places at which to cut it on the way down, as points
/// without area. Needs `machining.stock`.
std::vector<TouchPoint> curtainPoints(const Machining& machining, std::span<const TouchPoint> points, double spacing,
                                      const Context& context = {});

}  // namespace burin
