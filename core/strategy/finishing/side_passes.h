// What the strategies share that run the side of a cutter along a contour.
#pragma once

#include "core/strategy/strategy.h"

namespace burin {

/// The stretches of `contours` that pass the `places` of the tool's axis, which lie `spacing` apart at most. Gaps
/// shorter than `bridge` are cut through. Climbing passes have the part on their right.
std::vector<Pass> passesBy(const std::vector<Pass>& contours, std::span<const Vec2> places, double spacing,
                           double bridge, bool climb);

/// Takes out the pass that is quickest to get to. A loop starts in the middle of a long move, where a lead has room.
Pass takeNearest(std::vector<Pass>& passes, const Vec2& from);

/// Leads in, cuts and leads out. A loop runs a little past its start, so that no mark stays there.
void cutAlong(PathBuilder& builder, const Pass& pass, bool climb);

/// No lower than `level`.
Pass raisedTo(Pass pass, double level);

}  // namespace burin
