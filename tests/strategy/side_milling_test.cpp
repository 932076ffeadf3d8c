// Facing, walls, chamfers and contours.
#include "core/document/fixture_settings.h"
#include "core/nc/post/description.h"
#include "core/operations/contour.h"
#include "core/operations/feature_settings.h"
#include "tests/support/holed_plate.h"
#include "tests/support/turned_part.h"

namespace burin::test {
namespace {

using ::testing::HasSubstr;

/// A block 30 by 20 and 12 high on a plate, roughed from a box.
struct BossJob : TrialJob {
    BossJob() : TrialJob(together(cuboid({-30, -25, -18}, {30, 25, -12}), cuboid({-15, -10, -12}, {15, 10, 0}))) {
        add("rough", "flat:10");
    }
};

FinishedFaces finishedBy(const TrialJob& trial, std::size_t operation) {
    FinishedFaces finished;
    finished.add(*trial.result.operations[operation].toolpath,
                 assemblyOf(toolNumbered(trial.job, toolNumberOf(trial.job.operations[operation])))[0], 0.012);
    return finished;
}

std::set<double> levelsOf(const std::vector<Block>& blocks) {
    std::set<double> levels;
    for (const Block& block : blocks) levels.insert(block.move.to.z());
    return levels;
}

TEST(Walls, AreFinishedIntoTheFloorsCornerAndNotWhereTheStockEnds) {
    BossJob trial;
    trial.add("walls", "flat:10,flutes=20,stickout=25,holder=30");
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const FinishedFaces finished = finishedBy(trial, 1);
    for (const double z : {-11.99, -6.0, -0.01}) {
        EXPECT_TRUE(finished.holds({15, 9.9, z}, Vec3::UnitX()));
        EXPECT_TRUE(finished.holds({-3, -10, z}, -Vec3::UnitY()));
    }
    EXPECT_EQ(levelsOf(trial.blocks(MoveKind::Cut, 1)).size(), 1U);
    EXPECT_NEAR(trial.result.operations[1].cutLength, 100 + 10 * kPi, 35) << "once round the block";
    double area = 0;
    for (const Block& block : trial.blocks(MoveKind::Cut, 1)) area += cross(xy(block.from), xy(block.move.to));
    EXPECT_LT(area, 0) << "it climbs";
    EXPECT_NE(trial.blocks(MoveKind::Lead, 1).at(0).move.curve, Curve::Line);
}

TEST(Walls, GoNoDeeperThanTheFlutesAndTheBendingAllow) {
    for (const char* const tool :
         {"flat:10,flutes=5,stickout=25,holder=30", "flat:4,flutes=14,stickout=45,holder=20"}) {
        BossJob trial;
        trial.add("walls", tool);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_GE(levelsOf(trial.blocks(MoveKind::Cut, 1)).size(), 3U) << tool;
    }
}

TEST(Walls, ASecondToolCutsOnlyWhatIsLeftAndASpringPassRunsTwice) {
    BossJob trial, sprung;
    trial.add("walls", "flat:10");
    trial.add("walls", "flat:6");
    sprung.add("walls", "flat:10", {{"spring_pass", "true"}});
    EXPECT_TRUE(trial.compute().operations[2].toolpath->moves.empty());
    EXPECT_NEAR(double(sprung.compute().operations[1].cutLength) / trial.result.operations[1].cutLength, 2, 0.25);
}

TEST(Walls, FollowASlopeAtTheirFoot) {
    TrialJob trial(
        together(heightField({Vec2(-30, -25), Vec2(30, 25)}, 4, [](const Vec2& at) { return -10 + at.x() / 10; }),
                 cuboid({-15, -10, -13}, {15, 10, 0})));
    trial.add("walls", "flat:6");
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    for (const double x : {-12, 0, 12})
        EXPECT_TRUE(finishedBy(trial, 0).holds({x, 10, -10 + x / 10 + 0.35}, Vec3::UnitY())) << x;
}

TEST(Walls, WearCompensationIsOnlyRoundThePasses) {
    for (const auto& [post, on, off] : {std::tuple("linuxcnc", "G1 G41 D2", "G1 G40"),
                                        {"haas", "G1 G41 D2", "G1 G40"},
                                        {"fanuc", "G1 G41 D2", "G1 G40"},
                                        {"siemens", "G1 G41", "G1 G40"},
                                        {"heidenhain", " RL", " R0 F"}}) {
        BossJob trial;
        trial.job.output.parse("post", post);
        trial.add("walls", "flat:10", {{"wear_compensation", "true"}});
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const std::string& text = trial.result.program.text;
        ASSERT_THAT(text, HasSubstr(on));
        EXPECT_THAT(text.substr(text.rfind(on)), HasSubstr(off));
    }
    BossJob grbl;
    grbl.job.output.parse("post", "grbl");
    grbl.add("walls", "flat:10", {{"wear_compensation", "true"}});
    EXPECT_THAT([&] { grbl.compute(); }, refuses("no cutter compensation"));
}

TEST(Facing, TakesAllTheTopFromBesideTheStock) {
    for (const char* const tool : {"flat:50,flutes=6", "flat:12"}) {
        TrialJob trial(cuboid({0, 0, -10}, {60, 45, 0}));
        trial.job.stock.parse("box", "-1,-1,-10,61,46,2.5");
        trial.add("face", tool, {{"stepdown", "2"}});
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const AxisInStock met(trial, {Vec3(-1, -1, -10), Vec3(61, 46, 2.5)}, 1);
        EXPECT_NEAR(met.field.volume(), 62 * 47 * 10, 40);
        EXPECT_EQ(met.steepest, 0);
        EXPECT_EQ(levelsOf(trial.blocks(MoveKind::Cut)), (std::set<double>{0, 0.25, 1.375}));
    }
}

TEST(Chamfer, CutsThePartsOwnOrBreaksItsSharpEdges) {
    const TriangleMesh part = turnedPart({{0, -10}, {20, -10}, {20, -6}, {10, -6}, {10, -1}, {9, 0}, {0, 0}});
    TrialJob own(part), other(part), sharp(part);
    own.add("chamfer", "cone:6:90");
    ASSERT_TRUE(own.compute().proof.safe()) << own.firstFinding();
    for (const double z : {-0.05, -0.95})
        EXPECT_TRUE(finishedBy(own, 0).holds({9 - z, 0, z}, Vec3(1, 0, 1).normalized()));
    other.add("chamfer", "cone:6:60");
    EXPECT_THAT([&] { other.compute(); }, refuses("nothing"));
    sharp.add("chamfer", "cone:6:90", {{"edges", "sharp"}, {"edge_break", "0.3"}});
    ASSERT_TRUE(sharp.compute().proof.safe()) << sharp.firstFinding();
    for (const Block& block : sharp.blocks(MoveKind::Cut))
        EXPECT_NEAR(xy(block.move.to).norm() - (-6 - block.move.to.z()), 19.7, 0.015)
            << "where the flank crosses the top";
}

struct ContourJob : TrialJob {
    explicit ContourJob(Settings settings, const std::string& name = "a.json",
                        const std::string& drawing = R"({"loops": [[[0,0],[60,0],[60,40],[0,40]]]})") {
        settings["region"] = scratch.write(name, drawing);
        settings["depth"] = "6";
        job.stock.parse("box", "-20,-20,-6,80,60,0");
        add("contour", "flat:6", settings);
    }

    Box2 extent() {
        EXPECT_TRUE(compute().proof.safe()) << firstFinding();
        Box2 box;
        for (const Block& block : blocks(MoveKind::Cut)) box.extend(xy(block.move.to));
        return box;
    }
};

TEST(Contour, RunsOnTheSideAskedAndRamps) {
    for (const auto& [side, width] : {std::pair("outside", 66), {"inside", 54}, {"on", 60}}) {
        ContourJob trial(Settings{{"side", side}});
        EXPECT_NEAR(trial.extent().sizes().x(), width, 0.005) << side;
        const AxisInStock met(trial, {Vec3(-20, -20, -6), Vec3(80, 60, 0)}, 1);
        EXPECT_LE(met.steepest, 3.1);
        EXPECT_LE(met.deepest, 2.01);
    }
}

TEST(Contour, TabsKeepThePartHeld) {
    ContourJob loose(Settings{}), held(Settings{{"tabs", "4"}}),
        placed(Settings{{"tab_places", "30,-9; 70,20"}, {"tab_height", "2"}});
    for (ContourJob* const trial : {&loose, &held, &placed})
        appendFixture(trial->job, "box").parse("box", "-30,-30,0,-15,70,5");
    EXPECT_FALSE(loose.compute().proof.safe());
    ASSERT_TRUE(held.compute().proof.safe()) << held.firstFinding();
    EXPECT_EQ(tabsOf({held.job, 0, held.workpiece}).size(), 4U);
    ASSERT_TRUE(placed.compute().proof.safe()) << placed.firstFinding();
    const AxisInStock met(placed, {Vec3(-20, -20, -6), Vec3(80, 60, 0)}, 1);
    EXPECT_LE(met.steepest, 3.1);
    for (const Vec2& at : {Vec2(27.7, -3), Vec2(32.3, -3), Vec2(63, 20)}) EXPECT_NEAR(met.field.heightAt(at), -4, 1e-3);
    for (const Vec2& at : {Vec2(27.3, -3), Vec2(32.7, -3), Vec2(-3, 20)}) EXPECT_LE(met.field.heightAt(at), -6);
}

TEST(Contour, ReliefReachesTheCorners) {
    ContourJob trial(Settings{{"side", "inside"}, {"relief", "true"}});
    EXPECT_NEAR(trial.extent().min().norm(), 3, 0.005);
}

TEST(Contour, AnOpenLineIsCutOnItsLeftOrItsRight) {
    const std::string line = "0\nSECTION\n2\nENTITIES\n0\nLINE\n8\n0\n10\n0\n20\n5\n11\n50\n21\n5\n0\nENDSEC\n0\nEOF\n";
    for (const auto& [side, y] : {std::pair("outside", 8), {"inside", 2}, {"on", 5}}) {
        ContourJob trial(Settings{{"side", side}}, "a.dxf", line);
        EXPECT_NEAR(trial.extent().min().y(), y, 0.005) << side;
        EXPECT_NEAR(trial.extent().max().y(), y, 0.005) << side;
        EXPECT_NEAR(trial.result.operations[0].toolpath->start.x(), side[0] == 'i' ? 50 : 0, 0.02) << "it climbs";
    }
}

TEST(Contour, FollowsASliceOrAnEdgeOfThePartButNeverIntoIt) {
    for (const Settings& source : {Settings{{"source", "slice"}, {"slice_z", "-12"}},
                                   Settings{{"source", "face"}, {"face", "14,0,0"}, {"depth", "12"}}}) {
        BossJob trial;
        trial.add("contour", "flat:6", source);
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        EXPECT_TRUE(finishedBy(trial, 1).holds({15, 0, -11.9}, Vec3::UnitX()));
        trial.job.operations[1].parameters.parse("side", "inside");
        EXPECT_THAT([&] { trial.compute(); }, refuses("would meet the part"));
    }
}

}  // namespace
}  // namespace burin::test
