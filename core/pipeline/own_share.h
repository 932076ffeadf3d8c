// The share of the surface that is left to an operation in a further set-up.
#pragma once
#include "core/document/setups.h"
#include "core/document/workpiece.h"
#include "core/strategy/strategy.h"

namespace burin {

/// Narrows `machining` to what no earlier stage has finished, if the operation covers the surface and its set-up asks
/// for that. `turned` is the part as it lies in the operation's own stage.
void keepToOwnShare(const Job& job, const Workpiece& workpiece, const Workpiece& turned, std::span<const Stage> stages,
                    std::size_t operation, Machining& machining, const Context& context);

}  // namespace burin
