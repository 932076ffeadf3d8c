#include "core/base/parallel.h"
#include "core/contact/probe.h"
#include "core/verify/verify.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// A 30 mm plate, 4 thick under Z-6, with a 10 mm cube standing on it up to Z4.
TriangleMesh cubeOnPlate() { return together(cuboid({-15, -15, -10}, {15, 15, -6}), cuboid({-5, -5, -6}, {5, 5, 4})); }

/// How much a ball leaves on a point of the surface.
double leftOn(const TrialJob& trial, const Vec3& point, double radius) {
    double least = kInfinity;
    Pass chords;
    for (const Block& block : trial.result.program.blocks) {
        if (block.move.kind == MoveKind::Rapid) continue;
        chords.assign(1, block.from);
        appendChords(block.from, block.move, 2e-4, chords);
        for (std::size_t i = 1; i < chords.size(); ++i)
            least = std::min(least, distanceToSegment<Vec3>(point - Vec3(0, 0, radius), chords[i - 1], chords[i]));
    }
    return least - radius;
}

class FinishingWithShape : public ::testing::TestWithParam<const char*> {};

TEST_P(FinishingWithShape, IsProvenAndTheProofRejectsItLoweredByTwiceTheTolerance) {
    const std::array<Settings, 4> spacings{
        {{{"stepover", "1.5"}, {"angle", "25"}}, {{"stepdown", "1.5"}}, {{"stepover", "1.5"}}, {}}};
    const std::array kinds{"parallel", "waterline", "auto", "pencil"};
    for (int seed = 0; seed < campaignSize(4); ++seed) {
        TrialJob trial(landscape(seed + GetParam()[1]));
        const double allowance = seed % 3 == 1 ? 0.25 : 0;
        trial.add(kinds[seed % 4], GetParam(), spacings[seed % 4]).set("allowance", allowance);
        trial.job.output.parse("nc_units", seed % 5 == 2 ? "inch" : "mm");
        Program program = trial.compute().program;
        ASSERT_TRUE(trial.result.proof.safe()) << seed << ": " << trial.firstFinding();
        EXPECT_LE(trial.result.proof.gouge + program.blending, 0.01);

        // Drops at points along the moves owe nothing to the sweeps that the proof uses.
        const Tool tool = parseTool(GetParam());
        Probe shrunk(*trial.workpiece.tree, grown(assemblyOf(tool), allowance - trial.result.proof.gouge - 1e-6));
        for (const Block& block : program.blocks) {
            for (int i = 0; block.located && i < 8; ++i) {
                const Vec3 tip = pointAlong(block.from, block.move, i / 8.0);
                ASSERT_EQ(shrunk.drop(xy(tip), tip.z()), tip.z()) << seed << ": line " << block.line;
            }
        }
        for (Block& block : program.blocks)
            for (Vec3* const point : {&block.from, &block.move.to, &block.move.centre}) point->z() -= 0.02;
        const SetupScene setup{.endOperation = 1, .guards = {{{trial.workpiece.tree.get(), allowance}}}};
        const Proof lowered = verify(program, {.tools = {{1, tool}}, .setups = {setup}}).proof;
        EXPECT_FALSE(lowered.safe()) << seed;
        EXPECT_LE(lowered.gouge, 0.03);
    }
}

INSTANTIATE_TEST_SUITE_P(Every, FinishingWithShape, ::testing::ValuesIn(kToolSpecs));

TEST(Finishing, TheProgramIsTheSameOnOneThreadAndTwo) {
    TrialJob trial(landscape(1));
    trial.add("rough", "flat:6");
    trial.add("auto", "ball:4", {{"scallop", "0.05"}});
    limitThreads(1);
    const JobResult alone = trial.compute();
    limitThreads(2);
    EXPECT_TRUE(trial.compute().program.text == alone.program.text);
    EXPECT_EQ(trial.result.proof.gouge, alone.proof.gouge);
    limitThreads(0);
}

TEST(Parallel, LeavesTheScallopAndFitsArcsOverEdges) {
    TrialJob trial(cubeOnPlate());
    trial.add("parallel", "ball:6", {{"scallop", "0.02"}});
    trial.compute();
    double highest = 0;
    for (int i = 0; i < 100; ++i) highest = std::max(highest, leftOn(trial, {0, i * 0.02, 4}, 3));
    EXPECT_NEAR(highest, 0.019, 0.002);
    EXPECT_THAT(trial.result.program.text, ::testing::HasSubstr("G18\n"));
    EXPECT_EQ(trial.blocks(MoveKind::Plunge).size(), 1U);
    EXPECT_FALSE(trial.blocks(MoveKind::Lead).empty());
}

TEST(Parallel, OneWayKeepsItsAngleAndItsBoundary) {
    TrialJob trial(cubeOnPlate());
    trial.add("parallel", "flat:4", {{"pattern", "one-way"}, {"angle", "30"}, {"boundary", "-12,-8,3,9"}});
    trial.compute();
    Box2 reached;
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        const Vec2 step = xy(block.move.to - block.from);
        reached.extend(xy(block.move.to)).extend(xy(block.from));
        if (step.norm() < 1) continue;
        EXPECT_NEAR(degrees(std::atan2(step.y(), step.x())), 30, 0.1);
    }
    EXPECT_LT((reached.min() - Vec2(-12, -8)).norm() + (reached.max() - Vec2(3, 9)).norm(), 0.002);
}

TEST(Parallel, AThinRibIsNotCutThrough) {
    TrialJob trial(casePath("thin_rib.stl"));
    trial.add("parallel", "flat:0.3", {{"stepover", "0.3"}, {"angle", "20"}});
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
}

TEST(Finishing, AShortToolStaysOffAndSaysSo) {
    for (const char* const kind : {"parallel", "waterline", "auto"}) {
        TrialJob trial(cubeOnPlate());
        trial.add(kind, "ball:4,stickout=6,holder=12", {{"scallop", "0.1"}});
        EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_THAT(trial.result.operations[0].warnings, ::testing::Contains(::testing::HasSubstr("holder"))) << kind;
        EXPECT_GT(leftOn(trial, {7.1, 0, -6}, 2), 1);
    }
}

TEST(Waterline, ClimbsRoundWallsRampsBetweenLevelsAndStopsOnFloors) {
    for (const bool climb : {true, false}) {
        TrialJob trial(cubeOnPlate());
        trial.add("waterline", "flat:4", {{"stepdown", "3"}, {"direction", climb ? "climb" : "conventional"}});
        EXPECT_THAT(trial.compute().operations[0].levels, ::testing::Contains(::testing::DoubleNear(-6, 0.002)));
        for (const Block& block : trial.blocks(MoveKind::Cut)) {
            EXPECT_EQ(cross(xy(block.from), xy(block.move.to)) < 0, climb);
            const Vec2 corner = Vec2::Constant(block.from.z() > -6 ? 5 : 15);
            EXPECT_NEAR(Box2(-corner, corner).exteriorDistance(xy(block.move.to)), 2, 0.005);
        }
        EXPECT_GE(trial.blocks(MoveKind::Ramp).size(), 4U);
        EXPECT_LE(trial.blocks(MoveKind::Plunge).size(), 2U);
    }
}

TEST(Waterline, NoCutterSizeComesOutEmptyOrPlungesAlongTurnedWalls) {
    for (const char* const tool : {"flat:1", "flat:3.175", "flat:5", "ball:6", "bull:10:2", "flat:40"}) {
        TrialJob trial(casePath("block_turned.stl"));
        trial.add("waterline", tool, {{"stepdown", "2"}});
        EXPECT_TRUE(trial.compute().proof.safe());
        for (const Block& block : trial.blocks(MoveKind::Cut)) EXPECT_EQ(block.from.z(), block.move.to.z()) << tool;
        EXPECT_EQ(trial.blocks(MoveKind::Plunge).size(), 1U) << tool;
    }
}

TEST(Waterline, FinishesOneCavityBeforeTheNextAndEntersAHoleThatItJustFits) {
    TrialJob trial(heightField(Box2(Vec2(-20, -10), Vec2(20, 10)), 160, [](const Vec2& p) {
        return (p - Vec2(-10, 0)).norm() < 6 || (p - Vec2(10.3, 0.3)).norm() < 3.3 ? -8 : 0;
    }));
    trial.add("waterline", "ball:6", {{"stepdown", "1"}, {"boundary", "-19,-9,19,9"}});
    trial.compute();
    int hops = 0;
    double deepestInHole = 0;
    const std::vector<Block> cuts = trial.blocks(MoveKind::Cut);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
        hops += (cuts[i].from.x() > 0) != (cuts[i - 1].from.x() > 0) ? 1 : 0;
        if (cuts[i].from.x() > 0) deepestInHole = std::min(deepestInHole, cuts[i].from.z());
    }
    EXPECT_EQ(hops, 1);
    EXPECT_NEAR(deepestInHole, -8, 0.01);
}

TEST(Waterline, SlopeLimitsKeepToTheirBandOfADome) {
    TrialJob trial(heightField(Box2(Vec2(-22, -22), Vec2(22, 22)), 120,
                               [](const Vec2& p) { return std::sqrt(std::max(0.0, 400 - p.squaredNorm())); }));
    trial.add("waterline", "ball:6", {{"stepdown", "0.5"}, {"min_slope", "30"}, {"max_slope", "50"}, {"bottom", "3"}});
    trial.compute();
    std::vector<double> slopes;
    for (const Block& block : trial.blocks(MoveKind::Cut))
        slopes.push_back(degrees(std::acos((block.move.to.z() + 3) / 23)));
    EXPECT_NEAR(std::ranges::min(slopes), 26, 4);
    EXPECT_NEAR(std::ranges::max(slopes), 54, 4);
}

TEST(Pencil, RunsWhereTheBallTouchesWallAndFloor) {
    TrialJob trial(transformed(cubeOnPlate(), Transform(Eigen::AngleAxisd(0.4, Vec3::UnitZ()))));
    trial.add("pencil", "ball:6");
    trial.compute();
    double length = 0;
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        length += lengthOf(block.from, block.move);
        EXPECT_NEAR(block.move.to.z(), -6, 0.002);
        const Vec2 unturned = Eigen::Rotation2Dd(-0.4) * xy(block.move.to);
        EXPECT_NEAR(Box2(Vec2(-5, -5), Vec2(5, 5)).exteriorDistance(unturned), 3, 0.01);
    }
    EXPECT_NEAR(length, 40 + 6 * kPi, 0.1);
}

TEST(AutoFinish, LeavesLittleOnAllThatTheBallCanTouch) {
    const TriangleMesh mesh = landscape(2);
    TrialJob trial(mesh);
    trial.add("auto", "ball:4", {{"scallop", "0.02"}});
    trial.compute();
    Probe probe(*trial.workpiece.tree, grown(assemblyOf(parseTool("ball:4")), -0.001));
    int reachable = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); i += 2) {
        const std::array<Vec3, 3> c = mesh.corners(i);
        const Vec3 point = 0.2 * c[0] + 0.3 * c[1] + 0.5 * c[2];
        const Vec3 tip = point + 2 * ((c[1] - c[0]).cross(c[2] - c[0]).normalized() - Vec3::UnitZ());
        if (probe.hits(tip) || tip.z() < mesh.bounds().min().z()) continue;
        ++reachable;
        EXPECT_LT(leftOn(trial, point, 2), 0.06) << point.transpose();
    }
    EXPECT_GT(reachable, 100);
}

TEST(AutoFinish, FinishesAFacetedHoleThatTheBallJustFits) {
    TriangleMesh mesh;
    const auto rim = [](int i, double radius, double z) {
        return Vec3(radius * std::cos(radians(10.0 * i)), radius * std::sin(radians(10.0 * i)), z);
    };
    for (int i = 0; i < 36; ++i) {
        for (const auto& [radius, z] : {std::pair(3.1, -20.0), {10.0, 0.0}}) {
            mesh.add(rim(i, 3.1, 0), rim(i + 1, 3.1, 0), rim(i, radius, z));
            mesh.add(rim(i + 1, 3.1, 0), rim(i + 1, radius, z), rim(i, radius, z));
        }
    }
    TrialJob trial(mesh);
    trial.add("auto", "ball:6");
    trial.compute();
    for (const double z : {-2.0, -9.3, -16.9})
        EXPECT_LT(leftOn(trial, (rim(4, 3.1, z) + rim(5, 3.1, z)) / 2, 3), 0.015);
}

TEST(AutoFinish, RestFinishingCutsOnlyWhereTheLargerBallLeftMaterial) {
    TrialJob trial(cubeOnPlate());
    trial.add("auto", "ball:2", {{"rest_of", "6"}, {"bottom", "-6"}});
    trial.compute();
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        EXPECT_LT(Box2(Vec2(-5, -5), Vec2(5, 5)).exteriorDistance(xy(block.move.to)), 3.6);
        EXPECT_LT(block.move.to.z(), -3.4);
    }
    for (const Vec3& point : {Vec3(6.2, 1, -6), Vec3(-3, 7.5, -6), Vec3(5, 2, -4.5)})
        EXPECT_LT(leftOn(trial, point, 1), 0.015) << point.transpose();
}

}  // namespace
}  // namespace burin::test
