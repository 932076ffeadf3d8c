#pragma once

#include <optional>
#include <span>

#include "core/base/vec.h"

namespace burin {

/// Without ends.
struct Cylinder {
    Vec3 point = Vec3::Zero(), axis = Vec3::UnitZ();
    double radius = 0;

    double heightOf(const Vec3& at) const { return (at - point).dot(axis); }
    Vec3 outwardTo(const Vec3& at) const { return at - point - axis * heightOf(at); }
    /// Negative inside.
    double distanceTo(const Vec3& at) const { return outwardTo(at).norm() - radius; }
};

/// The cylinder nearest to the points, by least squares, from a guess at its axis. Nothing when they lie in a plane.
std::optional<Cylinder> fitCylinder(std::span<const Vec3> points, const Vec3& axis);

}  // namespace burin
