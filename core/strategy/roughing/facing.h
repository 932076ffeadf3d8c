#pragma once

#include "core/strategy/strategy.h"

namespace burin {

struct FacingSettings {
    double level = 0;
    double stepover = 0, stepdown = 0;
    double lastCut = 0;  ///< The depth of a light finishing cut; 0 for none.
};

/// Takes the whole top of the stock down to a level, in straight climbing passes along its longer side that start and
/// end beside it. Throws InputError when the part or a fixture is in the way. Needs `machining.stock`.
StrategyResult planFacing(const Machining& machining, const FacingSettings& settings, const Context& context = {});

}  // namespace burin
