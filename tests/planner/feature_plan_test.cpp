#include "core/document/fixture_settings.h"
#include "core/planner/auto_plan.h"
#include "tests/support/trial_job.h"
#include "tests/support/turned_part.h"

namespace burin::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsSupersetOf;
using ::testing::Not;

struct FeaturePlan : TrialJob {
    FeaturePlan(const TriangleMesh& part, const std::vector<std::string>& tools, const Settings& settings = {},
                double margin = 2, bool vice = false)
        : TrialJob(part) {
        for (const std::string& spec : tools) addTool(job, parseTool(spec));
        for (const auto& [key, text] : settings) job.plan.parse(key, text);
        const Box3 box = part.bounds();
        job.stock.set("box", std::vector{box.min().x() - margin, box.min().y() - margin, box.min().z() - (vice ? 6 : 0),
                                         box.max().x() + margin, box.max().y() + margin, box.max().z() + 1});
        if (vice) appendFixture(job, "vice").parse("grip", "3");
        plan = planJob(job, loadWorkpiece(job), defaultMaterials());
        job = plan.job;
        EXPECT_TRUE(compute().proof.safe()) << firstFinding();
    }

    std::vector<std::string> names() const {
        std::vector<std::string> all;
        for (const Operation& operation : job.operations) all.push_back(nameOf(operation));
        return all;
    }

    Plan plan;
};

TEST(FeaturePlans, APrismaticPartGetsNoBallAndNoIdleOperation) {
    const FeaturePlan trial(
        turnedPart({{2.5, -12}, {20, -12}, {20, -6}, {12, -6}, {12, -1}, {11, 0}, {4.5, 0}, {2.5, -2}}),
        {"flat:50,flutes=6", "flat:10", "ball:6", "drill:5", "drill:6", "cone:12:90"});
    EXPECT_THAT(trial.names(), ElementsAre("Face", "Rough", "Spot", "Drill Ø5", "Finish floors", "Finish walls",
                                           "Chamfer", "Countersink"));
    for (const OperationResult& operation : trial.result.operations) EXPECT_GT(operation.cutLength, 0);
    for (const Uncut& left : trial.plan.uncut)  // The boss's facets hide a sliver of the floor.
        EXPECT_TRUE(left.cause == Miss::Hidden || left.share < 0.001) << left.reason;
}

TEST(FeaturePlans, ABallKeepsToTheSculpturedFaces) {
    std::vector<Vec2> outline{{0, -16}, {25, -16}, {25, -10}, {8, -10}};
    for (int i = 0; i <= 16; ++i)
        outline.emplace_back(i == 16 ? 0 : 8 * std::cos(kPi / 32 * i), -5 + 5 * std::sin(kPi / 32 * i));
    const FeaturePlan trial(turnedPart(outline, 90), {"flat:6", "ball:6"}, {{"scallop", "0.03"}});
    ASSERT_EQ(trial.job.operations.back().kind, "auto");
    for (const Block& block : trial.blocks(MoveKind::Cut, int(trial.job.operations.size()) - 1))
        ASSERT_GT(block.move.to.z(), -8.6);
}

TEST(FeaturePlans, AHoleIsDrilledBoredReamedTappedOrNamed) {
    EXPECT_THAT(FeaturePlan(washer(7.3), {"flat:6", "drill:7"}).names(), IsSupersetOf({"Drill Ø7", "Bore Ø7.3"}));
    EXPECT_THAT(FeaturePlan(washer(6), {"flat:8", "drill:5.8", "drill:6", "reamer:6"}).names(),
                IsSupersetOf({"Drill Ø5.8", "Ream Ø6"}));
    EXPECT_THAT(FeaturePlan(washer(5), {"flat:8", "drill:5", "tap:6:1"}).names(), Not(Contains("Tap Ø5")));
    EXPECT_THAT(FeaturePlan(washer(5), {"flat:8", "drill:5", "tap:6:1"}, {{"threading", "tap"}}).names(),
                Contains("Tap Ø5"));
    EXPECT_THAT(FeaturePlan(washer(8.5), {"flat:8", "drill:8.5", "threadmill:8:1.5"}, {{"threading", "mill"}}).names(),
                Contains("Thread Ø8.5"));
    EXPECT_THAT(FeaturePlan(washer(3.3), {"flat:8"}).plan.notes, Contains(HasSubstr("It takes a Ø3.3 drill")));
}

TEST(FeaturePlans, TheSecondSideHasItsOwnOriginOffsetAndNumber) {
    const TriangleMesh part = together(together(cuboid({0, 0, -12}, {60, 40, -4}), cuboid({10, 10, -4}, {50, 30, 0})),
                                       cuboid({20, 15, -15}, {40, 25, -12}));
    const FeaturePlan trial(part, {"flat:50,flutes=6", "flat:10"}, {{"setups", "2"}}, 3, true);
    EXPECT_THAT(trial.names(), Contains("Face, set-up 2"));
    ASSERT_EQ(trial.result.clampings.size(), 2U);
    const Clamping& second = trial.result.clampings[1];
    EXPECT_TRUE(second.jaws == 20.0 || second.jaws == 40.0);
    EXPECT_LT((second.placement * Vec3(0, 20 - second.jaws.value_or(0) / 2, 0)).norm(), 1e-6)
        << "at the fixed jaw, on the parallels";
    const std::string text = trial.result.program.text.substr(trial.result.fileStarts[1]);
    EXPECT_THAT(text, HasSubstr("Set-up 2, flipped about X"));
    EXPECT_THAT(text, HasSubstr("\nG55\n"));
    EXPECT_THAT(text, testing::ContainsRegex("Z15\\.[ \n]"));
}

TEST(FeaturePlans, TheSecondSideTakesTheOverhangAndCutsNoAirUnderIt) {
    const FeaturePlan trial(cuboid({0, 0, -14}, {30, 20, 0}), {"flat:6"}, {{"setups", "2"}}, 4, true);
    ASSERT_EQ(trial.result.clampings.size(), 2U);
    double lowest = 0, besideThePart = 0;
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        if (block.move.axis.z() > 0)
            lowest = std::min(lowest, block.move.to.z());
        else if (block.move.to.z() > -13)
            besideThePart += lengthOf(block.from, block.move);
    }
    EXPECT_NEAR(lowest, -14.5, 0.02) << "past the part, so that no foil stays";
    EXPECT_LT(besideThePart, 2 * 120) << "under two laps: one is for the rim that the first side's walls have left";
}

TEST(FeaturePlans, JawsBearOnAWallThatRunsThroughTheCellsCentres) {
    const FeaturePlan trial(cuboid({0, 0, -12}, {20, 30, 0}), {"flat:6"}, {{"setups", "2"}}, 1, true);
    ASSERT_EQ(trial.result.clampings.size(), 2U);
    EXPECT_EQ(trial.result.clampings[1].jaws, 30.0);
}

TEST(FeaturePlans, AThinPartStandsOutOfTheJawsOnItsSecondSide) {
    const FeaturePlan trial(cuboid({0, 0, -3}, {60, 30, 0}), {"flat:6"}, {{"setups", "2"}}, 2, true);
    EXPECT_THAT(trial.plan.notes, Contains(HasSubstr("grips 1 mm, to let the part stand out")));
    ASSERT_EQ(trial.result.clampings.size(), 2U);
    EXPECT_EQ(trial.result.clampings[1].jaws, 30.0);
    EXPECT_EQ(trial.names().back(), "Finish floors, set-up 2");
    EXPECT_GT(trial.result.operations.back().cutLength, 60 * 30 / 6);
}

TEST(FeaturePlans, TheSecondSideRoughsNoHoleThatTheFirstHasDrilled) {
    TriangleMesh plate = turnedPart({{4, -15}, {24, -15}, {24, 0}, {4, 0}}, 64);
    for (Vec3& vertex : plate.vertices)
        if (xy(vertex).norm() > 20) vertex.head<2>() *= 24 / xy(vertex).cwiseAbs().maxCoeff();
    const FeaturePlan trial(plate, {"flat:50,flutes=6", "flat:10", "flat:4", "drill:8"}, {{"setups", "2"}}, 2, true);
    EXPECT_THAT(trial.names(), Contains("Face, set-up 2"));
    EXPECT_THAT(trial.names(), Contains("Drill Ø8"));
    for (std::size_t i = 0; i < trial.names().size(); ++i)
        EXPECT_GT(trial.result.operations[i].cutLength, 0) << trial.names()[i];
}

TEST(FeaturePlans, TheSecondSideDropsNoPlugIntoAWindow) {
    TriangleMesh frame = turnedPart({{14, -10}, {24, -10}, {24, 0}, {14, 0}}, 64);
    for (Vec3& vertex : frame.vertices)
        if (xy(vertex).norm() > 20) vertex.head<2>() *= 24 / xy(vertex).cwiseAbs().maxCoeff();
    const FeaturePlan trial(frame, {"flat:8"}, {{"setups", "2"}}, 2, true);
    EXPECT_EQ(trial.result.clampings.size(), 2U);
    EXPECT_GT(trial.plan.finished, 0.99);
}

TEST(FeaturePlans, AFreeFormPartStaysInAFrameOnTabs) {
    std::vector<Vec2> outline;
    for (int i = 0; i <= 24; ++i)
        outline.emplace_back(i % 24 == 0 ? 0 : 14 * std::sin(kPi / 24 * i), -6 - 6 * std::cos(kPi / 24 * i));
    const Settings settings{{"setups", "2"}, {"scallop", "0.1"}};
    const FeaturePlan trial(turnedPart(outline, 48), {"flat:6", "ball:4", "drill:6"}, settings, 18, true);
    EXPECT_EQ(trial.names().front(), "Drill for the pins");
    EXPECT_GT(trial.plan.finished, 0.8);
    ASSERT_EQ(trial.result.clampings.size(), 2U);
    const std::vector<Block> strokes = trial.blocks(MoveKind::Cut, 0);
    EXPECT_LT(xy(Vec3(trial.result.clampings[1].placement * strokes.front().move.to)).norm(), 1e-6)
        << "the origin is on a pin";
    EXPECT_NEAR(trial.result.clampings[1].jaws.value_or(0), 64, 1e-6);
}

}  // namespace
}  // namespace burin::test
