// Where on the part a tool can finish, found from the surface's side.
#pragma once
#include "core/mesh/triangle_mesh.h"
#include "core/strategy/strategy.h"

namespace burin {

/// A face that overhangs by less than this, as the Z of its normal, counts as upright.
inline constexpr double kUprightFace = 1e-4;

/// From a point of a plane to the tip of the body that rests on the plane there.
Vec3 tipOffset(const Profile& body, const Vec3& normal);

/// A place from which the tool touches a face of the part, at the allowance.
struct TouchPoint {
    Vec3 tip;
    Vec3 normal;      ///< Of the face, toward the tool.
    double area = 0;  ///< Of the surface that it stands for.
    /// False when the tool would nick a neighbouring face, by up to a third of the spacing. In a faceted hole that
    /// the tool just fits nearly all points are such, though passes close by finish them.
    bool clear = true;
    Eigen::Matrix<float, 3, 2> sides = Eigen::Matrix<float, 3, 2>::Zero();  ///< Of the rectangle that it stands for.
};

/// Touch points about `spacing` apart on every face, and at least one tried on each, within the boundary and above the
/// bottom. With a `largerBall` diameter, only where a ball of that size cannot touch. `heldOff` is set
/// when the cutter alone would touch more. `largerTool` gives that ball its shank and holder.
std::vector<TouchPoint> touchPoints(const Machining& machining, const TriangleMesh& part, double spacing,
                                    double largerBall = 0, const Context& context = {}, bool* heldOff = nullptr,
                                    const std::optional<Tool>& largerTool = {});

}  // namespace burin
