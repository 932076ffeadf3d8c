#pragma once
#include "core/strategy/strategy.h"

namespace burin {

struct ParallelSettings {
    double stepover = 0.5;  ///< At most this, in plan.
    double angle = 0;       ///< Of the passes, in degrees anticlockwise from +X.
    bool zigzag = true;
    Wanted wanted;
};

/// Finishing along parallel vertical planes, wherever the part lies under the cutter.
StrategyResult planParallel(const Machining& machining, const ParallelSettings& settings, const Context& context = {});
UnlinkedPasses findParallel(const Machining& machining, const ParallelSettings& settings, const Context& context);

}  // namespace burin
