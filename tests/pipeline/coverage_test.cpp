#include "core/pipeline/coverage.h"

#include "core/pipeline/draft.h"
#include "tests/support/holed_plate.h"

namespace burin::test {
namespace {

TEST(Coverage, IsTheShareThatThePassesReach) {
    TrialJob trial(cuboid({0, 0, -10}, {40, 20, 0}));
    trial.job.stock.parse("box", "0,0,-10,40,20,1");
    trial.add("parallel", "flat:6", {{"stepover", "2"}, {"bottom", "0"}, {"boundary", "0,0,17,20"}});
    const Coverage coverage = coverageOf(trial.job, trial.workpiece, trial.compute()).value();
    // The sides, 1,200 mm², are the stock's own. Of the top's 800, the cutter's rim reaches half.
    EXPECT_NEAR(coverage.finished, 0.8, 0.02);
    for (const Vec3& place : coverage.unfinished) EXPECT_GT(place.x(), 19);
}

TEST(Coverage, AWarningIsSettledOnlyByALaterToolThatFinishesThere) {
    TrialJob trial(cuboid({0, 0, -10}, {40, 20, 0}));
    trial.add("rough", "flat:6");
    trial.add("parallel", "ball:4");
    const Coverage coverage{0.9, {Vec3(30, 10, 0)}};
    EXPECT_TRUE(isSettled("Stock stays at X5 Y10.", trial.job, 0, coverage));
    EXPECT_FALSE(isSettled("Stock stays at X29 Y10.", trial.job, 0, coverage));
    EXPECT_FALSE(isSettled("Stock stays at X5 Y10.", trial.job, 1, coverage));
    EXPECT_FALSE(isSettled("The tool plunges at X5 Y10.", trial.job, 0, coverage));
}

TEST(Coverage, TheStickoutThatIsAskedForReachesTheFloor) {
    TrialJob trial(holedPlate(holeOutline(12, 24), 20, 25));
    trial.add("parallel", "ball:4,stickout=12,holder=20", {{"stepover", "1"}, {"bottom", "-20"}});
    trial.compute();
    const double needed = stickoutNeeded(trial.job, trial.workpiece, 0).value();
    EXPECT_GT(needed, 20);
    EXPECT_LE(needed, 23);

    trial.job.tools[0].set("stickout", needed);
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_FALSE(stickoutNeeded(trial.job, trial.workpiece, 0));
    EXPECT_TRUE(std::ranges::any_of(trial.blocks(MoveKind::Cut), [](const Block& block) {
        return xy(block.move.to).norm() < 5 && block.move.to.z() < -19.98;
    }));
}

TEST(Draft, HasTheOperationsOwnStepover) {
    TrialJob trial(cuboid({0, 0, -10}, {40, 20, 0}));
    trial.add("rough", "flat:6");
    Parameters& finish = trial.add("parallel", "ball:4", {{"bottom", "0"}, {"stepover", "2"}});
    trial.workpiece = loadWorkpiece(trial.job);
    Drafter drafter(trial.job, trial.workpiece, {nullptr});
    const auto length = [&] {
        EXPECT_TRUE(drafter.serves(trial.job));
        double sum = 0;
        for (const Block& block : drafter.draft(trial.job)) {
            EXPECT_GT(block.move.to.z(), -0.1);
            if (block.move.kind == MoveKind::Cut) sum += lengthOf(block.from, block.move);
        }
        return sum;
    };
    const double wide = length();
    finish.set("stepover", 0.5);
    EXPECT_NEAR(length() / wide, 4, 0.4);
    finish.set("allowance", 0.1);
    EXPECT_FALSE(drafter.serves(trial.job));
}

TEST(Draft, OfRestRoughingKeepsToWhatIsLeft) {
    TrialJob trial(cuboid({0, 0, -10}, {40, 20, 0}));
    trial.job.stock.set("margin", 8.0);
    trial.add("rough", "flat:10");
    trial.add("rough", "flat:3");
    trial.workpiece = loadWorkpiece(trial.job);
    const JobResult result = computeJob(trial.job, trial.workpiece);
    const std::size_t whole = Drafter(trial.job, trial.workpiece, {nullptr}).draft(trial.job).size();
    EXPECT_LT(10 * Drafter(trial.job, trial.workpiece, {result.operations[0].toolpath}).draft(trial.job).size(), whole);
}

}  // namespace
}  // namespace burin::test
