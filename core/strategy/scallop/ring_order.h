// The order and the direction of passes that lie side by side on a surface.
#pragma once
#include "core/strategy/path_builder.h"

namespace burin {

/// Seen from the tool, the next level lies on its right.
struct RingPass {
    Pass pass;
    int level = 0;
    double lean = 0;  ///< The mean sine of the slope across it; positive where the surface rises on its right.
};

enum class CutDirection { Climb, Conventional, BothWays };

/// Gives `cut` each time the nearest pass, but on a wall never one before the pass above it. They lie `step` apart.
void visitSideBySide(std::vector<RingPass> passes, double step, CutDirection direction,
                     const std::function<void(const Pass&, FreeSide)>& cut, const Context& context);

}  // namespace burin
