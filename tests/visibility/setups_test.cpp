#include "core/document/setups.h"

#include <fmt/format.h>

#include "core/base/file.h"
#include "core/document/job_file.h"
#include "core/nc/read/gcode_reader.h"
#include "core/pipeline/compute.h"
#include "core/verify/verify.h"
#include "core/visibility/own_area.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

using ::testing::HasSubstr;

Job ballJob(const char* machine, const std::vector<Vec3>& directions,
            const std::vector<std::string>& kinds = {"parallel"}) {
    Job job;
    job.part.set("file", casePath("ball_on_stick.stl").string());
    job.output.parse("machine", machine);
    job.output.parse("tolerance", "0.05");
    addSetups(job, directions, kinds, addTool(job, parseTool("ball:6,stickout=80,holder=20")));
    for (Operation& operation : job.operations) {
        operation.parameters.parse("stepover", "2.5");
        if (operation.kind == "rough") operation.parameters.parse("stepdown", "3");
    }
    return job;
}

const std::vector<Vec3>& threeDirections() {
    static const std::vector<Vec3> directions{{0, 0, 1}, Vec3(1, 2, 0.3).normalized(), {0, -1, 0}};
    return directions;
}

TEST(Setups, AreIndexedInOneProgramWhoseBlocksLieOnThePart) {
    for (const char* const machine : {"xyzac", "xyzbc"}) {
        const Job job = ballJob(machine, threeDirections());
        const Workpiece workpiece = loadWorkpiece(job);
        const JobResult result = computeJob(job, workpiece);
        EXPECT_TRUE(result.proof.safe());
        EXPECT_EQ(result.fileStarts.size(), 1);
        const Program read = readGcode(result.program.text, {.rotary = true});
        EXPECT_EQ(read.blocks.back().rotaryTo, Vec3::Zero());
        EXPECT_EQ(std::ranges::count_if(read.blocks, [](const Block& b) { return b.rotaryFrom != b.rotaryTo; }), 3);

        const Obstacles part(workpiece.surface->mesh());
        std::array<int, 3> touching{};
        for (const Block& block : result.program.blocks) {
            if (block.move.kind != MoveKind::Cut) continue;
            ASSERT_LT((block.move.axis - threeDirections()[block.operation]).norm(), 1e-5);
            const Vec3 centre = block.move.to + 3 * block.move.axis;
            const double gap = (part.onPart(centre).position - centre).norm() - 3;
            ASSERT_GT(gap, -0.05);
            touching[block.operation] += gap < 0.05 ? 1 : 0;
        }
        EXPECT_GT(std::ranges::min(touching), 20);
    }
}

TEST(Setups, FinishOnlyTheirOwnArea) {
    Job job = ballJob("xyzac", threeDirections());
    const Workpiece workpiece = loadWorkpiece(job);
    const JobResult own = computeJob(job, workpiece);
    const std::string key = inputKey(job, 2);
    job.setups[2].parse("area", "all");
    EXPECT_NE(inputKey(job, 2), key);
    const JobResult all = computeJob(job, workpiece, {}, &own);
    EXPECT_EQ(all.operations[1].toolpath, own.operations[1].toolpath);
    EXPECT_LT(own.operations[2].cutLength, 0.7 * all.operations[2].cutLength);
    EXPECT_TRUE(computeJob(ballJob("xyzac", {{1, 0, 0}, {1, 0, 0}}), workpiece).operations[1].toolpath->moves.empty());
}

TEST(OwnArea, IsWhereTheAxisOfEachShapeMustGo) {
    TriangleMesh slope;  // It rises by 1 in 4 along X.
    slope.add({0, 0, 0}, {40, 0, 10}, {40, 40, 10});
    slope.add({0, 0, 0}, {40, 40, 10}, {0, 40, 0});
    const Obstacles obstacles(slope);
    for (const auto& [spec, downhill] : {std::pair("ball:20", 10 / std::sqrt(17.0)), {"flat:20", 10}}) {
        const OwnArea own = ownArea(slope, obstacles, {parseTool(spec)}, {});
        EXPECT_NEAR(bounds(own.axis).center().x(), 20 - downhill, 1) << spec;
        EXPECT_NEAR(area(own.axis), 43 * 43, 100) << spec;
    }
    const Approach earlier{Vec3(0, 0.6, 0.8), {parseTool("ball:20")}};
    EXPECT_TRUE(ownArea(slope, obstacles, earlier.reach, {&earlier, 1}).axis.empty());
}

TEST(Setups, EachClampingHasItsOwnProgram) {
    const Scratch scratch;
    saveJob(ballJob("3axis", {{0, 0, 1}, {0, 0, -1}}), scratch / "ball.burin");
    const Job job = loadJob(scratch / "ball.burin");
    const JobResult result = computeJob(job, loadWorkpiece(job));
    exportProgram(job, result, scratch / "ball.nc");
    const std::string second = readFile(scratch / "ball-2.nc");
    EXPECT_EQ(readFile(scratch / "ball-1.nc") + second, result.program.text);
    EXPECT_THAT(second, HasSubstr("(Clamp with this up: 0,0,-1)"));
    EXPECT_GT(readGcode(second).blocks[0].move.to.z(), 36);  // The underside is now on top.
}

TEST(Setups, RoughOnlyTheStockThatIsLeft) {
    const Job job = ballJob("xyzac", {{0, 0, 1}, {1, 0, 0}}, {"rough"});
    const Workpiece workpiece = loadWorkpiece(job);
    const JobResult result = computeJob(job, workpiece);
    EXPECT_TRUE(result.proof.safe()) << describe(result.proof.findings.at(0));
    const JobResult alone = computeJob(ballJob("xyzac", {{1, 0, 0}}, {"rough"}), workpiece);
    EXPECT_GT(result.operations[1].cutLength, 0);
    EXPECT_LT(result.operations[1].cutLength, 0.7 * alone.operations[0].cutLength);
}

TEST(Setups, WhatTheMachineCannotDoIsRefused) {
    const auto computing = [](const Job& job) { return [job] { computeJob(job, loadWorkpiece(job)); }; };
    EXPECT_THAT(computing(ballJob("xyzac", {{1, 0, -1}})), refuses("a tilt of 135"));
    Job job = ballJob("xyzac", {{1, 0, 0}});
    job.output.parse("post", "grbl");
    EXPECT_THAT(computing(job), refuses("no rotary axes"));
    job.setups.clear();
    EXPECT_THAT(computing(job), refuses("no set-up 1"));
}

TEST(IndexedProof, FindsATurnThatIsNotClear) {
    const HeightTree tree(cuboid({-10, -10, -10}, {10, 10, 0}));
    const auto proofAt = [&](int height, int tilt) {
        const std::string text =
            fmt::format("G21 G90 G64 P0.001\nT1 M6\nG0 Z{}\nG0 X0 Y0\nG0 A{} C0\nG0 Z15\nM30\n", height, tilt);
        const SetupScene setup{.endOperation = 1, .angles = {90, 0, 0}, .guards = {{{&tree, 0}}}};
        return verify(readGcode(text, {.rotary = true}),
                      {.tools = {{1, Tool()}}, .setups = {setup}, .turningRadius = std::sqrt(300)})
            .proof;
    };
    EXPECT_TRUE(proofAt(18, 90).safe());
    EXPECT_FALSE(proofAt(17, 90).safe());
    EXPECT_FALSE(proofAt(18, 80).safe());  // It comes down at other angles than its set-up's.
}

}  // namespace
}  // namespace burin::test
