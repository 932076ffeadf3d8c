#pragma once
#include "core/base/vec.h"

namespace burin {

/// Where the tool is on the part.
struct Pose {
    Vec3 tip = Vec3::Zero();
    Vec3 axis = Vec3::UnitZ();  ///< From the tip toward the holder, of length 1.
};

/// A rotation that takes +Z to `axis`, which is of length 1; none for +Z itself.
inline Eigen::Matrix3d frameAbout(const Vec3& axis) {
    Eigen::Matrix3d frame = Eigen::Matrix3d::Identity();
    if (axis != Vec3::UnitZ()) frame << axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal()), axis;
    return frame;
}

}  // namespace burin
