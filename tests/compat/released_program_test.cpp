// Written against the first release: its include paths, names and CMake targets. It must never need a change.
#include <gtest/gtest.h>

#include "core/io/mesh_file.h"
#include "core/io/program_file.h"
#include "core/job/imported.h"
#include "core/job/job_file.h"
#include "core/job/plan/auto_plan.h"
#include "core/job/staging.h"
#include "core/post/cycle_time.h"
#include "core/section/floors.h"
#include "core/sheet/sheet.h"
#include "core/strategy/parallel.h"
#include "core/verify/checks.h"
#include "core/verify/repair.h"
#include "core/verify/simulation.h"

namespace {

using namespace burin;

const std::filesystem::path kCases = std::filesystem::path(BURIN_SOURCE_DIR) / "tests/cases";

Job roughAndFinish() {
    Job job;
    job.part.set("file", (kCases / "open_steps.stl").string());
    addOperation(job, "rough", addTool(job, parseTool("flat:6")));
    addOperation(job, "parallel", addTool(job, parseTool("ball:6"))).parameters.set("stepover", 2.0);
    return job;
}

TEST(Released, AJobIsPlannedProvenAndSimulated) {
    const Job job = roughAndFinish();
    const Workpiece workpiece = loadWorkpiece(job);
    JobResult result = computeJob(job, workpiece);
    const Planner planner(job, workpiece, {});
    EXPECT_TRUE(prove(result.program, planner.scene()).safe());

    StockMemory memory;
    const Planned finishing = planner.plan(std::array{result.operations[0].toolpath.get()}, {}, &memory);
    EXPECT_EQ(finishing.path.moves.size(), result.operations[1].toolpath->moves.size());
    Staging staging(job, workpiece);
    const std::vector<IndexedScene> scenes = staging.scenes(std::array<const Toolpath*, 2>{}, {});
    EXPECT_TRUE(proveIndexed(result.program, scenes, staging.turningRadius()).safe());

    const Stock stock = stockOf(job, workpiece).value();
    EXPECT_LT(Simulation(result.program.blocks, planner.scene().tools, stock, {.cell = 1}).atEnd().volume(),
              stock.box.volume());
    EXPECT_EQ(blockSeconds(result.program.blocks, {}).size(), result.program.blocks.size());

    for (Block& block : result.program.blocks) block.move.to.z() -= 0.5;
    EXPECT_EQ(checkAgainstPart(result.program, planner.scene(), {}).findings.at(0).kind, FindingKind::Gouge);
}

TEST(Released, AStrategyRunsByItself) {
    const Job job = roughAndFinish();
    const Workpiece workpiece = loadWorkpiece(job);
    const Machining machining{.part = workpiece.tree.get(), .bottom = -20, .linking = {.safeHeight = 9}};
    EXPECT_EQ(runStrategy(job.operations[1], machining, {workpiece}, {}).path.moves.size(),
              planParallel(machining, {.stepover = 2}).path.moves.size());
    EXPECT_FALSE(floorLevels(*workpiece.surface, {}).empty());
    EXPECT_EQ(partFromMachine(anglesFor(Machine::Xyzac, -Vec3::UnitY())).col(2), -Vec3::UnitY());
    EXPECT_GT(StockLeft(stockOf(job, workpiece).value()).skin(), 0);
}

TEST(Released, AProgramIsInspectedAndRepaired) {
    const TriangleMesh mesh = readMesh(kCases / "open_steps.stl").mesh;
    const HeightTree tree(mesh);
    const InspectionScene scene{.part = &mesh, .tree = &tree, .tools = {{1, Tool()}}};
    const ProgramReading reading = readProgramFile(kCases / "gouge_side.nc", {}, {});
    const Inspection inspection = inspect(reading, scene);
    EXPECT_EQ(inspection.proof.findings.at(0).kind, FindingKind::Side);
    EXPECT_TRUE(repair(reading, scene).inspection.proof.safe());
    EXPECT_EQ(loadJob(kCases / "version_2.burin").operations.at(0).kind, operationKinds()[0].key);
}

}  // namespace
