#pragma once
#include <span>

#include "core/base/context.h"
#include "core/section/level.h"

namespace burin {

/// Positive for an anticlockwise loop.
double enclosedArea(std::span<const Vec2> loop);

/// Each clockwise loop becomes an island of the smallest anticlockwise one around it. What has no area is dropped.
std::vector<SliceRegion> nestSliceLoops(std::vector<SliceLoop> loops, const Context& context);

}  // namespace burin
