// The ways into stock: holes and short slots, what a pocket leaves, and finishing where roughing has not been.
#include "core/strategy/roughing/entry.h"

#include "tests/support/holed_plate.h"

namespace burin::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Box3 kPlateStock(Vec3(-14, -14, -6), Vec3(14, 14, 0));

void addPocketOf(TrialJob& trial, const std::vector<Polyline2>& loops, Settings settings = {}) {
    std::string text;
    for (const Polyline2& loop : loops) {
        text += text.empty() ? "[" : ",[";
        for (const Vec2& point : loop)
            text += fmt::format("{}[{},{}]", &point == loop.data() ? "" : ",", point.x(), point.y());
        text += ']';
    }
    settings["region"] = trial.scratch.write("region.json", "{\"loops\": [" + text + "]}");
    settings["depth"] = "4";
    trial.add("pocket", "flat:6", settings);
}

std::vector<std::string> warningsOfPocket(const std::vector<Polyline2>& loops) {
    TrialJob trial;
    addPocketOf(trial, loops);
    return trial.compute().operations[0].warnings;
}

bool entersByHelix(const TrialJob& trial) {
    const std::vector<Block> ramps = trial.blocks(MoveKind::Ramp);
    return !ramps.empty() &&
           std::ranges::none_of(ramps, [](const Block& ramp) { return ramp.move.curve == Curve::Line; });
}

void expectEntered(TrialJob& trial, const Vec2& at, double floor) {
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const AxisInStock met(trial, kPlateStock, 1);
    EXPECT_LE(met.field.heightAt(at), floor + 0.003);
    EXPECT_LE(met.steepest, 3.3);
    EXPECT_LE(met.deepest, 2.05);
}

TEST(Entry, EveryPocketFromATenthWiderThanTheCutterIsEnteredByAHelix) {
    for (const double diameter : {6.6, 7.0, 8.3, 10.0, 11.0, 12.5}) {
        for (const int sides : {12, 40, 720}) {
            SCOPED_TRACE(fmt::format("{} across, {} sides", diameter, sides));
            TrialJob trial;
            addPocketOf(trial, {holeOutline(diameter, sides)});
            expectEntered(trial, {0, 0}, -4);
            EXPECT_TRUE(entersByHelix(trial));
            EXPECT_THAT(trial.result.operations[0].warnings, IsEmpty());
            EXPECT_EQ(trial.blocks(MoveKind::Plunge).size(), 1U);
        }
    }
}

TEST(Entry, RoughingFindsATightHoleWhereverItLiesAndHoweverFineItsMesh) {
    int trials = 0;
    for (const double allowance : {0.0, 0.3}) {
        for (const double room : {6.6, 7.4, 11.4}) {
            for (const int sides : {12, 64, 500}) {
                SCOPED_TRACE(fmt::format("{} across, {} sides, {} to leave", room, sides, allowance));
                const Vec2 centre = 0.07 * ++trials * Vec2(1, 0.6);
                const double depth = trials % 2 == 0 ? 6 : 5;
                TrialJob trial(holedPlate(holeOutline(room + 2 * allowance, sides, 0, centre), depth, 6));
                trial.add("rough", "flat:6").set("allowance", allowance);
                expectEntered(trial, centre, allowance - depth);
                EXPECT_TRUE(entersByHelix(trial));
                EXPECT_THAT(trial.result.operations[0].warnings, IsEmpty());
            }
        }
    }
}

TEST(Entry, SquaresAndTrianglesGetAHelixAndAShortSlotARamp) {
    for (const Polyline2& outline : {holeOutline(6.6 * std::numbers::sqrt2, 4), holeOutline(13.4, 3)}) {
        TrialJob trial;
        addPocketOf(trial, {outline});
        expectEntered(trial, {0, 0}, -4);
        EXPECT_TRUE(entersByHelix(trial));
    }
    for (const double stretch : {0.7, 3.0}) {
        TrialJob trial;
        addPocketOf(trial, {holeOutline(6.05, 400, stretch)});
        expectEntered(trial, {0, 0}, -4);
        EXPECT_FALSE(entersByHelix(trial));
    }
}

TEST(Entry, ARampThatIsAskedForGoesRoundAFinelyDrawnHole) {
    TrialJob trial;
    addPocketOf(trial, {holeOutline(9, 720)}, {{"entry", "ramp"}});
    expectEntered(trial, {0, 0}, -4);
    EXPECT_FALSE(entersByHelix(trial));
}

TEST(Entry, RoomIsFoundFromTheBorder) {
    const Region disc{{circleLoop({3, 4}, 0.5)}};
    const Room room = roomNear(disc, {3.5, 4}, 3);
    EXPECT_NEAR(room.radius, 0.5, 0.01);
    EXPECT_LT((room.centre - Vec2(3, 4)).norm(), 0.01);
}

TEST(Leftovers, ArmsNecksAndNotchesAreNamedWithTheCutterThatWouldReachThem) {
    const auto withArm = [](double length, double width) {
        return Polyline2{{0, 0},           {30, 0},  {30, 10}, {30 + length, 10}, {30 + length, 10 + width},
                         {30, 10 + width}, {30, 25}, {0, 25}};
    };
    EXPECT_THAT(warningsOfPocket({withArm(30, 5)}),
                ElementsAre(AllOf(HasSubstr("× 5 mm at X45"), HasSubstr("Y12.5"), HasSubstr("Ø5 "))));
    EXPECT_THAT(warningsOfPocket({withArm(2.5, 2)}), ElementsAre(HasSubstr("Y11")));

    const Polyline2 dumbbell{{0, 0},   {20, 0},  {20, 8},  {28, 8},  {28, 0},  {48, 0},
                             {48, 20}, {28, 20}, {28, 12}, {20, 12}, {20, 20}, {0, 20}};
    EXPECT_THAT(warningsOfPocket({dumbbell}), ElementsAre(AllOf(HasSubstr("X24 Y10"), HasSubstr("Ø4 "))));

    const Polyline2 tray{{0, 0}, {50, 0}, {50, 30}, {0, 30}}, island{{15, 3}, {35, 3}, {35, 12}, {15, 12}};
    EXPECT_THAT(warningsOfPocket({tray, island}), ElementsAre(AllOf(HasSubstr("X25 Y1.5"), HasSubstr("Ø3 "))));
}

TEST(Leftovers, TheFilletsInCornersAreNotButTheTipOfAThinWedgeIs) {
    for (const int sides : {3, 4, 6}) EXPECT_THAT(warningsOfPocket({holeOutline(40, sides)}), IsEmpty()) << sides;
    EXPECT_THAT(warningsOfPocket({{{0, 0}, {30, 0}, {0, 30}}}), IsEmpty());
    EXPECT_THAT(warningsOfPocket({{{0, -8}, {80, 0}, {0, 8}}}), ElementsAre(HasSubstr("Y0")));
}

TEST(Leftovers, BeyondEightTheyAreCounted) {
    std::vector<Polyline2> loops{holeOutline(20, 24)};
    for (int i = 0; i < 11; ++i) loops.push_back(holeOutline(4.4, 48, 0, {20 + 6 * i, 0}));
    const std::vector<std::string> warnings = warningsOfPocket(loops);
    ASSERT_EQ(warnings.size(), 9U);
    EXPECT_THAT(warnings.front(), HasSubstr("Ø4 "));
    EXPECT_THAT(warnings.back(), HasSubstr("too: 3,"));
}

TEST(FinishingInSolid, GoesDownAnUnroughedHoleOrSlotByRampsAndSaysSo) {
    for (const Polyline2& outline :
         {holeOutline(4.4, 90), holeOutline(7, 24), holeOutline(4.2, 60, 12), holeOutline(12, 48)}) {
        SCOPED_TRACE(outline[0].x());
        TrialJob trial(holedPlate(outline, 5, 6));
        trial.job.stock.parse("shape", "box");
        trial.add("auto", "ball:4", {{"scallop", "0.02"}});
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const AxisInStock met(trial, kPlateStock, 1);
        EXPECT_NEAR(met.field.heightAt({0, 0}), -5, 0.05);
        EXPECT_LE(met.deepest, 0.85);
        EXPECT_LE(met.steepest, 10.5);
        EXPECT_THAT(trial.result.operations[0].warnings, ElementsAre(HasSubstr("steps down there by ramps")));
    }
}

TEST(FinishingInSolid, KeepsOutOfAHoleWithNoRoomToRampAndSaysSo) {
    TrialJob trial(holedPlate(holeOutline(4.1, 90), 5, 6));
    trial.job.stock.set("top_margin", 0.2);
    trial.job.stock.parse("shape", "box");
    trial.add("auto", "ball:4", {{"scallop", "0.02"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_GT(AxisInStock(trial, stockOf(trial.job, trial.workpiece)->box, 1).field.heightAt({0, 0}), -2.2);
    EXPECT_THAT(trial.result.operations[0].warnings, Contains(HasSubstr("keeps out")));
}

TEST(StockFaces, NoStrategyRubsWhatThePartHasInCommonWithTheStock) {
    for (const char* const kind : {"auto", "waterline", "parallel", "floors"}) {
        TrialJob trial(holedPlate(holeOutline(12, 48), 4, 9));
        trial.add("rough", "flat:4");
        trial.add(kind, kind[0] == 'f' ? "flat:4" : "ball:4");
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        ASSERT_FALSE(trial.blocks(MoveKind::Cut, 1).empty()) << kind;
        for (const Block& block : trial.blocks(MoveKind::Cut)) ASSERT_LT(xy(block.move.to).norm(), 6.1) << kind;
    }
}

TEST(StockFaces, OnlyTheSideWithStockOnItIsFinished) {
    TrialJob trial(cuboid({0, 0, -8}, {20, 10, 0}));
    trial.job.stock.parse("box", "0,0,-8,20.2,10,0");
    trial.add("auto", "ball:4", {{"scallop", "0.05"}});
    trial.compute();
    ASSERT_GT(trial.blocks(MoveKind::Cut).size(), 3U);
    for (const Block& block : trial.blocks(MoveKind::Cut)) EXPECT_GT(block.move.to.x(), 19.9);
}

TEST(StockFaces, TheFacetsOfARoundPartStandForTheWallOfItsBar) {
    TriangleMesh mesh;
    const Polyline2 rim = holeOutline(40, 36), dish = holeOutline(16, 36);
    for (std::size_t i = 0; i < rim.size(); ++i) {
        const std::size_t next = (i + 1) % rim.size();
        mesh.add(withZ(rim[i], -9), withZ(rim[next], -9), withZ(rim[next], 0));
        mesh.add(withZ(rim[i], -9), withZ(rim[next], 0), withZ(rim[i], 0));
        mesh.add(withZ(rim[i], 0), withZ(rim[next], 0), withZ(dish[next], 0));
        mesh.add(withZ(rim[i], 0), withZ(dish[next], 0), withZ(dish[i], 0));
        mesh.add(withZ(dish[i], 0), withZ(dish[next], 0), Vec3(0, 0, -1));
    }
    TrialJob trial(mesh);
    trial.job.stock.parse("shape", "cylinder");
    trial.add("auto", "ball:4", {{"scallop", "0.05"}});
    trial.compute();
    for (const Block& block : trial.blocks(MoveKind::Cut)) ASSERT_LT(xy(block.move.to).norm(), 10);
}

TEST(HeldOffRoughing, NeverCutsIntoWhatAHigherLevelHadToLeave) {
    for (int seed = 0; seed < campaignSize(4); ++seed) {
        TrialJob trial(landscape(seed));
        trial.job.stock.set("top_margin", 14.0);
        trial.job.stock.set("margin", 6.0);
        trial.add("rough", "flat:12,flutes=8,stickout=14,holder=24", {{"stepdown", "3"}});
        trial.add("rough",
                  seed % 2 == 0 ? "flat:4,flutes=4,stickout=18,holder=19"
                                : "flat:4,flutes=4,stickout=9,holder=7@0/14@15/40@15",
                  {{"stepdown", "2"}});
        EXPECT_TRUE(trial.compute().proof.safe()) << seed << ": " << trial.firstFinding();
    }
    TrialJob well(holedPlate(holeOutline(30, 120), 30, 35, 24));
    well.add("rough", "flat:8,flutes=12,stickout=16,holder=12@0/22@25/50@25");
    EXPECT_TRUE(well.compute().proof.safe()) << well.firstFinding();
}

}  // namespace
}  // namespace burin::test
