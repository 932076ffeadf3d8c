#pragma once
#include "core/blend/machining_data.h"
#include "core/strategy/strategy.h"

namespace burin {

/// Takes a ball or a bull-nose along passes of CC data, in the order given. Where it would nick the part it backs off
/// along the normal; what it cannot reach that way is left out, with a warning.
StrategyResult planContactPasses(const Machining& machining, const std::vector<ContactRun>& passes,
                                 const Context& context = {});

}  // namespace burin
