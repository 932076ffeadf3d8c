#pragma once
#include "core/base/context.h"
#include "core/toolpath/move.h"

namespace burin {

/// Replaces runs of like feed moves that lie in a principal plane by arcs, no point of which is further than
/// `tolerance` from them. No arc is nearly straight, tiny, or more than a half turn.
Toolpath fitArcs(const Toolpath& path, double tolerance, const Context& context = {});

}  // namespace burin
