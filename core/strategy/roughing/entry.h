// Ways down into stock. Each starts at `top` or a little above, and ends at the level that it was given.
#pragma once
#include <optional>

#include "core/toolpath/move.h"

namespace burin {

/// Half turns about `centre`, no steeper than `angle` degrees.
Toolpath helixDown(const Vec3& centre, double radius, double top, double angle, bool anticlockwise);

/// To and fro along the start of `pass`, over at most `stretch`, ending at its first point. Nothing when there is less
/// than `shortest` to ramp along.
std::optional<Toolpath> rampDown(const Pass& pass, double stretch, double shortest, double top, double angle);

}  // namespace burin
