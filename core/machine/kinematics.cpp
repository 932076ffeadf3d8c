#include "core/machine/kinematics.h"

#include <fmt/format.h>

#include <optional>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

constexpr double kAngleSlack = 1e-4;

/// The solution whose tilt is not negative, with no regard to limits.
Vec3 plainAngles(Machine machine, const Vec3& direction) {
    const double scale = std::pow(10.0, kAngleDecimals);
    const auto written = [scale](double angle) { return std::round(degrees(angle) * scale) / scale + 0.0; };
    const double tilt = written(std::atan2(xy(direction).norm(), direction.z()));
    if (machine == Machine::Xyzac) return {tilt, 0, written(std::atan2(direction.x(), -direction.y()))};
    return {0, tilt, written(std::atan2(direction.y(), direction.x()))};
}

double asWritten(double angle) { return parseNumber(formatNumber(angle, kAngleDecimals)).value(); }

/// The same position of the table, within its limits and as near to `turn` as they allow. An endless axis
/// keeps within 0 to 360, which ends at the same place however the control wraps it.
std::optional<double> turnWithin(const RotaryLimits& limits, double turn) {
    if (std::isinf(limits.leastTurn) && std::isinf(limits.mostTurn)) return turn < 0 ? asWritten(turn + 360) : turn;
    for (const double laps : {0, 1, -1}) {
        const double each = turn + 360 * laps;
        if (each >= limits.leastTurn - kAngleSlack && each <= limits.mostTurn + kAngleSlack)
            return laps == 0 ? turn : asWritten(each);
    }
    return std::nullopt;
}

}  // namespace

Vec3 Kinematics::anglesFor(const Vec3& direction) const {
    Vec3 plain = plainAngles(machine_, direction);
    if (limits_.thousandths) plain = (plain * 1000).array().round() / 1000;
    const double tilt = plain.x() + plain.y();
    if (std::fmod(tilt, 180) == 0) plain.z() = 0;

    const double greatest = machine_ == Machine::ThreeAxis ? 0 : std::max(limits_.mostTilt, -limits_.leastTilt);
    if (tilt > greatest + kAngleSlack)
        throw InputError(fmt::format("needs a tilt of {} degrees, and the machine's greatest is {}",
                                     formatNumber(tilt, 2), formatNumber(greatest, 2)));
    const bool forward = tilt <= limits_.mostTilt + kAngleSlack;
    if (const auto turn = turnWithin(limits_, plain.z()); turn && forward) return {plain.x(), plain.y(), *turn};

    const double opposite = asWritten(plain.z() + (plain.z() > 0 ? -180 : 180));
    if (const auto turn = turnWithin(limits_, opposite); turn && tilt <= kAngleSlack - limits_.leastTilt)
        return {0.0 - plain.x(), 0.0 - plain.y(), *turn};
    throw InputError(fmt::format("needs the table at C{}, which is beyond its limits",
                                 formatNumber(forward ? plain.z() : opposite, 2)));
}

AxisPositions Kinematics::axesFor(const Pose& pose) const {
    const Vec3 angles = anglesFor(pose.axis);
    return {toPart(angles).transpose() * pose.tip, angles};
}

Pose Kinematics::poseAt(const AxisPositions& axes) {
    const Eigen::Matrix3d turn = toPart(axes.rotary);
    return {turn * axes.linear, turn.col(2)};
}

Eigen::Matrix3d Kinematics::toPart(const Vec3& angles) {
    const auto about = [&](int axis) -> Eigen::Matrix3d {
        return Eigen::AngleAxisd(radians(angles[axis]), Vec3::Unit(axis)).matrix().unaryExpr([](double v) {
            return std::abs(v - std::round(v)) < 1e-15 ? std::round(v) : v;
        });
    };
    return about(2) * about(0) * about(1);
}

}  // namespace burin
