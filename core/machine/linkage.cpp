#include "core/machine/linkage.h"

namespace burin {
namespace {

Transform turnedAbout(const Vec3& pivot, const Eigen::Matrix3d& turn) {
    Transform whole(turn);
    whole.translation() = pivot - turn * pivot;
    return whole;
}

}  // namespace

Linkage Linkage::withTool(double stickout) const {
    Linkage longer = *this;
    if (mount != RotaryMount::Table) longer.length += stickout;
    return longer;
}

Transform Linkage::toPart(const Vec3& rotary) const {
    if (tipControl) return Transform::Identity();
    if (isPlain()) return Transform(Kinematics::toPart(rotary));
    // The length offset acts along Z, as if the head were upright.
    const auto swing = [&](const Eigen::Matrix3d& head) {
        return Transform(Eigen::Translation3d(length * (Vec3::UnitZ() - head.col(2))));
    };
    if (mount == RotaryMount::Head) return swing(Kinematics::toPart(rotary));
    const Eigen::Matrix3d tilt = Kinematics::toPart({rotary.x(), rotary.y(), 0});
    return turnedAbout(turnPivot, Kinematics::toPart({0, 0, rotary.z()})) *
           (mount == RotaryMount::Table ? turnedAbout(tiltPivot, tilt) : swing(tilt));
}

AxisPositions Linkage::fromTableAxes(const AxisPositions& axes) const {
    if (isPlain()) return axes;
    return {toPart(axes.rotary).inverse(Eigen::Isometry) * Kinematics::poseAt(axes).tip, axes.rotary};
}

AxisPositions Linkage::toTableAxes(const AxisPositions& axes) const {
    if (isPlain()) return axes;
    return {Kinematics::toPart(axes.rotary).transpose() * (toPart(axes.rotary) * axes.linear), axes.rotary};
}

/// A chord strays by an eighth of the greatest second derivative.
ToolMotion::ToolMotion(const AxisPositions& from, const AxisPositions& to, const Linkage& linkage)
    : from_(linkage.fromTableAxes(from)),
      to_(linkage.fromTableAxes(to)),
      linkage_(linkage),
      turn_(radians((to.rotary - from.rotary).cwiseAbs().sum())) {
    if (linkage.tipControl) return;
    arm_ = linkage.length;
    if (linkage.mount == RotaryMount::Head) return;
    arm_ += linkage.length + std::max(from_.linear.norm(), to_.linear.norm()) + linkage.greatestShift();
    slide_ = (to_.linear - from_.linear).norm();
}

ToolMotion::ToolMotion(const Pose& from, const Pose& to) : linkage_{.tipControl = true} {
    const Vec3 across = from.axis.cross(to.axis);
    const Vec3 about = across.norm() > 1e-12 ? across.normalized() : from.axis.unitOrthogonal();
    frame_ << about, from.axis.cross(about), from.axis;
    turn_ = std::atan2(across.norm(), from.axis.dot(to.axis));
    from_ = {frame_.transpose() * from.tip};
    to_ = {frame_.transpose() * to.tip, {degrees(turn_), 0, 0}};
}

Pose ToolMotion::poseAt(double share) const {
    const AxisPositions axes{from_.linear + (to_.linear - from_.linear) * share,
                             from_.rotary + (to_.rotary - from_.rotary) * share};
    if (linkage_.isPlain()) return Kinematics::poseAt(axes);
    return {frame_ * (linkage_.toPart(axes.rotary) * axes.linear), frame_ * Kinematics::toPart(axes.rotary).col(2)};
}

double ToolMotion::furthest() const {
    return std::max(from_.linear.norm(), to_.linear.norm()) + linkage_.greatestShift() + 2 * linkage_.length;
}

}  // namespace burin
