#include "core/document/setups.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/operation_sequence.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// The verdicts on a job's program, once spoiled: as the job's own, and as a stranger's.
std::array<Proof, 2> verdictsOn(const TrialJob& trial, const std::function<void(std::string&)>& spoil) {
    std::string text = trial.result.program.text;
    spoil(text);
    ProgramReading reading = readProgram(text, {.rotary = true});
    OperationSequence sequence(trial.job, trial.workpiece);
    const VerifyScene own = sequence.scene(std::array{trial.result.operations[0].toolpath.get()}, {});
    return {verify(reading.program, own).proof,
            verify(reading, sceneFor(trial.job, trial.workpiece, reading, 0)).proof};
}

void expectAlike(const std::array<Proof, 2>& proofs, bool safe) {
    EXPECT_EQ(proofs[0].safe(), safe);
    EXPECT_NEAR(proofs[0].gouge, proofs[1].gouge, 1e-4);
    ASSERT_EQ(proofs[0].findings.size(), proofs[1].findings.size());
    for (std::size_t i = 0; i < proofs[0].findings.size(); ++i) {
        EXPECT_EQ(proofs[0].findings[i].kind, proofs[1].findings[i].kind);
        EXPECT_EQ(proofs[0].findings[i].line, proofs[1].findings[i].line);
    }
}

auto replacing(const std::string& old, const std::string& now) {
    return [=](std::string& text) { text.replace(text.rfind(old), old.size(), now); };
}

TEST(OneVerifier, GivesTheSameVerdictWhoeverWroteTheText) {
    TrialJob trial(casePath("open_steps.stl"));
    trial.add("waterline", "ball:6", {{"stepdown", "3"}});
    trial.compute();
    expectAlike(verdictsOn(trial, [](std::string&) {}), true);
    expectAlike(verdictsOn(trial, replacing(" M3", "")), false);
    expectAlike(verdictsOn(trial, replacing("G64 P0.002", "G64 P0.0099")), false);
    expectAlike(verdictsOn(trial, replacing("M5", "G0 X5 Y15\nG1 Z-13.7\nG0 X24 Z40\nM5")), false);
    expectAlike(verdictsOn(trial, replacing("M5", "G0 X5 Y15\nG1 Z-14.2\nG0 Z40\nM5")), false);
}

TEST(OneVerifier, FollowsTheTableInAStrangersProgramToo) {
    TrialJob trial(cuboid({-10, -10, -10}, {10, 10, 0}));
    trial.job.output.parse("machine", "xyzac");
    trial.add("parallel", "ball:6", {{"stepover", "3"}}).set("setup", double(addSetup(trial.job, {0, 1, 1})));
    trial.compute();
    expectAlike(verdictsOn(trial, [](std::string&) {}), true);
    expectAlike(verdictsOn(trial, replacing("G0 A0", "G0 X0 Y0\nG1 Z-1\nG0 Z40\nG0 A0")), false);
    expectAlike(verdictsOn(trial, replacing("G0 A0", "G0 X50 Y0\nG0 Z5\nG0 A0")), false);
}

}  // namespace
}  // namespace burin::test
