#include "core/machine/kinematics.h"

namespace burin {

Eigen::Matrix3d partFromMachine(const Vec3& angles) {
    const auto about = [&](int axis) -> Eigen::Matrix3d {
        return Eigen::AngleAxisd(radians(angles[axis]), Vec3::Unit(axis)).matrix().unaryExpr([](double v) {
            return std::abs(v - std::round(v)) < 1e-15 ? std::round(v) : v;
        });
    };
    return about(2) * about(0) * about(1);
}

Vec3 anglesFor(Machine machine, const Vec3& direction) {
    const double scale = std::pow(10.0, kAngleDecimals);
    const auto written = [scale](double angle) { return std::round(degrees(angle) * scale) / scale + 0.0; };
    const double tilt = written(std::atan2(xy(direction).norm(), direction.z()));
    const bool aboutX = machine == Machine::Xyzac;
    const double turn = tilt == 0 || tilt == 180 ? 0
                        : aboutX                 ? written(std::atan2(direction.x(), -direction.y()))
                                                 : written(std::atan2(direction.y(), direction.x()));
    return aboutX ? Vec3(tilt, 0, turn) : Vec3(0, tilt, turn);
}

}  // namespace burin
