// Constant-scallop passes for a ball's centre on the whole surface, undercuts included.
#pragma once
#include "core/strategy/multiaxis/ball_space.h"

namespace burin {

/// In the order of cutting, `step` apart, wherever the tool can touch from some direction. `area` holds the faces to
/// finish, if not all. With a `largerBall`, only what a ball of that diameter cannot touch is finished.
std::vector<Pass> centrePasses(const BallSpace& space, double step, const TriangleMesh* area, double largerBall,
                               const Context& context);

}  // namespace burin
