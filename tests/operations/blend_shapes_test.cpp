// Blends whose radius changes, that meet in corners or join the part, and that a bull-nose cuts.
#include "core/operations/blend.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

Settings planesWith(Settings settings) {
    settings.insert({{"first", casePath("blend_floor.cl")}, {"second", casePath("blend_slope.cl")}});
    return settings;
}

TEST(ChangingRadius, BetweenPlanesIsTheCone) {
    TrialJob trial;
    trial.add("blend", "ball:6", planesWith({{"radius", "6"}, {"end_radius", "12"}, {"scallop", "0.05"}}));
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const Blend blend = blendShapeOf(trial.job, 0, trial.workpiece).blends.list.at(0);
    const double from = blend.sections.front().centre.y(), to = blend.sections.back().centre.y();
    ASSERT_GT(std::abs(to - from), 20);
    const auto sunk = [&](const Vec3& centre) {
        double most = -kInfinity;
        for (int i = -500; i <= 2500; ++i) {
            const double radius = 6 + 6 * i / 2000.0;
            const Vec3 spine(-radius * std::tan(radians(30)), std::lerp(from, to, i / 2000.0), radius);
            most = std::max(most, radius - 3 - (centre - spine).norm());
        }
        return most;
    };
    for (const Block& block : trial.blocks(MoveKind::Cut))
        ASSERT_NEAR(sunk(block.move.to + Vec3(0, 0, 3)), 0, 0.005) << block.move.to.transpose();
    trial.job.operations[0].parameters.parse("end_radius", "400");
    EXPECT_THAT([&] { trial.compute(); }, refuses("does not fit"));
}

TEST(BullNose, CutsAFilletWithItsCorner) {
    TrialJob trial;
    trial.add("blend", "bull:8:2", planesWith({{"radius", "10"}, {"path", "sweep"}}));
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_GT(trial.blocks(MoveKind::Cut).size(), 10U);
    for (const Block& block : trial.blocks(MoveKind::Cut))
        ASSERT_NEAR(std::hypot(block.move.to.x() + 2 + 5.7735, block.move.to.z() + 2 - 10), 8, 0.005);
}

Settings cornerOfBlock(Settings settings) {
    settings.insert({{"first_source", "area"},
                     {"first_at", "10,10,0"},
                     {"second_source", "area"},
                     {"second_at", "20,10,-8"},
                     {"third_source", "area"},
                     {"third_at", "10,20,-8"},
                     {"radius", "4"},
                     {"scallop", "0.05"}});
    return settings;
}

/// From a ball's centre to the block whose three edges at one corner are rounded.
double heightOverRounded(const Vec3& centre) { return (centre - Vec3(16, 16, -4)).cwiseMax(0.0).norm() - 4; }

TEST(BallCorner, RoundsThreeEdgesAndWhereTheyMeet) {
    TrialJob trial(cuboid({0, 0, -16}, {20, 20, 0}));
    trial.add("blend", "ball:4", cornerOfBlock({}));
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const Vec3 crown = Vec3(16, 16, -4) + Vec3::Constant(6 / std::numbers::sqrt3);
    double nearest = kInfinity;
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        ASSERT_NEAR(heightOverRounded(block.move.to + Vec3(0, 0, 2)), 2, 0.01) << block.move.to.transpose();
        nearest = std::min(nearest, (block.move.to + Vec3(0, 0, 2) - crown).norm());
    }
    EXPECT_LT(nearest, 0.6);
}

TEST(BallCorner, ARoundThatJoinsThePartIsCutByOtherOperations) {
    TrialJob trial(cuboid({0, 0, -16}, {20, 20, 0}));
    trial.add("parallel", "ball:4", {{"stepover", "2"}, {"boundary", "10,10,20,20"}});
    trial.add("blend", "ball:4", cornerOfBlock({{"round_joins", "true"}}));
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_GT(trial.blocks(MoveKind::Cut, 0).size(), 5U);
    for (const Block& block : trial.blocks(MoveKind::Cut, 0))
        ASSERT_NEAR(heightOverRounded(block.move.to + Vec3(0, 0, 2)), 2, 0.01) << block.move.to.transpose();
}

}  // namespace
}  // namespace burin::test
