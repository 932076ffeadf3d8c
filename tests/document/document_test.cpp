#include "core/document/history.h"
#include "core/document/job_file.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

TEST(JobFile, KeepsEveryValueAndMovesWithItsPart) {
    TrialJob trial(landscape(0));
    for (const OperationKind& kind : operationKinds()) trial.add(kind.key, "taper:0.5:10:3.175,stickout=20,holder=11");
    trial.job.operations[0].parameters.parse("name", "황삭 \"one\"");
    trial.job.setup.parse("up", "0.1,0.2,0.7");
    saveJob(trial.job, trial.scratch / "a.burin");
    EXPECT_TRUE(loadJob(trial.scratch / "a.burin") == trial.job);

    const Scratch elsewhere;
    std::filesystem::copy(trial.scratch.path(), elsewhere.path());
    EXPECT_EQ(loadJob(elsewhere / "a.burin").part.text("file"), (elsewhere / "part.stl").string());
}

TEST(JobFile, RefusesWhatItWouldMisread) {
    const Scratch scratch;
    const std::string head = R"({"format": "burin-job", "version": 1, )";
    const std::map<std::string, std::string> complaints{
        {R"({"format": "burin-job", "version": 99})", "newer Burin"},
        {R"({"loops": []})", "not a Burin job"},
        {head + "\n\"part\": {", "line 2"},
        {head + R"("tools": [{"diameter": -1}]})", "tools[0].diameter: Diameter must be"},
        {head + R"("stock": {"margn": 1}})", "no parameter \"margn\""},
        {head + R"("operations": [{"kind": "turn"}]})", "kind \"turn\""},
        {std::string(100000, '['), "nested"}};
    for (const auto& each : complaints)
        EXPECT_THAT([&] { loadJob(scratch.write("bad.burin", each.first)); }, refuses(each.second));
}

TEST(History, UndoesRedoesAndKnowsWhatIsSaved) {
    History history;
    Job job = history.job();
    history.commit(job, "Nothing");
    EXPECT_FALSE(history.canUndo());
    addTool(job, {});
    history.commit(job, "Add tool");
    EXPECT_TRUE(history.modified());
    history.undo();
    EXPECT_FALSE(history.modified());
    EXPECT_EQ(history.redoLabel(), "Add tool");
    history.redo();
    EXPECT_TRUE(history.job() == job);
}

TEST(Workpiece, IsScaledTurnedAndMovedAsTheSetUpSays) {
    TrialJob trial(cuboid({1, 1, 1}, {2, 3, 5}));
    EXPECT_EQ(loadWorkpiece(trial.job).suggestedUnit, LengthUnit::Inch);
    trial.job.part.parse("units", "inch");
    trial.job.setup.parse("up", "-y");
    trial.job.setup.parse("origin", "stock-corner");
    trial.job.stock.parse("top_margin", "2");
    const Workpiece workpiece = loadWorkpiece(trial.job);
    EXPECT_FALSE(workpiece.suggestedUnit);
    EXPECT_TRUE(workpiece.surface->bounds().isApprox(Box3(Vec3(0, 0, -52.8), Vec3(25.4, 101.6, -2))));
    EXPECT_NEAR((workpiece.placement * Vec3(1, 1, 1)).z(), -2, 1e-12);
}

TEST(Compute, AStaleOrUnsafeProgramIsNotExported) {
    TrialJob trial(cuboid({0, 0, -20}, {10, 10, 0}));
    trial.add("waterline", "flat:4,flutes=3", {{"stepdown", "8"}});
    const auto file = trial.scratch.write("out.nc", "old");
    trial.compute();
    trial.job.stock.parse("shape", "box");
    trial.job.stock.parse("margin", "1");
    EXPECT_THAT([&] { exportProgram(trial.job, trial.result, file); }, refuses("stale"));
    EXPECT_EQ(trial.compute().proof.findings.at(0).kind, FindingKind::BeyondFlutes);
    EXPECT_THROW(exportProgram(trial.job, trial.result, file), UnsafeProgram);
    EXPECT_EQ(readFile(file), "old");
}

TEST(Compute, OnlyWhatAnEditTouchesIsComputedAgain) {
    TrialJob trial(cuboid({0, 0, -5}, {10, 10, 0}));
    trial.add("parallel", "ball:4");
    trial.add("waterline", "ball:4");
    const JobResult first = trial.compute();
    trial.job.operations[1].parameters.parse("scallop", "0.05");
    const JobResult second = computeJob(trial.job, trial.workpiece, {}, &first);
    EXPECT_EQ(second.operations[0].toolpath, first.operations[0].toolpath);
    EXPECT_NE(second.operations[1].toolpath, first.operations[1].toolpath);

    writeStl(landscape(0), trial.scratch / "part.stl");
    EXPECT_FALSE(isCurrent(trial.workpiece, trial.job));
    EXPECT_NE(inputKey(trial.job, 0), second.operations[0].key);
}

TEST(Compute, StopsWhenCancelledAndRefusesAnAbsurdJob) {
    TrialJob trial(landscape(0));
    Parameters& finish = trial.add("auto", "ball:4");
    const Context context([&](double done, std::string_view) {
        if (done > 0.2) context.cancel();
    });
    EXPECT_THROW(computeJob(trial.job, loadWorkpiece(trial.job), context), Cancelled);
    finish.parse("stepover", "0.001");
    trial.job.part.parse("units", "m");
    EXPECT_THAT([&] { trial.compute(); }, refuses("check the units"));
}

}  // namespace
}  // namespace burin::test
