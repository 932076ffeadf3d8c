#pragma once
#include "core/machine/kinematics.h"

namespace burin {

inline Eigen::Matrix3d partFromMachine(const Vec3& angles) { return Kinematics::toPart(angles); }
inline Vec3 anglesFor(Machine machine, const Vec3& direction) { return Kinematics(machine).anglesFor(direction); }

}  // namespace burin
