#pragma once
#include "core/strategy/strategy.h"

namespace burin {

/// Drills down at each of `places` until the tool rests on the part, less the allowance, in pecks of at most `peck`.
/// A place where the tool would not get below `top` is left out.
StrategyResult planDrill(const Machining& machining, std::vector<Vec2> places, double top, double peck,
                         const Context& context = {});

}  // namespace burin
