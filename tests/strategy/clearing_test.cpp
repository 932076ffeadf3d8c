#include <fmt/format.h>

#include "core/contact/assembly.h"
#include "core/io/drawing/drawing_file.h"
#include "core/region/border_index.h"
#include "core/region/offset.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// What a program does to a box of stock, found on a fine grid.
struct Aftermath {
    Aftermath(const TrialJob& trial, const Box3& stock) : field({stock}, 1) {
        for (const Block& block : trial.result.program.blocks) {
            if (block.move.kind == MoveKind::Rapid) continue;
            const Profile cutter = assemblyOf(toolNumbered(trial.job, block.tool))[0];
            const Vec3& to = block.move.to;
            const Profile core = cutter.grown(-0.05);
            if (trial.job.operations[block.operation].kind != "drill" && field.touches(core, to)) {
                const double sine = (block.from.z() - to.z()) / lengthOf(block.from, block.move);
                steepest = std::max(steepest, degrees(std::asin(std::min(1.0, sine))));
                deepest = std::max(deepest, field.clearOver(core, Box2(xy(to)), to.z()) - to.z() + 0.05);
            }
            field.cut(cutter, block.from, block.move);
        }
    }

    StockField field;
    double steepest = 0;
    double deepest = 0;
};

/// Expects the floor at every point that the cutter can cover, and the top at every point outside the region.
void expectPocketed(const TrialJob& trial, const Region& region, double radius, double depth) {
    const Box2 box = bounds(region);
    const Aftermath after(trial, Box3(withZ(box.min().array() - 1, -depth - 1), withZ(box.max().array() + 1, 0)));
    const double cell = after.field.cell();
    const BorderIndex coverable(offsetRegion(offsetRegion(region, -radius), radius - cell));
    const BorderIndex allowed(offsetRegion(region, cell));
    int floor = 0;
    for (int i = 0; i < 300 * 300; ++i) {
        const Vec2 at = box.min() + box.sizes().cwiseProduct(Vec2(i % 300, i / 300)) / 299;
        if (coverable.contains(at)) {
            ++floor;
            ASSERT_NEAR(after.field.heightAt(at), -depth, 1e-4) << at.transpose();
        } else if (!allowed.contains(at)) {
            ASSERT_EQ(after.field.heightAt(at), 0) << at.transpose();
        }
    }
    EXPECT_GT(floor, 1000);
    EXPECT_LE(after.steepest, 3.3);
}

TEST(Pocket, LeavesNoPillarOrStudAtAnyStepover) {
    for (const char* const name : {"wedge.json", "small_square.json", "square_with_island.json"}) {
        for (const char* const stepover : {"1.2", "2", "2.7", "2.85"}) {
            SCOPED_TRACE(std::string(name) + " " + stepover);
            TrialJob trial;
            trial.add("pocket", "flat:3", {{"region", casePath(name)}, {"depth", "1"}, {"stepover", stepover}});
            ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
            expectPocketed(trial, readDrawing(casePath(name)).region, 1.5, 1);
            EXPECT_EQ(trial.blocks(MoveKind::Plunge).size(), 1U);
        }
    }
}

TEST(Pocket, ClimbsOrNotEndsOnTheWallAndSlowsInFullCuts) {
    for (const bool climb : {true, false}) {
        TrialJob trial;
        const auto file = trial.scratch.write("slot.json", R"({"loops": [[[-30,-8],[30,-8],[30,8],[-30,8]]]})");
        trial.add("pocket", "flat:6",
                  {{"region", file}, {"depth", "2"}, {"direction", climb ? "climb" : "conventional"}});
        trial.compute();
        std::vector<Block> along = trial.blocks(MoveKind::Cut);
        std::erase_if(along, [](const Block& block) { return std::abs(block.move.to.x() - block.from.x()) < 10; });
        for (const Block& block : along) EXPECT_EQ(cross(xy(block.from), xy(block.move.to)) > 0, climb);
        EXPECT_EQ(along.front().move.feed, 500);
        EXPECT_EQ(along.back().move.feed, 1000);
        EXPECT_NEAR(std::abs(along.back().from.y()), 5, 0.0011);
        EXPECT_TRUE(
            std::ranges::any_of(along, [](const Block& b) { return std::abs(std::abs(b.from.y()) - 4.8) < 0.002; }));
    }
}

TEST(Pocket, RampsIntoASlotAsWideAsTheCutterAndNamesWhatItCannotEnter) {
    TrialJob trial;
    const auto file = trial.scratch.write("three.json", R"({"loops": [[[0,0],[40,0],[40,6],[0,6]],
        [[0,10],[4,10],[4,14],[0,14]], [[10,10],[16.2,10],[16.2,16.2],[10,16.2]]]})");
    trial.add("pocket", "flat:6", {{"region", file}, {"depth", "4"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const Aftermath after(trial, Box3(Vec3(-1, -1, -5), Vec3(41, 20, 0)));
    EXPECT_NEAR(after.field.heightAt({20, 3}), -4, 1e-4);
    EXPECT_LE(after.steepest, 3.1);
    EXPECT_THAT(trial.result.operations[0].warnings,
                ::testing::UnorderedElementsAre(::testing::HasSubstr("X2 Y12"), ::testing::HasSubstr("X13.1 Y13.1")));
    trial.job.tools[0].set("diameter", 8.0);
    EXPECT_THAT([&] { trial.compute(); }, refuses("Too small for this tool"));
}

TEST(Pocket, AVeryShallowOneIsStillCut) {
    TrialJob trial;
    trial.add("pocket", "flat:3", {{"region", casePath("small_square.json")}, {"depth", "0.02"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_DOUBLE_EQ(trial.blocks(MoveKind::Cut).back().move.to.z(), -0.02);
}

TEST(Pocket, TakesItsRegionFromAFaceOrASlice) {
    for (const Settings& source :
         {Settings{{"source", "face"}, {"face", "1,2,-30"}}, {{"source", "slice"}, {"slice_z", "-30"}}}) {
        TrialJob trial(casePath("well.stl"));
        trial.add("pocket", "flat:10", source);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const Aftermath after(trial, Box3(Vec3(-20, -20, -31), Vec3(20, 20, 0)));
        EXPECT_NEAR(after.field.heightAt({14.5, 0}), -30, 0.003);
        EXPECT_EQ(after.field.heightAt({15.5, 0}), 0);
    }
}

TEST(Pocket, EveryDrawingOfTheCorpusIsPocketed) {
    BURIN_NEEDS_SHARED();
    for (const char* const extension : {".dxf", ".svg"}) {
        for (const std::filesystem::path& file : filesIn(sharedPath("corpus/dxf"), extension)) {
            SCOPED_TRACE(file.filename().string());
            Region region;
            try {
                const Drawing drawing = readDrawing(file);
                requireClosed(drawing, file);
                region = drawing.region;
            } catch (const InputError& error) {
                EXPECT_THAT(error.what(), ::testing::ContainsRegex("[Cc]lose"));
                continue;
            }
            double length = 0;
            for (const Loop& loop : region.loops) length += perimeter(loop);
            const double diameter = std::min(bounds(region).sizes().maxCoeff() / 20, area(region) / length / 2);
            TrialJob trial;
            trial.add("pocket", fmt::format("flat:{}", diameter),
                      {{"region", file}, {"depth", fmt::format("{}", diameter / 4)}});
            EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        }
    }
}

TEST(Rough, KeepsToStepdownAndRampAngleAndLeavesFloorsAtTheAllowance) {
    for (const char* const tool : {"flat:6", "bull:6:1", "ball:6"}) {
        for (const char* const part : {"open_steps.stl", "dumbbell.stl", "ball_on_stick.stl"}) {
            SCOPED_TRACE(std::string(tool) + " " + part);
            TrialJob trial(casePath(part));
            trial.add("rough", tool, {{"stepdown", "3"}, {"allowance", "0.4"}});
            trial.job.stock.set("top_margin", 1.0);
            ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
            const Aftermath after(trial, stockOf(trial.job, trial.workpiece)->box);
            EXPECT_LE(after.deepest, 3.05);
            EXPECT_LE(after.steepest, 3.5);
            if (tool[0] != 'f' || part[0] != 'o') continue;
            EXPECT_NEAR(after.field.heightAt({5, 15}), -13.7 + 0.4, 0.003);
            EXPECT_NEAR(after.field.heightAt({25, 15}), -7.3 + 0.4, 0.003);
        }
    }
}

TEST(Rough, RandomPartsAndToolsAreSafeFromRoundStock) {
    for (int seed = 0; seed < campaignSize(5); ++seed) {
        TrialJob trial(landscape(seed));
        trial.job.stock.parse("shape", "cylinder");
        trial.add("rough", "flat:8,flutes=5,stickout=20,holder=16", {{"stepover", seed % 2 == 0 ? "3" : "7.5"}});
        trial.add("rough", kToolSpecs[seed % kToolSpecs.size()], {{"stepdown", "3"}});
        EXPECT_TRUE(trial.compute().proof.safe()) << seed << ": " << trial.firstFinding();
    }
}

TEST(Rough, KeepsTheHolderOffTheStockThatItHadToLeave) {
    TrialJob trial(cuboid({-4, -4, -40}, {4, 4, 0}));
    trial.job.stock.set("margin", 24.0);
    trial.add("rough", "flat:8,stickout=14,holder=24", {{"stepdown", "4"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_THAT(trial.result.operations[0].warnings, ::testing::Contains(::testing::HasSubstr("holder")));
    EXPECT_LE(Aftermath(trial, stockOf(trial.job, trial.workpiece)->box).field.heightAt({27, 27}), -20);
}

TEST(Rough, EntersOpenStockFromOutside) {
    TrialJob trial(cuboid({-10, -10, -9}, {10, 10, 0}));
    trial.job.stock.set("margin", 12.0);
    trial.add("rough", "flat:6");
    trial.compute();
    EXPECT_TRUE(trial.blocks(MoveKind::Ramp).empty());
    EXPECT_EQ(Aftermath(trial, stockOf(trial.job, trial.workpiece)->box).steepest, 0);
}

TEST(Rough, RestRoughingCutsOnlyWhatTheLargerToolLeft) {
    TriangleMesh tray = cuboid({-25, -25, -8}, {25, 25, -6});
    for (int side = 0; side < 4; ++side)
        tray = together(tray, transformed(cuboid({-25, 20, -6}, {25, 25, 0}),
                                          Transform(Eigen::AngleAxisd(side * kPi / 2, Vec3::UnitZ()))));
    TrialJob trial(tray);
    trial.add("rough", "flat:12", {{"stepdown", "2"}});
    trial.add("rough", "flat:3", {{"stepdown", "2"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    for (const Block& block : trial.blocks(MoveKind::Cut, 1)) EXPECT_GT(xy(block.move.to).cwiseAbs().minCoeff(), 13);
    const Aftermath after(trial, stockOf(trial.job, trial.workpiece)->box);
    EXPECT_NEAR(after.field.heightAt({-19, 19}), -5.7, 0.003);
    EXPECT_LE(after.deepest, 2.05);
}

TEST(Rough, GoesDownAHoleDrilledAtTheLowestPoint) {
    TrialJob trial(casePath("well.stl"));
    trial.add("drill", "flat:10");
    trial.add("rough", "flat:8");
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_NEAR(trial.blocks(MoveKind::Cut, 0).back().move.to.z(), -29.7, 0.001);
    EXPECT_TRUE(trial.blocks(MoveKind::Ramp).empty());
}

TEST(Rough, ReportsACavityTooSmallForTheTool) {
    TrialJob trial(casePath("well.stl"));
    trial.job.stock.set("top_margin", 2.0);
    trial.add("rough", "flat:32", {{"stepdown", "3"}});
    EXPECT_THAT(trial.compute().operations[0].warnings, ::testing::Contains(::testing::HasSubstr("Too small")));
}

TEST(RestRoughing, FinishesOneCornerBeforeTheNextAndStaysDown) {
    TrialJob trial(together(together(together(cuboid({0, 0, -20}, {90, 70, -12}), cuboid({0, 0, -12}, {90, 5, 0})),
                                     together(cuboid({0, 65, -12}, {90, 70, 0}), cuboid({0, 5, -12}, {5, 65, 0}))),
                            cuboid({85, 5, -12}, {90, 65, 0})));
    trial.job.stock.set("margin", 0.0);
    trial.add("rough", "flat:16");
    trial.add("rough", "flat:4", {{"stepdown", "2"}, {"least_rest", "0.1"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    std::vector<int> corners;
    for (const Block& block : trial.blocks(MoveKind::Cut, 1))
        if (const int corner = (block.move.to.x() > 45 ? 1 : 0) + (block.move.to.y() > 35 ? 2 : 0);
            corners.empty() || corners.back() != corner)
            corners.push_back(corner);
    EXPECT_THAT(corners, testing::UnorderedElementsAre(0, 1, 2, 3));
    EXPECT_LE(trial.blocks(MoveKind::Plunge, 1).size(), 8);
}

}  // namespace
}  // namespace burin::test
