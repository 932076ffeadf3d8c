#pragma once
#include "core/strategy/roughing/clearing.h"

namespace burin {

struct Floor {
    double z = 0;
    Box2 bounds;
};

/// Skims level faces, top first, with a flat-bottomed cutter that has roughed the part to `roughAllowance`. It keeps to
/// the areas that roughing cleared, so walls keep their allowance. An area in which more stock stands is left out and
/// named. Of `settings`, the stepdown and floors are not used. Needs `machining.stock`.
StrategyResult planFloorFinish(const Machining& machining, std::span<const Floor> floors, double roughAllowance,
                               ClearingSettings settings, const Context& context = {});

}  // namespace burin
