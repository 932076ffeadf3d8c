#include "core/base/error.h"
#include "core/contact/height_tree.h"
#include "core/document/job_file.h"
#include "core/document/setups.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/setup_model.h"
#include "core/verify/verify.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// The least gap between a box and a ball of `radius` on a shank, found at points along every move.
double leastGap(const Program& program, const Box3& box, double radius) {
    double least = kInfinity;
    for (const Block& block : program.blocks) {
        const int count = block.located ? int(lengthOf(block.from, block.move) / 0.2) + 1 : -1;
        for (int i = 0; i <= count; ++i) {
            const Vec3 centre = pointAlong(block.from, block.move, double(i) / count) + radius * block.move.axis;
            for (double up = 0; up < 30; up += 0.5)
                least = std::min(least, box.exteriorDistance(Vec3(centre + up * block.move.axis)) - radius);
        }
    }
    return least;
}

TriangleMesh dimpledBlock() {
    const auto height = [](const Vec2& at) { return -6 * std::exp(-(at - Vec2(12, 10)).squaredNorm() / 30); };
    return together(
        together(heightField(Box2(Vec2(0, 0), Vec2(30, 20)), 20, height), cuboid({0, 0, -10}, {30, 20, -7})),
        cuboid({20, 2, -7}, {26, 18, 3}));
}

TEST(Fixtures, EveryOperationKeepsTheClearance) {
    const Box3 clamp(Vec3(8, -5, 3), Vec3(21, 11, 14));
    for (const char* const kind : {"rough", "auto", "parallel", "waterline", "pencil"}) {
        SCOPED_TRACE(kind);
        TrialJob trial(dimpledBlock());
        Parameters& operation = trial.add(kind, "ball:4");
        if (operation.declares("scallop")) operation.set("scallop", 0.1);
        EXPECT_LT(leastGap(trial.compute().program, clamp, 2), 0);
        appendFixture(trial.job, "box").parse("box", "8,-5,3,21,11,14");
        const Program unaware = trial.result.program;
        EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_GE(leastGap(trial.result.program, clamp, 2), 1);

        const SetupModel model(trial.job, trial.workpiece);
        const Proof proof =
            verify(unaware, {.tools = {{1, toolNumbered(trial.job, 1)}}, .setups = {model.scene()}}).proof;
        ASSERT_FALSE(proof.safe());
        EXPECT_EQ(proof.findings[0].kind, FindingKind::Fixture);
    }
}

TEST(Fixtures, APocketWithoutAPartGoesRoundAClamp) {
    TrialJob trial;
    writeFileAtomically(trial.scratch / "square.json", R"({"loops": [[[0, 0], [40, 0], [40, 30], [0, 30]]]})");
    trial.add("pocket", "ball:4", {{"region", (trial.scratch / "square.json").string()}, {"depth", "2"}});
    appendFixture(trial.job, "box").parse("box", "15,-5,0,25,12,20");
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_NEAR(leastGap(trial.result.program, Box3(Vec3(15, -5, 0), Vec3(25, 12, 20)), 2), 1.1, 0.1);
}

TEST(Fixtures, AreNamedWhenTheyHoldOffAToolThatHasNoPart) {
    const HeightTree clamp(cuboid({15, -5, 0}, {25, 12, 20}));
    EXPECT_THAT(heldOffWarning({.fixtures = &clamp}), testing::StartsWith("A fixture keeps"));
    EXPECT_THAT(heldOffWarning({.tool = parseTool("ball:4,stickout=20,holder=25"), .fixtures = &clamp}),
                testing::StartsWith("A fixture, the shank or the holder"));
}

TEST(Fixtures, AViceGripsEachClampingAndTheNextFinishesWhatItCovered) {
    TrialJob trial(cuboid({0, 0, 0}, {30, 20, 16}));
    appendFixture(trial.job, "vice").set("grip", 5.0);
    trial.add("auto", "ball:4", {{"scallop", "0.1"}});
    trial.add("auto", "ball:4", {{"scallop", "0.1"}}).set("setup", double(addSetup(trial.job, -Vec3::UnitZ())));
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_TRUE(fixturesOf(trial.job, trial.workpiece).bounds().isApprox(Box3(Vec3(0, -25, -37.5), Vec3(30, 45, 5))));
    EXPECT_NEAR(fixturesOf(trial.job, trial.workpiece, trial.job.setups.data()).bounds().min().z(), 11, 1e-9);

    // The heights of the ball's centre beside the middle of a gripped wall.
    std::array<Box3, 2> beside;
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        const Vec3 middle = pointAlong(block.from, block.move, 0.5) + 2 * block.move.axis;
        if (middle.y() < -1.9 && std::abs(middle.x() - 15) < 12) beside[block.operation].extend(middle);
    }
    EXPECT_GE(beside[0].min().z(), 8);
    EXPECT_LE(beside[1].max().z(), 8);
    EXPECT_LT(beside[1].min().z(), 1);
    EXPECT_GT(beside[1].max().z(), 6);
}

TEST(Fixtures, ATableTurnsClearOfThem) {
    TrialJob trial(cuboid({-10, -10, 0}, {10, 10, 20}));
    trial.job.output.parse("machine", "xyzac");
    appendFixture(trial.job, "box").parse("box", "-60,-60,-10,60,60,0");
    trial.add("auto", "ball:4", {{"scallop", "0.1"}}).set("setup", double(addSetup(trial.job, Vec3(0, -1, 1))));
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_GE(leastGap(trial.result.program, Box3(Vec3(-60, -60, -10), Vec3(60, 60, 0)), 2), 1);
}

TEST(Fixtures, AreSavedMakeToolpathsStaleAndNameTheirFaults) {
    TrialJob trial(cuboid({0, 0, 0}, {30, 20, 16}));
    trial.add("parallel", "ball:4", {{"scallop", "0.1"}});
    const std::string before = programKey(trial.job);
    Parameters& body = appendFixture(trial.job, "file");
    EXPECT_THAT([&] { trial.compute(); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("Body: choose its file")));
    writeStl(cuboid({0, 0, 0}, {1, 2, 1}), trial.scratch / "clamp.stl");
    for (const auto& [key, text] : Settings{{"frame", "inch"}, {"turn", "90"}, {"shift", "0,0,16"}})
        body.parse(key, text);
    body.set("file", (trial.scratch / "clamp.stl").string());
    EXPECT_NE(programKey(trial.job), before);
    trial.compute();
    EXPECT_TRUE(
        fixturesOf(trial.job, trial.workpiece).bounds().isApprox(Box3(Vec3(-50.8, 0, 16), Vec3(0, 25.4, 41.4))));
    saveJob(trial.job, trial.scratch / "job.burin");
    EXPECT_EQ(loadJob(trial.scratch / "job.burin"), trial.job);
}

TEST(Finishing, TheHolderKeepsOffStockThatStillStands) {
    TrialJob trial(cuboid({0, 0, -20}, {30, 20, -8}));
    trial.job.stock.parse("box", "-20,0,-20,30,20,0");
    trial.add("rough", "flat:6", {{"boundary", "2,-5,35,25"}, {"bottom", "-8"}});
    trial.add("parallel", "ball:4,stickout=6,holder=16", {{"scallop", "0.1"}, {"bottom", "-8"}});
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_THAT(trial.result.operations[1].warnings, testing::Contains(testing::HasSubstr("holder keeps")));
}

}  // namespace
}  // namespace burin::test
