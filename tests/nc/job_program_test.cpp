#include "core/document/job_post.h"
#include "core/document/setups.h"
#include "core/nc/post/apt_readback.h"
#include "core/nc/post/description.h"
#include "core/nc/post/readback.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/apt_export.h"
#include "core/verify/verify.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

using ::testing::Contains;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

/// Roughs round a small block with a short tool, and finishes it with a long one.
struct TwoToolJob : TrialJob {
    explicit TwoToolJob(std::string_view post = "linuxcnc") : TrialJob(cuboid({-6, -6, -4}, {6, 6, 0})) {
        job.output.parse("post", post);
        job.stock.parse("box", "-9,-9,-4,9,9,1");
        add("rough", "flat:6,stickout=15,holder=20", {{"speed", "7000"}});
        add("parallel", "ball:6,stickout=40,holder=20", {{"stepover", "3"}, {"speed", "9000"}});
    }
};

TEST(ToolFiles, EachIsAWholeProgramForOneTool) {
    for (const std::string_view post : kBuiltInPosts) {
        SCOPED_TRACE(post);
        TwoToolJob trial(post);
        addOperation(trial.job, "parallel", 2).parameters.parse("stepover", "5");
        trial.job.operations.back().parameters.parse("speed", "9000");
        trial.job.output.set("tool_files", true);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_THAT(trial.result.warnings, Not(Contains(HasSubstr("--tool-files"))));
        exportProgram(trial.job, trial.result, trial.scratch / "a.nc");
        const std::vector<std::filesystem::path> files = programFiles(trial.result, trial.scratch / "a.nc");
        ASSERT_EQ(files.size(), 2U);
        std::size_t count = 0;
        for (const int tool : {1, 2}) {
            const Program alone = readAsControl(readFile(files[tool - 1]), builtInPost(post).control).program;
            count += alone.blocks.size();
            for (const Block& block : alone.blocks) {
                ASSERT_EQ(block.tool, tool);
                ASSERT_TRUE(block.move.kind == MoveKind::Rapid || block.speed == (tool == 1 ? 7000 : 9000));
            }
        }
        EXPECT_EQ(count, trial.result.program.blocks.size());
    }
}

TEST(ToolFiles, GrblIsWarnedOfWithoutThem) {
    EXPECT_THAT(TwoToolJob("grbl").compute().warnings, Contains(HasSubstr("--tool-files")));
    EXPECT_THAT(TwoToolJob().compute().warnings, Not(Contains(HasSubstr("--tool-files"))));
    TwoToolJob single("grbl");
    single.job.operations.pop_back();
    EXPECT_THAT(single.compute().warnings, Not(Contains(HasSubstr("--tool-files"))));
}

TEST(ToolFiles, EachSetsTheTableForItself) {
    TwoToolJob trial;
    trial.job.output.parse("machine", "xyzac");
    trial.job.output.set("tool_files", true);
    trial.job.operations[1].parameters.set("setup", double(addSetup(trial.job, {0, -1, 3})));
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const std::string second = trial.result.program.text.substr(trial.result.fileStarts.at(1));
    EXPECT_THAT(second, ContainsRegex("T2 M6.*G0 A18.*G0 A0. C0.\n.*M30"));
}

TEST(ToolChanges, APostRisesToMakeRoomForTheLongestTool) {
    for (const char* const post : {"linuxcnc", "grbl"}) {
        TwoToolJob trial(post);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const Program& program = trial.result.program;
        ASSERT_EQ(program.changes.size(), 1U);
        EXPECT_NEAR(program.blocks[program.changes[0].block].move.to.z(),
                    trial.result.operations[0].toolpath->end().z() + 25, 1e-3);
    }
}

TEST(Smoothing, RoughingIsCoarseAndFinishingFine) {
    for (const auto& [post, line] : {std::pair("linuxcnc", "G64 P0.06 Q0"),
                                     {"haas", "G187 P1 E0.06"},
                                     {"siemens", "CYCLE832(0.06,3,1)"},
                                     {"heidenhain", "CYCL DEF 32.1 T0.06"}}) {
        TwoToolJob trial(post);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_THAT(trial.result.program.text, HasSubstr(line));
        for (const int operation : {0, 1})
            for (const Block& block : trial.blocks(MoveKind::Cut, operation))
                ASSERT_NEAR(block.blending, operation == 0 ? 0.06 : 0.002, 1e-9) << post;
        EXPECT_LE(trial.result.proof.gouge, 0.01);
        EXPECT_EQ(std::ranges::count(trial.result.proof.unchecked, Omission::Kind::Blending, &Omission::kind), 0);
    }
}

TEST(Smoothing, APostThatCannotChangeItKeepsTheFinest) {
    TwoToolJob trial;
    std::string text = postTextOf(trial.job);
    text.erase(text.find("[smoothing]"), text.find("[home]") - text.find("[smoothing]"));
    choosePost(trial.job.output, trial.scratch.write("older.post", text));
    EXPECT_NEAR(trial.compute().program.blending, 0.002, 1e-9);
    EXPECT_TRUE(trial.result.proof.safe()) << trial.firstFinding();
}

TEST(Smoothing, MayTakeOnlyAShareOfTheStockToLeave) {
    TwoToolJob trial;
    trial.job.operations[0].parameters.set("smoothing", 0.15);
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_THAT(trial.result.program.text, HasSubstr("G64 P0.15 Q0"));
    trial.job.operations[0].parameters.set("smoothing", 0.2);
    EXPECT_THAT([&] { trial.compute(); }, refuses("Rough: a smoothing of 0.2 mm is more than the 0.152 mm"));

    // The holder has no stock to leave, so the whole of the rounding counts for it.
    const HeightTree tree(cuboid({-6, -6, -4}, {6, 6, 0}));
    const auto isSafe = [&](double blending) {
        const std::string text = fmt::format("T1 M6 S900 M3\nG64 P{}\nG0 X10 Y0 Z5\nG1 Z-2.95 F99\n", blending);
        return verify(readProgram(text), {.tools = {{1, parseTool("flat:6,stickout=3,holder=20")}},
                                          .setups = {{.endOperation = 1, .guards = {{{&tree, 0.3}}}}}})
            .proof.safe();
    };
    EXPECT_TRUE(isSafe(0.05));
    EXPECT_FALSE(isSafe(0.07));
}

TEST(Tolerance, AnOperationIsPlannedAndProvenToItsOwn) {
    TrialJob trial(casePath("hypar.stl"));
    Parameters& operation = trial.add("parallel", "ball:6", {{"stepover", "5"}, {"angle", "30"}});
    const std::size_t usual = trial.compute().program.blocks.size();
    operation.set("own_tolerance", 0.1);
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_GT(trial.result.proof.gouge, 0.01);
    EXPECT_LT(trial.result.program.blocks.size(), usual);
    operation.set("own_tolerance", 0.002);
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_LE(trial.result.proof.gouge + trial.result.program.blending, 0.002);
    trial.job.output.parse("post", "haas");
    trial.job.output.parse("nc_units", "inch");
    EXPECT_THAT([&] { trial.compute(); }, refuses("cannot hold a tolerance of 0.002 mm"));
}

TEST(Remarks, StandWholeInTheHeaderOfEachPost) {
    const Toolpath path{{0, 0, 5}, {{.to = {9, 0, 5}, .feed = 100}}};
    const std::array sections{PostSection{"A", 1, {}, 9000, Coolant::Off, &path}};
    const std::string words =
        "UNCHECKED T1 HAS NO HOLDER SO NONE IS CHECKED AND THIS SENTENCE RUNS ON WELL PAST A LINE";
    for (std::size_t i = 0; i < kBuiltInPosts.size(); ++i) {
        const PostSettings settings{.control = Control(i),
                                    .remarks = {words, "MSG,(M3)!?~;%\nG0 Z-9 Ø" + std::string(150, 'x')}};
        const Program program = readBack(post(sections, settings), sections, settings);
        const std::vector<std::string_view> lines = linesOf(program.text);
        std::string header;
        for (const std::string_view line : std::span(lines).first(program.blocks.front().line)) header += line;
        for (const std::string_view line : remarkLines(words)) EXPECT_THAT(header, HasSubstr(std::string(line))) << i;
        for (const std::string_view line : lines) EXPECT_LE(line.size(), 81U) << i;
    }
    EXPECT_EQ(fmt::format("{}", fmt::join(remarkLines(words), " ")), words);
}

TEST(AptExport, CarriesTheRemarksAndComesInAFileForEachTool) {
    TwoToolJob trial;
    trial.job.output.set("tool_files", true);
    trial.compute();
    trial.result.proof.unchecked.push_back({Omission::Kind::Holding, "No vice is given $"});
    trial.result.proof.accepted.push_back({.kind = FindingKind::Breaks, .tool = 2});
    exportProgram(trial.job, trial.result, trial.scratch / "a.cl");
    const ProgramReading second = readProgramFile(trial.scratch / "a-2.cl");
    EXPECT_THAT(second.program.text, HasSubstr("PPRINT/Unchecked: No vice is given _\n"));
    EXPECT_THAT(second.program.text, HasSubstr("PPRINT/Accepted: Cut would break the tool (breaks:T2).\n"));
    EXPECT_EQ(second.cutters, (std::map<int, Tool>{{2, parseTool("ball:6")}}));
    EXPECT_EQ(second.program.blocks.front().speed, 9000);
}

TEST(AptExport, IsReadBackAndRefusedWhereItDiffers) {
    const std::array blocks{
        Block{.move = {.to = {5, 0, 0}, .kind = MoveKind::Rapid}, .tool = 3},
        Block{.from = {5, 0, 0}, .move = {.to = {0, 5, 0}, .curve = Curve::Anticlockwise, .feed = 250}, .tool = 3}};
    const AptSettings settings{.tools = {{3, parseTool("cone:6:60:0.4")}}, .speeds = {8000}};
    const std::string text = aptText(blocks, settings);
    const Tool cone = readProgram(text).cutters.at(3);
    EXPECT_EQ(cone.shape, ToolShape::Cone);
    EXPECT_LT((Vec3(cone.diameter, cone.angle, cone.flatTipDiameter) - Vec3(6, 60, 0.4)).norm(), 1e-5);
    readAptBack(text, blocks, settings);

    for (const auto& [from, to, cause] : {std::tuple("GOTO/5.000", "GOTO/5.001", "another place"),
                                          {",1.000000,5", ",-1.000000,5", "another way"},
                                          {"RAPID\n", "", "are exchanged"},
                                          {"250.000", "2500", "another feed"},
                                          {",CLW", ",CCLW", "the spindle"},
                                          {"LOADTL/3", "LOADTL/4", "another tool"},
                                          {"CUTTER/0.4", "CUTTER/0.6", "another cutter"},
                                          {"FINI", "GOTO/0,0,0", "no such move"}}) {
        std::string spoilt = text;
        spoilt.replace(spoilt.find(from), std::string_view(from).size(), to);
        EXPECT_THAT([&] { readAptBack(spoilt, blocks, settings); }, refuses(cause)) << from;
    }
}

}  // namespace
}  // namespace burin::test
