#include <random>

#include "core/machine/kinematics.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

TEST(Kinematics, AnglesPointTheToolAlongTheDirection) {
    EXPECT_EQ(Kinematics(Machine::Xyzac).anglesFor({0, -1, 0}), Vec3(90, 0, 0));
    EXPECT_EQ(Kinematics(Machine::Xyzbc).anglesFor({0, 1, 1}), Vec3(0, 45, 90));
    EXPECT_EQ(Kinematics(Machine::Xyzac).anglesFor({0, 0, 3}), Vec3::Zero());
}

TEST(Kinematics, TakesAPoseToTheAxesAndBack) {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    for (const Machine machine : {Machine::Xyzac, Machine::Xyzbc}) {
        const Kinematics kinematics(machine, {.leastTilt = -180, .mostTilt = 30, .leastTurn = 0, .mostTurn = 360});
        for (int i = 0; i < 200; ++i) {
            const Pose pose{50 * Vec3{normal(random), normal(random), normal(random)},
                            Vec3{normal(random), normal(random), normal(random)}.normalized()};
            const AxisPositions axes = kinematics.axesFor(pose);
            EXPECT_LE(axes.rotary.x() + axes.rotary.y(), 30);
            EXPECT_GE(axes.rotary.z(), 0);
            EXPECT_LT((Kinematics::poseAt(axes).tip - pose.tip).norm(), 1e-9);
            EXPECT_LT((Kinematics::poseAt(axes).axis - pose.axis).norm(), 2e-6);
        }
    }
}

TEST(Kinematics, ThreeAxesTakeOnlyAnUprightTool) {
    const Kinematics mill(Machine::ThreeAxis);
    EXPECT_EQ(mill.axesFor({Vec3(1, 2, 3)}).linear, Vec3(1, 2, 3));
    EXPECT_THAT([&] { mill.axesFor({Vec3::Zero(), Vec3::UnitX()}); }, refuses("needs a tilt of 90 degrees"));
}

}  // namespace
}  // namespace burin::test
