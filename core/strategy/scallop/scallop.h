// Finishing whose passes are spaced on the surface itself.
#pragma once
#include "core/region/region.h"
#include "core/strategy/finishing/finish_demand.h"
#include "core/strategy/scallop/ring_order.h"

namespace burin {

enum class SurfacePattern {
    Rings,   ///< From the area's border inward.
    Spiral,  ///< The same, as one pass that stays down.
    Morph,   ///< From one curve to another.
};

struct ScallopSettings {
    FinishSettings finish;
    SurfacePattern pattern = SurfacePattern::Rings;
    CutDirection direction = CutDirection::Climb;
    std::array<Polyline2, 2> curves;  ///< Of a morph, in plan. A closed one ends with its first point.
};

/// The passes for the touch points, which lie `spacing` apart.
void cutScallopPasses(const Machining& machining, std::span<const TouchPoint> points, double spacing,
                      const ScallopSettings& settings, FinishLinker& linker, const Context& context);

/// Finishes all of `part` that the tool can touch, and then the creases and what the passes have missed. It does not
/// roll over sharp edges.
StrategyResult planScallop(const Machining& machining, const TriangleMesh& part, const ScallopSettings& settings,
                           const Context& context = {});

}  // namespace burin
