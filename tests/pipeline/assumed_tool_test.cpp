// Which tools of another system's program count as guessed.
#include "core/document/job_file.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/imported_program.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

using testing::ElementsAre, testing::HasSubstr, testing::IsEmpty;

std::vector<std::string> toolDoubts(std::span<const Omission> omissions) {
    std::vector<std::string> texts;
    for (const Omission& omission : omissions)
        if (omission.kind == Omission::Kind::Tool) texts.push_back(omission.text);
    return texts;
}

struct ImportTrial : TrialJob {
    ImportTrial() : TrialJob(cuboid({0, 0, -5}, {10, 10, 0})) {}

    void import(const std::string& name, const std::string& text) {
        job = withImported(job, scratch.write(name, text));
    }
    std::vector<std::string> doubts() { return toolDoubts(compute().proof.unchecked); }
};

constexpr const char* kDescribedFlat =
    "LOADTL/1\nCUTTER/10,0\nSPINDL/9000,CLW\nRAPID\nGOTO/0,0,9\nFEDRAT/500\nGOTO/9,0,9\nFINI\n";

TEST(AssumedTool, StaysAGuessInTheSavedJobUntilItIsEdited) {
    ImportTrial trial;
    trial.import("a.nc", "G21 G90\nS9000 M3\nG0 X0 Y0 Z9\nG1 X9 F500\nM2\n");
    saveJob(trial.job, trial.scratch / "a.burin");
    trial.job = loadJob(trial.scratch / "a.burin");
    EXPECT_THAT(trial.doubts(), ElementsAre(HasSubstr("ball:6 is assumed")));
    EXPECT_FALSE(trial.result.proof.complete());
    trial.job.tools[0].parse("shape", "flat");
    EXPECT_THAT(trial.doubts(), IsEmpty());
}

TEST(AssumedTool, AnEditedToolDoesNotAnswerForOtherNumbers) {
    ImportTrial trial;
    trial.import("a.nc", "G21 G90\nT3 M6\nS9000 M3\nG0 X0 Y0 Z90\nG1 X9 F500\nT4 M6\nM3\nG0 X0 Y0 Z90\nG1 X9\nM2\n");
    EXPECT_EQ(trial.doubts().size(), 2U);
    trial.job.tools[0].parse("diameter", "8");
    EXPECT_THAT(trial.doubts(), ElementsAre(HasSubstr("T4 is not in the job")));
    trial.job.operations[0].parameters.set("tools_confirmed", true);
    EXPECT_THAT(trial.doubts(), IsEmpty());
}

TEST(AssumedTool, AToolThatTheFileDescribesOtherwiseIsUnchecked) {
    ImportTrial described;
    described.import("a.apt", kDescribedFlat);
    EXPECT_THAT(described.doubts(), IsEmpty());
    ImportTrial other;
    addTool(other.job, parseTool("ball:4"));
    other.import("a.apt", kDescribedFlat);
    EXPECT_THAT(other.doubts(), ElementsAre(HasSubstr("describes it as flat:10")));
}

TEST(AssumedTool, AStandInThatTheCallerNamesIsTheUsersWord) {
    ImportTrial trial;
    addTool(trial.job, parseTool("ball:4"));
    const auto doubtsWith = [&](int standIn) {
        ProgramReading reading = readProgramFile(trial.scratch.write("a.apt", kDescribedFlat), {});
        return toolDoubts(sceneFor(trial.job, loadWorkpiece(trial.job), reading, standIn).omissions);
    };
    EXPECT_THAT(doubtsWith(1), IsEmpty());
    EXPECT_EQ(doubtsWith(0).size(), 1U);
}

}  // namespace
}  // namespace burin::test
