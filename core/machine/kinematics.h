// From a pose to a machine's axes, and back.
#pragma once
#include "core/machine/pose.h"

namespace burin {

/// The last two are table-table machines, with both axes through the work origin and signs by ISO 841.
enum class Machine { ThreeAxis, Xyzac, Xyzbc };

inline constexpr int kAngleDecimals = 4;

/// In degrees.
struct RotaryLimits {
    double leastTilt = 0, mostTilt = 180;
    double leastTurn = -kInfinity, mostTurn = kInfinity;  ///< Of C.
    bool thousandths = false;                             ///< The control takes one decimal less than is usual.
};

/// Positions as a program gives them.
struct AxisPositions {
    Vec3 linear = Vec3::Zero();  ///< X, Y and Z.
    Vec3 rotary = Vec3::Zero();  ///< A, B and C, in degrees.
};

class Kinematics {
public:
    explicit Kinematics(Machine machine, const RotaryLimits& limits = {}) : machine_(machine), limits_(limits) {}

    /// The angles of A, B and C, as they will be written, at which the tool points along `direction`. A positive tilt
    /// is preferred, an endless C lies from 0 up to 360, and an upright tool has all at zero. Throws InputError with a
    /// cause that starts "needs".
    Vec3 anglesFor(const Vec3& direction) const;

    /// The tip is exact at the angles as they are written. Throws as `anglesFor`.
    AxisPositions axesFor(const Pose& pose) const;
    static Pose poseAt(const AxisPositions& axes);

    /// Takes a point of the machine into the part, with A, B and C at `angles`. Exact for quarter turns.
    static Eigen::Matrix3d toPart(const Vec3& angles);

private:
    Machine machine_;
    RotaryLimits limits_;
};

}  // namespace burin
