// Edges, cut with the flank of a cone.
#pragma once

#include "core/strategy/finishing/finished_faces.h"
#include "core/strategy/strategy.h"

namespace burin {

/// Whether the cone's flank lies along a face that slopes so many degrees from level.
bool suitsChamfer(const Tool& cone, double slope);

/// Cuts what is not `finished` of the chamfers, which the tool must suit. Its point, which hardly cuts, runs a little
/// below them where there is room.
StrategyResult planChamfers(const Machining& machining, std::span<const TriangleMesh> chamfers,
                            const FinishedFaces& finished, bool climb, const Context& context = {});

/// Breaks level edges, each with the material on its left, by `width` in plan. That cuts into the part on purpose.
StrategyResult planDeburring(const Machining& machining, std::span<const Stroke> edges, double width, bool climb,
                             const Context& context = {});

}  // namespace burin
