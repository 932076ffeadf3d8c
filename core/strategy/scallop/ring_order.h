// The order and the direction of passes that lie side by side on a surface.
#pragma once
#include "core/strategy/finishing/finish_linker.h"

namespace burin {

/// Seen from the tool, the next level lies on its right.
struct RingPass {
    Pass pass;
    int level = 0;
    double lean = 0;  ///< The mean sine of the slope across it; positive where the surface rises on its right.
};

enum class CutDirection { Climb, Conventional, BothWays };

/// Cuts each time the nearest pass, but on a wall never one before the pass above it. They lie `step` apart.
void cutSideBySide(std::vector<RingPass> passes, double step, CutDirection direction, FinishLinker& linker,
                   const Context& context);

}  // namespace burin
