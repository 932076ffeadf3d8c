// The simulation against the proof: it starts from the same stock, and finds a gouge only where there is one.
#include "core/document/setups.h"
#include "core/pipeline/simulated.h"
#include "core/stock/simulation.h"
#include "core/verify/deviation.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

DeviationMap simulatedDeviation(const TrialJob& trial, std::span<const Block> blocks, double cell) {
    const SimulationStart start = simulationStart(trial.job, trial.workpiece, cell, 0);
    const DexelStock stock = Simulation(blocks, toolsByNumber(trial.job), start.stock, {.cell = cell}).atEnd();
    return deviationMap(meshOf(stock).vertices, stock, Obstacles(trial.workpiece.surface->mesh()), true);
}

std::vector<Block> shifted(std::vector<Block> blocks, const Vec3& by) {
    for (Block& block : blocks) {
        block.from += by;
        block.move.to += by;
    }
    return blocks;
}

TriangleMesh turnedSteps() {
    const TriangleMesh steps = together(cuboid({-15, -12, -8}, {15, 12, -4}), cuboid({-6, -5, -4}, {6, 5, 0}));
    return transformed(steps, Transform(Eigen::AngleAxisd(0.3, Vec3::UnitZ())));
}

TEST(SimulatedJob, AFinishingJobStartsFromTheRoughedPart) {
    TrialJob trial(together(cuboid({-20, -20, -12}, {20, 20, -10}), cuboid({-5, -5, -10}, {5, 5, 0})));
    trial.add("parallel", "ball:6", {{"stepover", "1"}});
    trial.job.setup.parse("clearance", "1.5");
    trial.compute();
    const DexelStock start = simulationStart(trial.job, trial.workpiece, 0.25, 0).stock;
    EXPECT_NEAR(start.surfaceNear({14, 14, -8})->z(), -8.5, 1e-4);
    EXPECT_NEAR(start.surfaceNear({6.6, 0, -4})->x(), 6.5, 0.005);
    EXPECT_TRUE(std::ranges::all_of(meshOf(start).vertices, [&](const Vec3& p) { return start.isUncut(p); }));

    trial.job.stock.parse("shape", "box");
    EXPECT_TRUE(simulationStart(trial.job, trial.workpiece, 0.25, 0).stock.contains({14, 14, -1}));
}

TEST(SimulatedJob, TheRoughedPartIsClearedFromEachSetUp) {
    TrialJob trial(together(cuboid({-3, -3, -14}, {3, 3, -2}), cuboid({-10, -10, -2}, {10, 10, 0})));
    Parameters& operation = trial.add("parallel", "ball:6");
    trial.workpiece = loadWorkpiece(trial.job);
    const auto start = [&] { return simulationStart(trial.job, trial.workpiece, 0.5, 0).stock; };
    EXPECT_TRUE(start().contains({8, 0, -9})) << "under the roof";
    operation.set("setup", double(addSetup(trial.job, -Vec3::UnitZ())));
    const DexelStock flipped = start();
    EXPECT_FALSE(flipped.contains({8, 0, -9}));
    EXPECT_TRUE(flipped.contains({4.6, 0, -9}));
}

TEST(SimulatedJob, NoCellMakesAGougeOfAProvenProgram) {
    TrialJob trial(turnedSteps());
    trial.job.stock.parse("margin", "1");
    trial.job.output.parse("tolerance", "0.002");
    trial.add("rough", "flat:6");
    trial.add("waterline", "bull:4:1", {{"stepdown", "0.7"}});
    trial.add("parallel", "ball:3", {{"stepover", "0.6"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    for (const double cell : {0.3, 0.7, 2.0})
        EXPECT_LE(simulatedDeviation(trial, trial.result.program.blocks, cell).gouged, 0.002) << cell;
}

TEST(SimulatedJob, AGougeOfThreeTolerancesShowsInAWallAndInAFloor) {
    TrialJob trial(turnedSteps());
    trial.job.output.parse("arcs", "false");
    trial.add("waterline", "flat:4", {{"stepdown", "1"}});
    trial.add("parallel", "ball:3", {{"stepover", "0.3"}});
    const std::vector<Block>& blocks = trial.compute().program.blocks;
    for (const Vec3& by : {Vec3(0.03 * std::cos(0.3), 0.03 * std::sin(0.3), 0), Vec3(0, 0, -0.03)})
        EXPECT_NEAR(simulatedDeviation(trial, shifted(blocks, by), 0.4).gouged, 0.03, 0.006) << by.transpose();
}

TEST(SimulatedJob, ACutBesideTheRimOfASheetIsNoGouge) {
    const Box2 area(Vec2(-12, -12), Vec2(12, 12));
    TrialJob trial(heightField(area, 12, [](const Vec2& at) { return at.squaredNorm() / 30; }));
    trial.job.stock.parse("margin", "8");
    trial.job.output.parse("arcs", "false");
    trial.add("rough", "flat:6");
    trial.add("waterline", "ball:4", {{"stepdown", "0.5"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const std::vector<Block>& blocks = trial.result.program.blocks;
    EXPECT_LE(simulatedDeviation(trial, blocks, 0.3).gouged, 0.01);
    EXPECT_NEAR(simulatedDeviation(trial, shifted(blocks, {0, 0, -0.05}), 0.3).gouged, 0.05, 0.01);
}

}  // namespace
}  // namespace burin::test
