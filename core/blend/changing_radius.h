// A blend whose ball grows or shrinks as it rolls.
#pragma once
#include "core/blend/blend.h"

namespace burin {

/// From the blend of the smaller of the two radii. The radius changes evenly along an open spine, and round a closed
/// one there and back. Throws InputError where the ball would leave a surface or run into one.
Blend withChangingRadius(const Blend& smallest, const std::array<const Sheet*, 2>& sheets,
                         const BlendSettings& settings, const Context& context);

}  // namespace burin
