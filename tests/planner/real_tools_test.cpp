// Plans with tools that can be bought: their lengths, their ways in, and no passes where there is no stock.
#include <bit>
#include "core/document/tool_library.h"
#include "core/planner/auto_plan.h"
#include "core/planner/kit.h"
#include "core/planner/tool_chain.h"
#include "tests/support/holed_plate.h"

namespace burin::test {
namespace {

using testing::HasSubstr;

Plan planWithTools(TrialJob& trial, std::initializer_list<const char*> tools) {
    for (const char* const spec : tools) addTool(trial.job, parseTool(spec));
    trial.job.plan.parse("scallop", "0.05");
    Plan plan = planJob(trial.job, loadWorkpiece(trial.job), defaultMaterials());
    trial.job = plan.job;
    return plan;
}

std::string reasonFor(const Plan& plan, Miss cause) {
    const auto found = std::ranges::find(plan.uncut, cause, &Uncut::cause);
    return found == plan.uncut.end() ? "" : found->reason;
}

TEST(RealTools, OnlyAShankThatCarriesTheLengthAllowsMoreThanTwelveDiameters) {
    EXPECT_EQ(longestStickout(parseTool("ball:3")), 36);
    EXPECT_EQ(longestStickout(parseTool("ball:3,flutes=8,shank=6")), 72);
    EXPECT_EQ(longestStickout(parseTool("ball:3,flutes=8,shoulder=3@36,shank=6")), 36);
    // Of the plain tool's bending, (35/36)³ is in the neck, and the shank is 16 times as stiff.
    EXPECT_NEAR(longestStickout(parseTool("ball:3,flutes=8,shoulder=3@35,shank=6")), 46.9, 0.1);
}

TEST(RealTools, WhatIsTooDeepIsListedWithTheToolThatWouldReachIt) {
    TrialJob trial(holedPlate(holeOutline(14, 32), 50, 54));
    const Plan plan = planWithTools(trial, {"flat:6", "ball:3"});
    EXPECT_EQ(plan.tools[1].spec, "ball:3,stickout=36,holder=19");
    EXPECT_EQ(parseTool(plan.tools[0].spec), toolNumbered(plan.job, 1));
    EXPECT_LE(toolNumbered(plan.job, 1).stickout, 72);
    EXPECT_THAT(reasonFor(plan, Miss::Holder), HasSubstr("stick-out of 53 mm: a Ø3 ball on a Ø5 shank"));
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
}

TEST(RealTools, TheLongerToolGoesDeepAndTheSmallerIntoTheCorners) {
    TrialJob trial(holedPlate(holeOutline(16 * std::numbers::sqrt2, 4), 50, 54));
    const Plan plan = planWithTools(trial, {"flat:6", "ball:6", "ball:3"});
    EXPECT_GT(plan.tools[0].stickout, 50);
    EXPECT_EQ(plan.tools[2].stickout, 36);
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const StockField left = AxisInStock(trial, stockOf(trial.job, trial.workpiece)->box, 0).field;
    EXPECT_NEAR(left.heightAt({0, 0}), -50, 0.06);
    EXPECT_NEAR(left.heightAt({7.45, 7.45}), -35, 2.5);
}

TEST(RealTools, ALibraryToolIsNoLongerThanTheLibrarySays) {
    TrialJob trial(holedPlate(holeOutline(16, 32), 64, 68));
    const Plan plan = planWithTools(trial, {});
    for (const Parameters& entry : plan.job.tools)
        EXPECT_LE(toolOf(entry).stickout, toolNamedBy("@" + entry.text("name")).tool.stickout);
    EXPECT_THAT(reasonFor(plan, Miss::Holder), HasSubstr("stick-out of 67 mm"));
}

TEST(RealTools, ASlimNoseGoesIntoTheCavitySoTheToolIsShorter) {
    // A funnel 30 deep: the nose fits in, and the flange stays above it.
    const auto neededWith = [](const char* spec) {
        TrialJob trial(heightField(Box2(Vec2(-40, -40), Vec2(40, 40)), 40,
                                   [](const Vec2& at) { return std::clamp(at.norm() - 38, -30.0, 0.0); }));
        trial.job.stock.parse("shape", "roughed");
        return planWithTools(trial, {spec}).tools[0].stickout;
    };
    EXPECT_LT(neededWith("ball:6,stickout=60,holder=14@0/20@40/63@40"), neededWith("ball:6,stickout=60,holder=63") - 8);
}

TEST(RealTools, AChainTakesTheLargerToolTooWhereTheSmallerIsTooShort) {
    const std::array<unsigned, 3> reached{0b0111, 0b0011, 0b1001};
    const auto reachOf = [&](std::span<const std::size_t> chain) {
        unsigned together = 0;
        for (const std::size_t i : chain) together |= reached[i];
        return double(std::popcount(together));
    };
    EXPECT_THAT(withEnoughReach({2}, 3, 4, 0.5, reachOf), testing::ElementsAre(0, 2));
    EXPECT_THAT(withEnoughReach({0}, 3, 4, 1.5, reachOf), testing::ElementsAre(0));
}

TEST(PlannedEntry, AFinelyMeshedBoreIsRoughedBeforeTheBallGoesIn) {
    TrialJob trial(holedPlate(holeOutline(12, 400), 6, 6));
    planWithTools(trial, {"flat:10", "ball:6"});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const Box3 stock = stockOf(trial.job, trial.workpiece)->box;
    EXPECT_LE(AxisInStock(trial, stock, 1).steepest, 3.3);
    EXPECT_EQ(AxisInStock(trial, stock, 2).deepest, 0);
}

TEST(PlannedEntry, ASmallerRougherOpensAHoleThatTheUsualOneCannot) {
    TrialJob trial(holedPlate(holeOutline(6.5, 60), 9, 10));
    const Plan plan = planWithTools(trial, {"flat:8", "flat:4", "ball:6"});
    EXPECT_GT(plan.tools[1].stickout, 9);
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_LE(AxisInStock(trial, stockOf(trial.job, trial.workpiece)->box, 3).deepest, 0.31);
}

TEST(PlannedEntry, WhereRoughingCannotGetInThePlanSaysWhatFinishingDoes) {
    TrialJob wide(holedPlate(holeOutline(7, 60), 9, 10)), tight(holedPlate(holeOutline(6.1, 60), 9, 10));
    EXPECT_THAT(planWithTools(wide, {"flat:8", "ball:6"}).tools[1].note, HasSubstr("steps down by ramps"));
    ASSERT_TRUE(wide.compute().proof.safe()) << wide.firstFinding();
    const AxisInStock met(wide, stockOf(wide.job, wide.workpiece)->box, 2);
    EXPECT_LE(met.deepest, 1.25);
    EXPECT_LE(met.steepest, 10.5);

    tight.job.stock.set("top_margin", 1.0);
    const Plan plan = planWithTools(tight, {"flat:10", "ball:6"});
    const auto left = std::ranges::find(plan.uncut, Miss::TooTight, &Uncut::cause);
    ASSERT_NE(left, plan.uncut.end());
    EXPECT_TRUE(std::ranges::any_of(left->points,
                                    [](const SurfacePoint& point) { return std::abs(point.position.z() + 3) < 0.5; }));
}

TEST(PlannedEntry, ASlotInABlockIsAllThatIsCut) {
    TrialJob trial(holedPlate(holeOutline(4.4, 48, 14), 8, 12));
    const Plan plan = planWithTools(trial, {"flat:6", "flat:3", "ball:3"});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    for (const Block& block : trial.blocks(MoveKind::Cut)) ASSERT_LT(std::abs(block.move.to.y()), 0.71);
    EXPECT_EQ(reasonFor(plan, Miss::TooLow), "");
}

TEST(PlannedEntry, AHoleTooSmallForTheBallIsBoredAndNothingToCutIsSaid) {
    TrialJob trial(holedPlate(holeOutline(5.4, 48), 6, 6)), idle(holedPlate(holeOutline(5.4, 48), 6, 6));
    const Plan plan = planWithTools(trial, {"flat:4", "ball:6"});
    ASSERT_EQ(plan.job.operations.size(), 2U);
    EXPECT_EQ(plan.job.operations[1].kind, "bore");
    EXPECT_THAT([&] { planWithTools(idle, {"flat:8", "ball:6"}); }, refuses("no stock that these tools can cut"));
}

}  // namespace
}  // namespace burin::test
