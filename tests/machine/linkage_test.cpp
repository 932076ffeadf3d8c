#include "core/machine/linkage.h"

#include <gmock/gmock.h>

#include <random>

namespace burin::test {
namespace {

/// Each expected place is worked out from how such a machine is built.
TEST(Linkage, PlacesTheTipAsTheMachineDoes) {
    const Vec3 point(10, 0, 5);
    const auto linearFor = [&](const Linkage& linkage, const Vec3& rotary) -> Vec3 {
        return linkage.toPart(rotary).inverse() * point;
    };
    // The table turns the work the other way, here about an axis 50 mm under the origin.
    EXPECT_TRUE(linearFor({.tiltPivot = {0, 0, -50}}, {90, 0, 0}).isApprox(Vec3(10, 55, -50)));
    EXPECT_TRUE(linearFor({.turnPivot = {30, 0, 0}}, {0, 0, 180}).isApprox(Vec3(50, 0, 5)));
    // A head that lies along X has its pivot 200 mm from the tip that way, and level with it.
    EXPECT_TRUE(linearFor({.mount = RotaryMount::Head, .length = 200}, {0, 90, 0}).isApprox(Vec3(210, 0, -195)));
    EXPECT_TRUE(linearFor({.mount = RotaryMount::Head, .length = 200}, {0, 90, 90}).isApprox(Vec3(10, 200, -195)));
    EXPECT_TRUE(linearFor({.mount = RotaryMount::Mixed, .length = 200}, {0, 90, 90}).isApprox(Vec3(200, -10, -195)));
    EXPECT_EQ(linearFor({.tipControl = true}, {20, 0, 70}), point);
}

TEST(ToolMotion, StraysNoFurtherThanItsBound) {
    std::mt19937 random(3);
    const auto within = [&](double most) { return std::uniform_real_distribution(-most, most)(random); };
    for (int trial = 0; trial < 2000; ++trial) {
        const Linkage linkage{RotaryMount(trial % 3),
                              {0, within(50), within(50)},
                              {within(50), within(50), 0},
                              trial % 3 == 0 ? 0 : 150.0,
                              trial % 7 == 0};
        const AxisPositions from{{within(80), within(80), within(80)}, {within(80), 0, within(200)}};
        const AxisPositions to{from.linear + Vec3(within(20), within(20), within(20)),
                               from.rotary + Vec3(within(20), 0, within(20))};
        const ToolMotion motion(from, to, linkage);
        ASSERT_TRUE(motion.poseAt(1).tip.isApprox(Kinematics::poseAt(to).tip, 1e-9));
        const auto holderAt = [&](double share) -> Vec3 {
            return motion.poseAt(share).tip + 40 * motion.poseAt(share).axis;
        };
        for (const double share : {0.3, 0.5, 0.7})
            ASSERT_LE((holderAt(share) - (holderAt(0) + (holderAt(1) - holderAt(0)) * share)).norm(),
                      motion.stray(40) + 1e-9);
    }
}

}  // namespace
}  // namespace burin::test
