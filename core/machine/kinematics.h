// Table-table machines, with both axes through the work origin and signs by ISO 841.
#pragma once
#include "core/base/vec.h"

namespace burin {

enum class Machine { ThreeAxis, Xyzac, Xyzbc };

/// Takes a point of the machine into the part, with the axes A, B and C at `angles` degrees. Exact for quarter turns.
Eigen::Matrix3d partFromMachine(const Vec3& angles);

/// The angles, as they will be written, at which the tool points along `direction`. The tilt is never negative, and an
/// upright tool has all at zero. `machine` must have rotary axes.
Vec3 anglesFor(Machine machine, const Vec3& direction);

inline constexpr int kAngleDecimals = 4;

}  // namespace burin
