#include "core/document/job_machine.h"
#include "core/document/job_post.h"
#include "core/document/machine_file.h"
#include "core/document/setups.h"
#include "core/nc/read/control_reader.h"
#include "core/nc/read/program_file.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

/// Finishes a cube from 45 degrees on the side of -X, for which the built-in xyzac takes A45 C270.
struct IndexedJob : TrialJob {
    explicit IndexedJob(const Settings& machine) : TrialJob(cuboid({-8, -8, -8}, {8, 8, 0})) {
        job.output.parse("machine", "xyzac");
        for (const auto& [key, text] : machine) job.output.parse(key, text);
        add("parallel", "ball:6", {{"stepover", "4"}}).set("setup", double(addSetup(job, {-1, 0, 1})));
    }

    /// Of a program that is proven, and cuts from the set-up's side.
    std::string text() {
        EXPECT_TRUE(compute().proof.safe()) << firstFinding();
        EXPECT_LT((blocks(MoveKind::Cut).at(0).move.axis - Vec3(-1, 0, 1).normalized()).norm(), 1e-9);
        return result.program.text;
    }
};

TEST(Table, AnEndlessAxisIsIndexedWithinOneTurn) {
    EXPECT_THAT(IndexedJob({}).text(), HasSubstr("G0 A45. C270.\n"));
    EXPECT_THAT(IndexedJob({{"least_turn", "-180"}, {"most_turn", "180"}}).text(), HasSubstr("G0 A45. C-90.\n"));
    for (int step = 0; step < 72; ++step) {
        const Vec3 direction(std::cos(radians(5 * step)), std::sin(radians(5 * step)), 1);
        for (const RotaryLimits limits : {RotaryLimits(), RotaryLimits{-90, 0}}) {
            const Vec3 angles = Kinematics(Machine::Xyzbc, limits).anglesFor(direction);
            EXPECT_TRUE(angles.z() >= 0 && angles.z() < 360) << angles.z();
            EXPECT_LT((Kinematics::toPart(angles).col(2) - direction.normalized()).norm(), 1e-5);
        }
    }
}

TEST(Table, EachPostHeedsTheSenseAndTheWrap) {
    for (const std::string post : {"linuxcnc", "fanuc", "haas"}) {
        EXPECT_THAT(IndexedJob({{"post", post}, {"turn_sense", "reversed"}}).text(), HasSubstr("G0 A45. C90.\n"));
        // The limits are the control's own, so it tilts the other way, half a turn on.
        EXPECT_THAT(IndexedJob({{"post", post}, {"tilt_sense", "reversed"}}).text(), HasSubstr("G0 A45. C90.\n"));
        EXPECT_THAT(
            IndexedJob({{"post", post}, {"max_tilt", "0"}, {"least_tilt", "-90"}, {"tilt_wrap", "signed"}}).text(),
            HasSubstr("G0 A315. C90.\n"));
    }
    EXPECT_THAT(IndexedJob({{"post", "heidenhain"}, {"tilt_sense", "reversed"}}).text(),
                HasSubstr("SPA-45 SPB+0 SPC+90 TURN FMAX SEQ+"));
    EXPECT_THAT(IndexedJob({{"post", "siemens"}, {"tilt_sense", "reversed"}}).text(),
                HasSubstr("90,0,-45,0,0,0,1,0,1)"));
}

TEST(Table, AnAngleIsReadAsTheMachineCountsIt) {
    const auto endOf = [](const RotaryAxis& axis) {
        return readProgram("G0 C-90\nG0 X0 Y0 Z50\n", {.rotary = true, .table = {{RotaryAxis(), axis}}})
            .program.blocks.back()
            .rotaryTo.z();
    };
    EXPECT_EQ(endOf({}), -90);
    EXPECT_EQ(endOf({.reversed = true}), 90);
    EXPECT_EQ(endOf({.wrap = RotaryWrap::Signed}), 90);
    EXPECT_EQ(endOf({.wrap = RotaryWrap::Rollover}), 270);
    EXPECT_THAT([&] { endOf({.wrap = RotaryWrap::Modulo}); }, refuses("line 1: the angle -90 is outside"));
}

TEST(Table, IsReleasedToIndexAndClampedToCut) {
    Settings machine{{"tilt_clamp", "10"}, {"tilt_release", "11"}, {"turn_clamp", "21"}, {"turn_release", "22"}};
    for (const std::string post : {"linuxcnc", "fanuc", "haas", "siemens", "heidenhain"}) {
        machine["post"] = post;
        EXPECT_THAT(IndexedJob(machine).text(), ContainsRegex("M11\n[^M]*M22\n.*45.*M10\n[^M]*M21\n")) << post;
    }
    machine["post"] = "linuxcnc";
    IndexedJob trial(machine);
    std::string text = trial.text();
    text.erase(text.find("M22\n"), 4);
    EXPECT_THAT([&] { readAsControl(text, {.rotary = true, .table = tableConventionsOf(trial.job)}); },
                refuses("before M22 has released its clamp"));
    text = postTextOf(trial.job);
    text.insert(text.find("S{speed} M3"), "M11\n");
    choosePost(trial.job.output, trial.scratch.write("loose.post", text));
    EXPECT_THAT([&] { trial.compute(); }, refuses("it cuts while the table is not clamped"));
    EXPECT_THAT([] { IndexedJob({{"tilt_clamp", "10"}, {"post", "haas"}}).compute(); },
                refuses("tilt_clamp and tilt_release"));
}

TEST(Table, ToolTipControlIsEndedWhereLinuxCncStartsInIt) {
    IndexedJob trial({{"starts_in", "tip"}, {"post", "linuxcnc"}});
    const std::string text = trial.text();
    EXPECT_LT(text.find("M429\nM66 E0 L0\n"), text.find("G0 "));
    EXPECT_TRUE(text.ends_with("M428\nM66 E0 L0\nM30\n"));
    const GcodeOptions options{.rotary = true, .table = tableConventionsOf(trial.job)};
    EXPECT_EQ(readProgram(text, options).program.blocks.back().rotaryFrom, Vec3(45, 0, 270));

    const std::string plain = IndexedJob({}).text();
    EXPECT_THAT(plain, Not(HasSubstr("M42")));
    EXPECT_TRUE(readProgram(plain, options).program.blocks.back().tipControlled) << "nothing ended it";
}

TEST(Table, ItsConventionsAreKeptWithTheMachineAndAnOlderFileHasNone) {
    IndexedJob trial({{"turn_wrap", "signed"},
                      {"turn_clamp", "21"},
                      {"turn_release", "22"},
                      {"starts_in", "tip"},
                      {"tip_off", "430"}});
    saveMachine(trial.job.output, trial.scratch / "new.machine");
    Job job;
    loadMachine(trial.scratch / "new.machine", job.output);
    EXPECT_EQ(tableConventionsOf(job).axes[1].wrap, RotaryWrap::Signed);
    EXPECT_EQ(tableConventionsOf(job).axes[1].clamp.value().off, 22);
    EXPECT_EQ(tableConventionsOf(job).tipControl.value().off, 430);
    loadMachine(trial.scratch.write("old.machine", "machine = xyzac\nmax_tilt = 110\n"), job.output);
    EXPECT_FALSE(tableConventionsOf(job).axes[1].clamp || tableConventionsOf(job).tipControl);
}

}  // namespace
}  // namespace burin::test
