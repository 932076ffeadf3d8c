#include <fmt/format.h>

#include "core/document/job_machine.h"

#include <numeric>

#include "core/document/job_post.h"
#include "core/document/machine_file.h"
#include "core/document/setups.h"
#include "core/nc/read/gcode_reader.h"
#include "core/toolpath/cycle_time.h"
#include "core/verify/travel_check.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

std::vector<Block> blocksAfterComingIn(const std::string& moves) {
    return readGcode("T1 M6\nS1 M3\nG0 Z0\nG0 X0 Y0\n" + moves + "\n", {.rotary = true}).blocks;
}

/// With 100 mm/s², so that F6000 takes a second and 50 mm to reach.
double secondsOf(const std::string& moves, double deviation = 0) {
    const std::vector<double> each = blockSeconds(
        blocksAfterComingIn(moves),
        {.rapidRate = 12000, .acceleration = 100, .cornerDeviation = deviation, .toolChange = 7, .rotaryRate = 30});
    return std::accumulate(each.begin(), each.end(), 0.0);
}

TEST(CycleTime, AStraightMoveIsATrapezoidOrATriangleHoweverItIsDivided) {
    EXPECT_NEAR(secondsOf("G1 X300 F6000"), 300.0 / 100 + 1, 1e-9);
    EXPECT_NEAR(secondsOf("G1 X25 F6000"), 2 * std::sqrt(25.0 / 100), 1e-9);
    std::string pieces = "F6000\n";
    for (int i = 1; i <= 3000; ++i) pieces += fmt::format("G1 X{:.1f}\n", i * 0.1);
    EXPECT_NEAR(secondsOf(pieces), 4, 1e-9);
    // 100 mm/s, then 50: 1 s up over 50 mm, 0.5 s down over 37.5 mm, and 0.5 s to a stop over 12.5 mm.
    EXPECT_NEAR(secondsOf("G1 X300 F6000\nX400 F3000"), 1 + 2.125 + 0.5 + 1.75 + 0.5, 1e-9);
}

TEST(CycleTime, CornersAndCurvesSlowTheTool) {
    EXPECT_NEAR(secondsOf("G1 X300 F6000\nY300"), 8, 1e-9);
    EXPECT_NEAR(secondsOf("G1 X300 F6000\nX0", 1), 8, 1e-9);
    // An arc that misses a square corner by 1 has the radius 1 / (√2 - 1).
    const double corner = std::sqrt(100 / (std::sqrt(2.0) - 1));
    EXPECT_NEAR(secondsOf("G1 X300 F6000\nY300", 1), 7 + square(100 - corner) / (100 * 100), 1e-9);
    // On a radius of 4 the tool can go 20 mm/s, whether by an arc or by fine chords.
    const double circle = 8 * kPi / 20 + 20.0 / 100;
    EXPECT_NEAR(secondsOf("G3 X0 Y0 I4 J0 F6000"), circle, 1e-9);
    std::string chords = "F6000\n";
    for (int i = 1; i <= 360; ++i)
        chords += fmt::format("G1 X{:.7f} Y{:.7f}\n", 4 - 4 * std::cos(radians(i)), -4 * std::sin(radians(i)));
    EXPECT_NEAR(secondsOf(chords, 0.01), circle, 0.005);
    EXPECT_NEAR(secondsOf("G1 X300 F1200\nG3 X304 Y4 I0 J4\nG1 Y304"), (600 + 2 * kPi) / 20 + 0.2, 1e-9);
}

TEST(CycleTime, RapidsToolChangesAndTheTableCount) {
    EXPECT_NEAR(secondsOf("G0 X1000\nX2000"), 2 * (1000.0 / 200 + 2), 1e-9);
    EXPECT_NEAR(secondsOf("G0 X1000 Y1000"), 1000.0 / 200 + 2 * std::sqrt(2.0), 1e-9);
    EXPECT_NEAR(secondsOf("T2 M6\nG0 Z0\nG0 X0 Y0"), 7, 1e-9);
    EXPECT_NEAR(secondsOf("G0 A45 C-90"), 3, 1e-9);
}

TEST(Travels, ArcsAreSweptWholeAndZCarriesTheHolder) {
    const std::vector<Block> blocks = blocksAfterComingIn("G2 X20 Y0 I10 J0 F100\nT2 M6\nG0 Z5\nG0 X1 Y1\nG0 Z-5");
    EXPECT_TRUE(checkTravels(blocks, {{{{20}, {10}, {10}}}}).empty());
    const std::vector<Finding> narrow = checkTravels(blocks, {{{{20}, {9}, {}}}});
    ASSERT_EQ(narrow.size(), 1U);
    EXPECT_EQ(describe(narrow[0]), "Line 5: Move is beyond the machine's Y travel by 1 mm at X10 Y10 Z0");
    EXPECT_NEAR(checkTravels(blocks, {{{{20, 3}}}}).at(0).depth, 3, 1e-9);
    EXPECT_NEAR(checkTravels(blocks, {{{{}, {}, {99, 2}}}}).at(0).depth, 3, 1e-9);
    EXPECT_NEAR(checkTravels(blocks, {{{{}, {}, {10}}}, {{1, 20}, {2, 50}}}).at(0).depth, 25, 1e-9);
}

TEST(Machine, AProgramThatItCannotRunIsRefused) {
    for (const auto& [key, value, kind] : {std::tuple("travel_x", 30.0, FindingKind::TravelX),
                                           {"travel_z", 10.0, FindingKind::TravelZ},
                                           {"top_feed", 990.0, FindingKind::TooFastFeed},
                                           {"top_speed", 9999.0, FindingKind::TooFastSpindle}}) {
        TrialJob trial(casePath("open_steps.stl"));
        trial.add("parallel", "ball:6", {{"stepover", "5"}});
        for (const auto& [limit, enough] : {std::pair("travel_x", 100.0), {"top_feed", 1000.0}, {"top_speed", 1e4}})
            trial.job.output.set(limit, enough);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        trial.job.output.set(key, value);
        EXPECT_THAT([&] { exportProgram(trial.job, trial.result, trial.scratch / "a.nc"); }, refuses("stale"));
        EXPECT_EQ(trial.compute().proof.findings.at(0).kind, kind);
        EXPECT_FALSE(trial.result.operations[0].safe);
        EXPECT_THROW(exportProgram(trial.job, trial.result, trial.scratch / "a.nc"), UnsafeProgram);
        EXPECT_FALSE(std::filesystem::exists(trial.scratch / "a.nc"));
    }
}

TEST(Machine, TheTableTakesASolutionWithinItsLimits) {
    Job job;
    const Vec3 direction = Vec3(-1, -2, 0.5).normalized();
    for (const std::string axes : {"xyzac", "xyzbc"}) {
        job.output = Job().output;
        job.output.set("machine", axes);
        job.output.set("max_tilt", 30.0);
        EXPECT_THAT([&] { tableAnglesFor(job, direction); }, refuses("needs a tilt of 77.4 degrees"));
        job.output.set("least_tilt", -120.0);
        job.output.set("least_turn", -360.0);
        job.output.set("most_turn", 0.0);
        const Vec3 angles = tableAnglesFor(job, direction);
        EXPECT_LT(angles.x() + angles.y(), -77);
        EXPECT_LT(angles.z(), 0);
        EXPECT_LT((Kinematics::toPart(angles).col(2) - direction).norm(), 1e-5);
        job.output.set("least_turn", -10.0);
        EXPECT_THAT([&] { tableAnglesFor(job, direction); }, refuses("beyond its limits"));
    }
}

TEST(Machine, IsKeptInAFileAndCopiedIntoTheJob) {
    const Scratch scratch;
    Job job, other;
    for (const auto& [key, text] : Settings{{"machine_name", "밀링 = 2"},
                                            {"machine", "xyzbc"},
                                            {"travel_x", "762.5"},
                                            {"least_tilt", "-35"},
                                            {"top_speed", "8100"},
                                            {"post", "haas"}})
        job.output.parse(key, text);
    saveMachine(job.output, scratch / "new/a.machine");
    other.output.set("travel_y", 5.0);
    chooseMachine(other.output, scratch / "new/a.machine");
    EXPECT_EQ(other, job);
    EXPECT_EQ(machineLimitsOf(other).topSpeed, 8100);

    loadMachine(scratch.write("b.machine", "\xEF\xBB\xBFMachine=XYZAC\r\n\r\n travel_x = 762,5\r\n"), other.output);
    EXPECT_EQ(other.output.number("travel_x"), 762.5);
    EXPECT_EQ(other.output.text("machine_name"), "b");
    const Job before = other;
    for (const std::string line :
         {"travel_x = 1,200", "travel_x = -1", "tolerance = 1", "top_feed 5", "machine = 3axis"})
        EXPECT_THAT([&] { loadMachine(scratch.write("c.machine", "machine = 3axis\n" + line), other.output); },
                    refuses("c.machine: line 2: "));
    EXPECT_EQ(other, before);
    EXPECT_EQ(machineFileNamed("../a/b").parent_path(), machinesFolder());
}

TEST(Machine, ACoarsePostIsPaidForByAFinerPath) {
    TrialJob trial(casePath("hypar.stl"));
    trial.add("parallel", "ball:6", {{"stepover", "5"}});
    const std::string key = inputKey(trial.job, 0);
    choosePost(trial.job.output, "haas");
    EXPECT_EQ(inputKey(trial.job, 0), key);
    trial.job.output.parse("nc_units", "inch");
    EXPECT_NE(inputKey(trial.job, 0), key);
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_NEAR(trial.result.program.blending, 0.00254, 1e-9);
    trial.job.output.set("tolerance", 0.003);
    EXPECT_THAT([&] { trial.compute(); }, refuses("Haas counts in steps of 0.00254 mm"));
}

}  // namespace
}  // namespace burin::test
