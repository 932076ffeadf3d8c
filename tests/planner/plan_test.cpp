#include <fmt/format.h>

#include "core/base/error.h"
#include "core/document/job_file.h"
#include "core/pipeline/fixtures.h"
#include "core/planner/auto_plan.h"
#include "core/planner/tool_chain.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A plate with two blocks on it, and between them a slot 4.2 wide and 8 deep.
TriangleMesh slottedPlate() {
    return together(together(cuboid({0, 0, -14}, {70, 50, -8}), cuboid({8, 10, -8}, {20, 40, 0})),
                    cuboid({24.2, 10, -8}, {36, 40, 0}));
}

Plan planOf(TrialJob& trial, std::initializer_list<const char*> tools,
            const Settings& settings = {{"scallop", "0.05"}}) {
    for (const char* const spec : tools) addTool(trial.job, parseTool(spec));
    for (const auto& [key, text] : settings) trial.job.plan.parse(key, text);
    Plan plan = planJob(trial.job, loadWorkpiece(trial.job), defaultMaterials());
    trial.job = plan.job;
    return plan;
}

std::vector<std::string> stepsOf(const Job& job) {
    std::vector<std::string> steps;
    for (const Operation& operation : job.operations)
        steps.push_back(fmt::format("{} T{}", operation.parameters.text("name"), operation.parameters.number("tool")));
    return steps;
}

double shareOf(const Plan& plan, Miss cause) {
    const auto found = std::ranges::find(plan.uncut, cause, &Uncut::cause);
    return found == plan.uncut.end() ? 0 : found->share;
}

/// The stock after the program, and the greatest height of it that each tool met.
struct Machined {
    explicit Machined(const TrialJob& trial) : field(stockOf(trial.job, trial.workpiece).value(), 1) {
        for (const Block& block : trial.result.program.blocks) {
            if (block.move.kind == MoveKind::Rapid) continue;
            const Profile cutter = assemblyOf(toolNumbered(trial.job, block.tool))[0];
            const Vec3& to = block.move.to;
            deepest[block.tool] =
                std::max(deepest[block.tool], field.clearOver(cutter.grown(-0.05), Box2(xy(to)), to.z()) - to.z());
            field.cut(cutter, block.from, block.move);
        }
    }
    StockField field;
    std::map<int, double> deepest;
};

TEST(Plan, TakesTheToolsThatPayAndFinishesWhatTheyReach) {
    TrialJob trial(slottedPlate());
    trial.job.stock.set("top_margin", 1.0);
    const Plan plan = planOf(trial, {"flat:10", "flat:9", "flat:3", "ball:3", "cone:6:90"}, {{"scallop", "0.02"}});
    EXPECT_THAT(stepsOf(plan.job), ElementsAre("Rough T2", "Rest rough T3", "Finish floors T2", "Finish walls T2",
                                               "Finish floors Ø3 T3", "Finish walls Ø3 T3"));
    EXPECT_THAT(plan.tools[0].note, HasSubstr("T1 flat:10 is not used")) << "one of two twins is enough";
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    for (const OperationResult& operation : trial.result.operations)
        EXPECT_THAT(operation.warnings, testing::Not(testing::Contains(HasSubstr("holder"))));

    const Machined machined(trial);
    for (const Vec3& point : {Vec3(55, 25, -8), Vec3(14, 25, 0), Vec3(22.1, 25, -8), Vec3(38, 25, -8), Vec3(1, 1, -8)})
        EXPECT_NEAR(machined.field.heightAt(xy(point)), point.z(), 0.025) << point.transpose();
    EXPECT_FALSE(machined.deepest.contains(4)) << "nothing is sculptured";

    // The walls are 8 high, and the plate's sides are out of the holder's reach of them only in part.
    EXPECT_THAT(plan.tools[2].stickout, testing::AllOf(testing::Ge(9), testing::Le(20)));
    saveJob(plan.job, trial.scratch / "plan.burin");
    EXPECT_EQ(loadJob(trial.scratch / "plan.burin"), plan.job);
}

TEST(Plan, SaysWhatItLeavesAndWhy) {
    const double area = 2 * (40 * 30 + 40 * 20 + 30 * 20);
    TrialJob bare(cuboid({0, 0, -20}, {40, 30, 0}));
    const Plan plan = planOf(bare, {"flat:6", "ball:6"});
    EXPECT_NEAR(shareOf(plan, Miss::Hidden), 40 * 30 / area, 0.002);
    EXPECT_NEAR(shareOf(plan, Miss::TooLow), 140 * 3 / area, 0.002);
    EXPECT_NEAR(plan.finished, (40 * 30 + 140 * 17) / area, 0.002);

    TrialJob gripped(cuboid({0, 0, -20}, {40, 30, 0}));
    appendFixture(gripped.job, "vice").set("grip", 6.0);
    EXPECT_NEAR(shareOf(planOf(gripped, {"flat:6", "ball:6"}), Miss::Fixture), 80 * 7 / area, 0.025);

    TrialJob stubby(cuboid({0, 0, -20}, {40, 30, 0}));
    const Plan held = planOf(stubby, {"ball:6,stickout=12,holder=20"});
    EXPECT_NEAR(shareOf(held, Miss::Holder), 140 * (17 - 8.5) / area, 0.002);
    EXPECT_EQ(toolNumbered(held.job, 1).stickout, 12);

    TrialJob slotted(slottedPlate());
    EXPECT_THAT(planOf(slotted, {"flat:10", "ball:6"}).uncut,
                testing::Contains(testing::Field(&Uncut::reason, HasSubstr("too tight for ball:6"))));
}

TEST(Plan, ABallThatItsHolderKeepsOutIsNotFollowedByRestFinishing) {
    TrialJob trial(cuboid({0, 0, -20}, {90, 90, 0}));
    trial.job.stock.parse("shape", "roughed");
    const Plan plan = planOf(trial, {"ball:10,stickout=18,holder=30", "ball:3"}, {{"scallop", "0.01"}});
    EXPECT_THAT(stepsOf(plan.job), ElementsAre("Finish T2"));
}

TEST(Plan, CutsTheStockUnderAnOverhangInSteps) {
    TrialJob trial(together(together(cuboid({0, 0, -30}, {36, 36, -26}), cuboid({15, 15, -26}, {21, 21, -3})),
                            cuboid({10, 10, -3}, {26, 26, 0})));
    planOf(trial, {"flat:6", "ball:4,flutes=6"});
    trial.job.operations.resize(1, trial.job.operations[0]);
    addOperation(trial.job, "auto", 2).parameters.set("scallop", 0.05);
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_LE(Machined(trial).deepest.at(2), 3);
}

TEST(Plan, NoFinishingMoveMeetsMoreStockThanItsFlutes) {
    TrialJob trial(casePath("torus_standing.stl"));
    planOf(trial, {"flat:10", "flat:4", "ball:6,flutes=7"}, {{"scallop", "0.01"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_LE(Machined(trial).deepest.at(3), 6);
}

TEST(Plan, ATableGetsMoreSetUpsAndThreeAxesOnlyWhenAsked) {
    const TriangleMesh mushroom = together(cuboid({-4, -4, 0}, {4, 4, 14}), cuboid({-10, -10, 14}, {10, 10, 18}));
    TrialJob upright(mushroom), table(mushroom), turned(mushroom);
    const Plan one = planOf(upright, {"flat:6", "ball:4"}, {{"scallop", "0.1"}});
    EXPECT_TRUE(one.job.setups.empty());
    table.job.output.parse("machine", "xyzac");
    EXPECT_GT(planOf(table, {"flat:6", "ball:4"}, {{"scallop", "0.1"}}).finished, one.finished + 0.2);
    EXPECT_TRUE(table.compute().proof.safe()) << table.firstFinding();
    EXPECT_EQ(table.result.fileStarts.size(), 1);
    const Plan two = planOf(turned, {"flat:6", "ball:4"}, {{"scallop", "0.1"}, {"setups", "2"}});
    ASSERT_EQ(two.job.setups.size(), 1);
    EXPECT_EQ(two.job.setups[0].vector("direction"), -Vec3::UnitZ());
}

TEST(Plan, TurnsTheBestSideUpOnlyWhenAsked) {
    const Transform onItsSide(Eigen::AngleAxisd(-kPi / 2, Vec3::UnitX()));
    TrialJob kept(transformed(slottedPlate(), onItsSide)), turned(transformed(slottedPlate(), onItsSide));
    EXPECT_EQ(planOf(kept, {"ball:6"}).job.setup.vector("up"), Vec3::UnitZ());
    EXPECT_EQ(planOf(turned, {"ball:6"}, {{"orient", "true"}}).job.setup.vector("up"), Vec3::UnitY());
}

TEST(ToolChain, SkipsAToolThatSavesLessThanItCosts) {
    EXPECT_THAT(quickestChain(std::array<ToolOffer, 3>{{{900, 100}, {910, 50}, {1000, 10}}}, 1000, 1),
                ElementsAre(0, 2));
    EXPECT_THAT(quickestChain(std::array<ToolOffer, 3>{{{500, 100}, {990, 50}, {1000, 10}}}, 1000, 20), ElementsAre(1));
    EXPECT_THAT(quickestChain(std::array<ToolOffer, 1>{{{5, 100}}}, 5, 20), ElementsAre());
}

TEST(Materials, FeedsFollowTheTableWithinTheMachinesLimits) {
    const std::vector<Parameters> table = defaultMaterials();
    const Parameters& steel = materialNamed(table, "mild-STEEL");
    const Parameters tool = toolEntry(1, parseTool("flat:10"));
    const CuttingData free = cuttingDataFor(steel, tool, {});
    EXPECT_NEAR(free.speed, 120000 / (10 * kPi), 10);
    EXPECT_NEAR(free.feed / free.speed, 3 * 0.05, 0.003);
    for (const MachineLimits limits : {MachineLimits{300, 12000}, MachineLimits{5000, 2000}}) {
        const CuttingData held = cuttingDataFor(steel, tool, limits);
        EXPECT_TRUE(held.feed == limits.topFeed || held.speed == limits.topSpeed);
        EXPECT_NEAR(held.feed / held.speed, 3 * 0.05, 0.003);
    }
    EXPECT_LT(cuttingDataFor(steel, toolEntry(1, parseTool("flat:10,stickout=120,holder=30")), {}).feed,
              0.75 * free.feed);
    EXPECT_THAT([&] { materialNamed(table, "cheese"); },
                testing::ThrowsMessage<InputError>(HasSubstr("Aluminium, Brass")));
}

TEST(Materials, TheTableIsSavedAndReadAsSpreadsheetsWriteIt) {
    const Scratch scratch;
    saveMaterials(defaultMaterials(), scratch / "own/table.csv");
    EXPECT_EQ(loadMaterials(scratch / "own/table.csv"), defaultMaterials());
    writeFileAtomically(scratch / "a.csv", "\xEF\xBB\xBFOur table\r\nName;Speed\r\n\r\n7075;250;0,8;40;40;MIST\r\n");
    EXPECT_EQ(loadMaterials(scratch / "a.csv").at(0).number("chip"), 0.8);
    writeFileAtomically(scratch / "c.csv", "\"Oak\",\"450\",1.5,60,45,off,\n,,,,,,\n");
    EXPECT_EQ(loadMaterials(scratch / "c.csv").at(0).text("name"), "Oak");
    writeFileAtomically(scratch / "d.csv", "Oak;n/a;1.5;60;45;off\nAsh;450;1.5;60;45;off\n");
    EXPECT_THAT([&] { loadMaterials(scratch / "d.csv"); }, testing::ThrowsMessage<InputError>(HasSubstr("line 1")));
    writeFileAtomically(scratch / "b.csv", "Oak;450;1.5;60;45;off\nAsh;450;1.5;60;145;off\n");
    EXPECT_THAT([&] { loadMaterials(scratch / "b.csv"); },
                testing::ThrowsMessage<InputError>(HasSubstr("line 2: Stepover")));
}

}  // namespace
}  // namespace burin::test
