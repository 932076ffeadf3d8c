// Pockets from drawings, slices and faces; levels; the offset preview.
#include <qtestkeyboard.h>

#include <QMenu>

#include "core/base/file.h"
#include "core/nc/read/gcode_reader.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

TEST_F(Window, PocketsADrawingByItsLayers) {
    open(examplePath("plate.dxf"));
    trigger("viewTop");
    const Vec3 island(26, 32, 0), floor(10, 55, 0);
    constexpr Rgb kTint = 0xb3dfd0;
    EXPECT_TRUE(drawnAt(floor, kTint, 0));
    EXPECT_FALSE(drawnAt(island, kTint, 0));

    QMenu* layers = find("layer")->findChild<QMenu*>();
    Q_EMIT layers->aboutToShow();
    ASSERT_EQ(layers->actions().last()->text(), "POCKETS");
    layers->actions().last()->trigger();
    settle();
    EXPECT_TRUE(drawnAt(island, kTint, 0));
    trigger("undo");

    enter("depth", "4");
    enter("stepdown", "2");
    trigger("verify");
    settle();
    answerWith(scratch / "plate.ngc", [this] { trigger("export"); });
    double lowest = 0, nearestToIsland = kInfinity;
    for (const Block& block : readGcode(readFile(scratch / "plate.ngc")).blocks) {
        if (!block.located || block.move.to.z() >= 0) continue;
        lowest = std::min(lowest, block.move.to.z());
        nearestToIsland = std::min(nearestToIsland, xy(block.move.to - island).norm());
    }
    EXPECT_NEAR(lowest, -4, 0.01);
    EXPECT_NEAR(nearestToIsland, 13 + 3, 0.02);
}

TEST_F(Window, ReportsAndDrawsOpenChains) {
    open(scratch.write("gap.svg",
                       R"(<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="50mm" viewBox="0 0 100 50">
        <rect x="5" y="5" width="40" height="40"/><path fill="none" stroke="red" d="M60 5H90V45H60V6"/></svg>)"));
    EXPECT_EQ(find<QTreeWidget>("findings")->findItems("open", Qt::MatchContains).size(), 1);
    EXPECT_TRUE(drawnAt({90, 25, 0}, hue::kVermilion));
    enter("gap", "1.5");
    settle();
    EXPECT_FALSE(drawnAt({90, 25, 0}, hue::kVermilion));
    EXPECT_EQ(session.pockets.of(0)->shape.region.loops.size(), 2U);
}

TEST_F(Window, PocketsAPickedFaceAndASlice) {
    open(examplePath("mould.ply"));
    trigger("viewTop");
    trigger("add-pocket");
    clickInView({-20, 20, -13});
    ASSERT_TRUE(session.pockets.of(0));
    EXPECT_EQ(session.pockets.of(0)->shape.floor, -13);
    EXPECT_EQ(session.pockets.of(0)->shape.region.loops.size(), 2U) << "the floor goes round the island";
    trigger("remove");

    trigger("slices");
    settle();
    enter("planeHeight", "-3");
    settle();
    press("pocketSlice");
    trigger("verify");
    settle();
    EXPECT_EQ(session.pockets.of(0)->shape.region.loops.size(), 3U);
    EXPECT_EQ(stateShownFor("Pocket"), "Proven") << noticeText().toStdString();
}

TEST_F(Window, ShowsRoughingLevelByLevel) {
    open(examplePath("mould.ply"));
    selectNode("Stock");
    enter("margin", "0");
    trigger("add-rough");
    enter("stepdown", "5");
    trigger("verify");
    trigger("viewTop");
    settle();
    const std::vector<double> levels = session.document.resultOf(0)->levels;
    ASSERT_GT(levels.size(), 3U);
    const Vec3 inKnob(-20, 20, 0), inWell(40, -20, 0);
    EXPECT_TRUE(drawnAt(inKnob, colourOf(MoveKind::Cut), 12));
    QTest::keyClick(find("level"), Qt::Key_End);
    settle();
    EXPECT_TRUE(find<QLabel>("levelText")->text().endsWith(coordinateText(levels.back(), session.unit())));
    EXPECT_LT(levels.back(), -13);
    EXPECT_FALSE(drawnAt(inKnob, colourOf(MoveKind::Cut), 12)) << "only the well is that deep";
    EXPECT_TRUE(drawnAt(inWell, colourOf(MoveKind::Cut), 20));
}

TEST_F(Window, PreviewsAnOffsetWithItsWorking) {
    open(examplePath("plate.dxf"));
    trigger("offset");
    settle();
    enter("distance", "-9");
    settle();
    const Vec3 offsetOfTheTop(24, 61, -3), tooNearTheIsland(9, 32, -3), cornerOfRadius8(2.343, 67.657, -3);
    EXPECT_TRUE(drawnAt(offsetOfTheTop, hue::kBlue));
    EXPECT_FALSE(drawnAt(tooNearTheIsland, hue::kPurple));
    press("Raw curves");
    EXPECT_TRUE(drawnAt(tooNearTheIsland, hue::kPurple));
    press("Global ranges removed");
    EXPECT_TRUE(drawnAt(tooNearTheIsland, hue::kVermilion));
    press("Local ranges removed");
    EXPECT_TRUE(drawnAt(cornerOfRadius8, hue::kOrange));

    QTest::keyClick(find("distanceSlider"), Qt::Key_End);
    settle();
    EXPECT_EQ(find<QLineEdit>("distance")->text(), "30");
    answerWith(scratch / "grown.dxf", [this] { press("exportOffset"); });
    EXPECT_NEAR(bounds(readDrawing(scratch / "grown.dxf").region).sizes().x(), 180, 1e-3);
}

}  // namespace
}  // namespace burin::ui
