#include <fmt/format.h>

#include "core/base/error.h"
#include "core/document/job_machine.h"
#include "core/document/job_post.h"
#include "core/document/setups.h"
#include "core/nc/post/description.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/imported_program.h"
#include "core/verify/verify.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

constexpr const char* kShortBall = "ball:6,stickout=18,holder=14";

/// A cap on a stalk, on a base.
TriangleMesh toadstool() {
    return together(together(cuboid({-12, -12, 0}, {12, 12, 4}), cuboid({-3, -3, 4}, {3, 3, 18})),
                    cuboid({-7, -7, 18}, {7, 7, 21}));
}

struct FiveAxisJob : TrialJob {
    explicit FiveAxisJob(const Settings& output = {}, const TriangleMesh& part = toadstool()) : TrialJob(part) {
        job.output.parse("machine", "xyzac");
        for (const auto& [key, text] : output) job.output.parse(key, text);
    }

    Parameters& finish(std::string_view tool = kShortBall, Settings settings = {}) {
        settings.insert({{"axis", "auto"}, {"scallop", "0.4"}});
        return add("scallop", tool, settings);
    }

    /// As another system's program would be checked.
    Verdict verdictOnText(const std::string& text) const {
        ProgramReading reading = readProgram(
            text, {.rotary = true, .control = postOf(job)->control.language, .table = tableConventionsOf(job)});
        const VerifyScene scene = sceneFor(job, workpiece, reading, 1);
        return verify(reading, scene);
    }

    bool hasFinding(FindingKind kind) const {
        return std::ranges::count(result.proof.findings, kind, &Finding::kind) > 0;
    }
};

const std::vector<Settings> kLayouts{
    {{"zero_table_x", "25"}, {"zero_table_z", "40"}, {"tilt_axis_offset", "3"}},
    {{"rotaries", "mixed"}, {"pivot_length", "120"}, {"zero_table_y", "-15"}, {"machine", "xyzbc"}},
    {{"rotaries", "head"}, {"pivot_length", "150"}}};

TEST(FiveAxes, EachControlHoldsTheTipAndIsReadBack) {
    for (const auto& [post, word] :
         {std::pair("fanuc", "G43.4"), {"haas", "G234"}, {"siemens", "TRAORI"}, {"heidenhain", "M128"}}) {
        SCOPED_TRACE(post);
        FiveAxisJob trial({{"post", post}, {"rotaries", "head"}, {"pivot_length", "150"}});
        trial.add("parallel", "ball:8", {{"stepover", "4"}});
        trial.finish();
        trial.add("pencil", "ball:8");
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_THAT(trial.result.program.text, testing::HasSubstr(word));
        const Verdict read = trial.verdictOnText(trial.result.program.text);
        EXPECT_TRUE(read.proof.safe()) << describe(read.proof.findings[0]);
        EXPECT_GT(read.proof.gouge, 0);
    }
}

TEST(FiveAxes, MachineAxesMakeUpForPivotsAndHeads) {
    for (const Settings& layout : kLayouts) {
        SCOPED_TRACE(layout.begin()->first);
        FiveAxisJob trial(layout), plain({{"machine", trial.job.output.text("machine")}});
        const int setup = addNumberedSetup(trial.job, Vec3(1, 1, 1).normalized());
        trial.add("waterline", "ball:8,stickout=30,holder=10", {{"stepdown", "4"}, {"setup", std::to_string(setup)}});
        trial.finish();
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const Verdict read = trial.verdictOnText(trial.result.program.text);
        EXPECT_TRUE(read.proof.safe()) << describe(read.proof.findings[0]);

        plain.job.tools = trial.job.tools;
        plain.workpiece = loadWorkpiece(plain.job);
        plain.job.operations = trial.job.operations;
        plain.job.setups = trial.job.setups;
        EXPECT_NE(plain.compute().program.text, trial.result.program.text) << "the layout moves the axes";
    }
}

TEST(FiveAxes, KeepsItsAimWhereThatIsFree) {
    const TriangleMesh plate = cuboid({-25, -25, -1}, {25, 25, 0});
    const auto shareAimed = [&](Settings settings, const std::function<bool(const Block&)>& isAimed) {
        FiveAxisJob trial({}, plate);
        settings.insert({{"stepover", "5"}, {"boundary", "-20,-20,20,20"}});
        trial.add("parallel", kShortBall, settings);
        EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        double aimed = 0, all = 0;
        for (const Block& block : trial.blocks(MoveKind::Cut)) {
            const double length = (block.move.to - block.from).norm();
            all += length;
            aimed += isAimed(block) ? length : 0;
        }
        return aimed / all;
    };
    const auto isAlong = [](const Block& block, const Vec3& wanted) {
        return block.move.axis.dot(wanted.normalized()) > std::cos(radians(2));
    };
    EXPECT_GT(shareAimed({{"axis", "point"}, {"axis_point", "0,-60,80"}},
                         [&](const Block& block) { return isAlong(block, Vec3(0, -60, 80) - block.move.to); }),
              0.9);
    EXPECT_GT(shareAimed({{"axis", "lead"}, {"lead_angle", "20"}},
                         [&](const Block& block) {
                             return isAlong(block, Vec3::UnitZ() + std::tan(radians(20)) *
                                                                       (block.move.to - block.from).normalized());
                         }),
              0.4);
    EXPECT_EQ(
        shareAimed({{"axis", "rotary"}, {"rotary_tilt", "35"}},
                   [](const Block& block) { return std::abs(degrees(std::acos(block.move.axis.z())) - 35) < 1e-3; }),
        1);
}

TEST(FiveAxes, ALollipopGetsUnderAnOverhangThatABallCannot) {
    const auto underCap = [](std::string_view tool) {
        FiveAxisJob trial(Settings{{"max_tilt", "12"}});
        trial.finish(tool);
        EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        return std::ranges::count_if(trial.blocks(MoveKind::Cut), [](const Block& block) {
            const Vec3 centre = block.move.to + 5 * block.move.axis;
            return centre.z() > 11 && centre.z() < 13.1 && xy(centre).cwiseAbs().maxCoeff() < 9;
        });
    };
    EXPECT_EQ(underCap("ball:10,stickout=40,holder=14"), 0);
    EXPECT_GT(underCap("lollipop:10:3,stickout=40,holder=14"), 10);
    EXPECT_EQ(specOf(parseTool(specOf(parseTool("lollipop:10:3")))), "lollipop:10:3,flutes=10");
    EXPECT_THROW(parseTool("lollipop:6:6"), InputError);
}

TEST(FiveAxes, TheProofFollowsTheStockAndTheLoad) {
    FiveAxisJob trial;
    trial.finish();
    const std::string text = trial.compute().program.text;
    trial.job.stock.parse("box", "-30,-30,0,30,30,24");
    trial.job.output.parse("material", "Mild steel");
    const Proof proof = trial.verdictOnText(text).proof;
    for (const FindingKind kind : {FindingKind::HolderInStock, FindingKind::Breaks})
        EXPECT_THAT(proof.findings, testing::Contains(testing::Field(&Finding::kind, kind))) << keyOf(kind);

    FiveAxisJob roughed;
    roughed.job.stock.parse("box", "-14,-14,0,14,14,22");
    roughed.add("rough", "flat:6");
    roughed.finish("ball:6,stickout=18,holder=14,flutes=8", {{"feeds", "load"}});
    ASSERT_TRUE(roughed.compute().proof.safe()) << roughed.firstFinding();
    EXPECT_GT(roughed.result.proof.peaks.at(2).force, 10);
    EXPECT_LT(roughed.result.proof.peaks.at(2).stress, kBreakingStress);
    EXPECT_EQ(roughed.result.seconds.size(), roughed.result.program.blocks.size());
}

TEST(FiveAxes, KeepsOffTheTableAndIsRefusedAtTheTrunnion) {
    FiveAxisJob trial({{"table_body", "cylinder:120,-10,-0.1"}, {"head_body", "cylinder:50,20,80"}});
    trial.finish();
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    trial.job.output.parse("trunnion_body", "box:-60,-70,0,60,-50,90");
    trial.compute();
    EXPECT_TRUE(trial.hasFinding(FindingKind::MachineBody));
    trial.job.output.parse("trunnion_body", "box:-60,50,0,60,70,20");  // The tool leans away from that side.
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    trial.job.output.parse("trunnion_body", "cone:3");
    EXPECT_THAT([&] { trial.compute(); }, refuses("trunnion_body"));
}

TEST(FiveAxes, AptCarriesTheAxesAndIsSweptWhenItIsRead) {
    FiveAxisJob trial;
    trial.finish();
    trial.compute();
    const std::string apt = aptOfProgram(trial.job, trial.result, ExportForm::Locations);
    const Verdict own = trial.verdictOnText(apt);
    EXPECT_TRUE(own.proof.safe()) << describe(own.proof.findings[0]);
    trial.job.tools[0].set("diameter", 6.4);
    EXPECT_GT(trial.verdictOnText(apt).proof.gouge, 0.1);
}

}  // namespace
}  // namespace burin::test
