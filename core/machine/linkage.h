// How a machine's X, Y and Z place the tool on the part while its rotary axes turn.
#pragma once
#include "core/machine/kinematics.h"

namespace burin {

/// What carries the rotary axes. With `Mixed`, the head tilts and the table turns.
enum class RotaryMount { Table, Mixed, Head };

/// Burin works in table axes: those of a table whose axes both pass through the work origin, and in which the tool is
/// always upright. A Linkage leads from those to a real machine's. The angles are the same on all of them.
struct Linkage {
    RotaryMount mount = RotaryMount::Table;
    Vec3 tiltPivot = Vec3::Zero();  ///< A point of a table's tilting axis, in work coordinates.
    Vec3 turnPivot = Vec3::Zero();  ///< The same for its C axis, when it is level.
    double length = 0;              ///< From a head's pivot to the tool's tip.
    bool tipControl = false;        ///< The control takes the tip's place on the part, and makes up for all the above.

    /// Whether X, Y and Z are table axes.
    bool isPlain() const {
        return !tipControl && mount == RotaryMount::Table && tiltPivot.isZero(0) && turnPivot.isZero(0);
    }
    /// Whether the tool stays along the machine's Z.
    bool keepsUpright() const { return !tipControl && mount == RotaryMount::Table; }
    /// With a tool that stands out this far from where `length` now ends.
    Linkage withTool(double stickout) const;
    /// No turn of the axes moves a tip further than this from where table axes would have it, unless a head turns.
    double greatestShift() const { return 2 * (tiltPivot.norm() + turnPivot.norm()); }

    /// From X, Y and Z to the tip on the part.
    Transform toPart(const Vec3& rotary) const;
    AxisPositions fromTableAxes(const AxisPositions& axes) const;
    AxisPositions toTableAxes(const AxisPositions& axes) const;
};

/// The tool's way on the part while all of a machine's axes move in step.
class ToolMotion {
public:
    /// The ends are given in table axes.
    ToolMotion(const AxisPositions& from, const AxisPositions& to, const Linkage& linkage = {});
    /// The tip goes straight, and the tool's axis turns in a plane.
    ToolMotion(const Pose& from, const Pose& to);

    Pose poseAt(double share) const;
    /// A bound on how far a point that is `reach` from the tip strays from its chord. Over the share s of the move it
    /// strays s² as far.
    double stray(double reach) const { return turn_ * (turn_ * (arm_ + reach) + 2 * slide_) / 8; }
    /// The tip comes no further than this from the work origin.
    double furthest() const;

private:
    AxisPositions from_, to_;
    Linkage linkage_;
    Eigen::Matrix3d frame_ = Eigen::Matrix3d::Identity();
    double turn_ = 0;   ///< Of all axes together, in radians.
    double arm_ = 0;    ///< The tip is no further from an axis that turns it.
    double slide_ = 0;  ///< How far X, Y and Z move against a table that turns.
};

}  // namespace burin
