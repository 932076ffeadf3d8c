#pragma once
#include "core/strategy/strategy.h"

namespace burin {

struct PencilSettings {
    double angle = 25;  ///< Creases gentler than this, in degrees, are left out.
    Wanted wanted;
};

/// Finishing along the creases, where the cutter touches the part twice.
StrategyResult planPencil(const Machining& machining, const PencilSettings& settings, const Context& context = {});
std::vector<Pass> pencilPasses(const Machining& machining, const PencilSettings& settings, const Context& context);
UnlinkedPasses findPencil(const Machining& machining, const PencilSettings& settings, const Context& context);

}  // namespace burin
