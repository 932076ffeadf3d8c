#include "core/visibility/swept_tool.h"

#include <gmock/gmock.h>

#include <random>

namespace burin::test {
namespace {

/// A speck lies a little within one of the tool's bodies somewhere on a move, where samples would miss it.
TEST(SweptTool, FindsEveryCollisionPlantedBetweenTwoClearPoses) {
    const Assembly bodies = assemblyOf(parseTool("ball:6,stickout=22,holder=20"));
    std::mt19937 random(19);
    const auto within = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    const auto anyPositions = [&] {
        return AxisPositions{{within(-60, 60), within(-60, 60), within(-20, 20)}, {within(0, 80), 0, within(-40, 40)}};
    };
    const std::vector<Linkage> linkages{{},
                                        {.tiltPivot = {0, 5, -60}, .turnPivot = {20, -10, 0}},
                                        {.mount = RotaryMount::Mixed, .turnPivot = {20, -10, 0}, .length = 180},
                                        {.mount = RotaryMount::Head, .length = 250},
                                        {.tipControl = true}};
    int planted = 0;
    for (int trial = 0; trial < 1000; ++trial) {
        const AxisPositions from = anyPositions(), to = anyPositions();
        const double share = within(0.2, 0.8), height = within(3, 40);
        const Linkage& linkage = linkages[trial % linkages.size()];
        const AxisPositions start = linkage.fromTableAxes(from), end = linkage.fromTableAxes(to);
        const Pose pose = Kinematics::poseAt(linkage.toTableAxes(
            {start.linear + (end.linear - start.linear) * share, from.rotary + (to.rotary - from.rotary) * share}));
        const Vec3 out = Eigen::AngleAxisd(within(0, 2 * kPi), pose.axis) * pose.axis.unitOrthogonal();
        const Vec3 speck = pose.tip + pose.axis * height + out * ((height < 22.1 ? 3 : 10) - 0.02);
        TriangleMesh mesh;
        mesh.add(speck, speck + 0.01 * out, speck + 0.01 * pose.axis);
        const Obstacles obstacles(mesh);
        const SweptTool tool(obstacles, bodies);
        if (tool.firstContact({from, from}, 0.001) || tool.firstContact({to, to}, 0.001)) continue;
        ++planted;
        EXPECT_LE(tool.firstContact({from, to, linkage}, 0.001).value_or(2), share + 0.01) << "trial " << trial;
    }
    EXPECT_GT(planted, 750);
}

/// Between two round rims the walk meets slivers, whose volume is all rounding.
TEST(SweptTool, SeesNoContactWhereAPlanePartsTheHolderFromATriangle) {
    const Assembly holder{assemblyOf(parseTool("ball:6,stickout=22,holder=20"))[1]};
    std::mt19937 random(7);
    const auto within = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    for (int trial = 0; trial < 20000; ++trial) {
        const AxisPositions at{{within(-60, 60), within(-60, 60), 0}, {within(0, 80), 0, within(-400, 400)}};
        const Pose pose = Kinematics::poseAt(at);
        const Vec3 out = pose.axis.unitOrthogonal(), along = pose.axis.cross(out);
        const double slant = std::clamp(within(-1, 2.5), 0.0, kPi / 2);
        const Vec3 normal = out * std::sin(slant) - pose.axis * std::cos(slant);
        const auto onPlane = [&]() -> Vec3 {
            return pose.tip + pose.axis * 22 + out * 10 + normal * 0.05 + along * within(-9, 9) +
                   normal.cross(along) * within(-9, 9);
        };
        TriangleMesh mesh;
        mesh.add(onPlane(), onPlane(), onPlane());
        const Obstacles obstacles(mesh);
        ASSERT_FALSE(SweptTool(obstacles, holder).firstContact({at, at}, 0.001)) << "trial " << trial;
    }
}

/// The table turns half round under a tool that stands 30 mm from its axis.
TEST(SweptTool, FollowsTheCurveAndNotItsChord) {
    const auto meetsSpeckAt = [](double radius) {
        TriangleMesh mesh;
        for (const double y : {-radius, radius}) mesh.add({0, y, 10}, {0.01, y, 10}, {0, y, 10.01});
        const Obstacles obstacles(mesh);
        return SweptTool(obstacles, assemblyOf(parseTool("ball:6")))
            .firstContact({AxisPositions{{30, 0, 0}}, AxisPositions{{30, 0, 0}, {0, 0, 180}}}, 0.001)
            .has_value();
    };
    EXPECT_FALSE(meetsSpeckAt(0));
    EXPECT_FALSE(meetsSpeckAt(26.98));
    EXPECT_TRUE(meetsSpeckAt(27.02));
    EXPECT_TRUE(meetsSpeckAt(32.98));
    EXPECT_FALSE(meetsSpeckAt(33.02));
}

}  // namespace
}  // namespace burin::test
