#pragma once
#include "core/strategy/finishing/touch_points.h"

namespace burin {

/// Roughing from above leaves a wall of stock between an overhang and the face below it. No face asks for passes there,
/// so a tool on that lower face would meet the wall's whole height at once. These are places at which to cut it on the
/// way down, as points without area. Needs `machining.stock`.
std::vector<TouchPoint> overhangStockPoints(const Machining& machining, std::span<const TouchPoint> points,
                                            double spacing, const Context& context = {});

}  // namespace burin
