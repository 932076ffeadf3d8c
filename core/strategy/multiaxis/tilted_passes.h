#pragma once
#include "core/strategy/multiaxis/ball_space.h"

namespace burin {

/// Takes the ball's centre along the passes in their order, and chooses the tool's axis for each run of them as a
/// whole. Their points lie near the surface, and at most `spacing` apart. What no direction reaches is left out, with a
/// warning.
StrategyResult planTiltedPasses(const BallSpace& space, const std::vector<Pass>& centres, double spacing,
                                const Context& context);

/// The passes of an upright ball's path, as `planTiltedPasses` takes them.
std::vector<Pass> centresOf(const Toolpath& path, double radius, double spacing);

}  // namespace burin
