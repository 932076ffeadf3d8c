// The places of five-axis passes, each with the directions from which the tool reaches it.
#pragma once
#include "core/strategy/multiaxis/ball_space.h"

namespace burin {

/// Places that follow each other on the surface, each with a free direction.
struct BallRun {
    Pass centres;
    /// Most are only what the neighbouring cones have in common, which saves two thirds of the work.
    std::vector<AxisChoices> choices;
};

/// The passes' points lie near the surface, and at most `spacing` apart. Passes that lie side by side are joined.
/// Places that no direction reaches are appended to `missed`.
std::vector<BallRun> runsAlong(const BallSpace& space, const std::vector<Pass>& passes, double spacing,
                               std::vector<Vec3>& missed, const Context& context);

}  // namespace burin
