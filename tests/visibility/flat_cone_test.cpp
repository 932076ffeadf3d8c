#include "core/contact/probe.h"
#include "core/io/mesh/mesh_file.h"
#include "core/mesh/surface.h"
#include "core/visibility/cone.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

TEST(FlatCones, AgreeWithTheUprightToolOnTheTurnedPart) {
    const Surface well(readMesh(casePath("well.stl")).mesh);
    const Obstacles obstacles(well.mesh());
    const SphereGrid grid(400);
    for (const char* const spec : {"flat:6", "bull:8:1.5", "bull:6:1,stickout=25,holder=16"}) {
        const Tool tool = parseTool(spec);
        const RestingTool resting = restingToolAt(obstacles, obstacles.onPart({8, 2, -30}), {tool});
        const SphericalMap cone = visibilityCone(obstacles, resting, grid);
        EXPECT_GT(cone.count(), 0U) << spec;
        for (std::size_t i = 0; i < grid.size(); ++i) {
            const Vec3& axis = grid.centres()[i];
            if (axis.z() < 0.6) continue;
            const Transform upright(Eigen::Quaterniond::FromTwoVectors(axis, Vec3::UnitZ()));
            const HeightTree tree(transformed(well.mesh(), upright));
            const Vec3 tip = upright * resting.tip(axis);
            Probe probe(tree, assemblyOf(tool));
            EXPECT_TRUE(probe.grown(0.02).hits(tip)) << "it touches";
            EXPECT_EQ(probe.grown(cone[i] ? -0.1 : -0.002).hits(tip), !cone[i])
                << spec << " along " << axis.transpose();
        }
    }
}

TEST(FlatCones, AFlatEndGetsIntoTheCornerThatABallCannot) {
    const Surface well(readMesh(casePath("well.stl")).mesh);
    const Obstacles obstacles(well.mesh());
    const SurfacePoint point = obstacles.onPart({14.5, 0, -30});
    EXPECT_TRUE(restingToolAt(obstacles, point, {parseTool("ball:6")}).gouged);
    const RestingTool flat = restingToolAt(obstacles, point, {parseTool("flat:6")});
    EXPECT_FALSE(flat.gouged);
    EXPECT_TRUE(isClear(obstacles, flat, Vec3::UnitZ()));
    EXPECT_FALSE(isClear(obstacles, flat, Vec3(0.3, 0, 1).normalized()));
}

}  // namespace
}  // namespace burin::test
