// The pages on peaks, pits and slices. resources/examples/make_examples.py gives the mould's true sizes.
#include <qtestkeyboard.h>
#include <qtestmouse.h>

#include "core/base/file.h"
#include "tests/ui/window_driver.h"
#include "ui/analyse/plane_slider.h"

namespace burin::ui {
namespace {

QStringList cellsOf(const QTreeWidget* list, int cell) {
    QStringList cells;
    for (int i = 0; i < list->topLevelItemCount(); ++i) cells << list->topLevelItem(i)->text(cell);
    return cells;
}

TEST_F(Window, ListsAndMarksPeaksPitsCavitiesAndFloors) {
    open(examplePath("mould.ply"));
    trigger("features");
    trigger("viewTop");
    settle();
    auto* list = find<QTreeWidget>("features");
    const Vec3 dimple(-20, 0, -6);
    EXPECT_EQ(cellsOf(list, 0).filter("Peak").size(), 2);
    EXPECT_EQ(find("legend")->accessibleDescription().count(','), 6) << "all seven kinds";
    EXPECT_TRUE(drawnAt(dimple, styleOf(PointKind::InteriorMin).colour, 0));
    clickInView(dimple);
    ASSERT_TRUE(list->currentItem());
    EXPECT_EQ(list->currentItem()->text(1), "-6.000");
    EXPECT_EQ(list->currentItem()->text(2), "2.000");

    enter("persistence", "3");
    EXPECT_FALSE(cellsOf(list, 1).contains("-6.000"));
    EXPECT_FALSE(drawnAt(dimple, styleOf(PointKind::InteriorMin).colour, 0));
    press("Cavities");
    EXPECT_EQ(cellsOf(list, 2).join(' '), "16.000 13.000 8.279");
    press("Floors");
    clickRow(list, list->findItems("-13.000", Qt::MatchExactly, 1).at(0));
    EXPECT_TRUE(drawnAt({-20, 20, -13}, hue::kSky, 0));
    EXPECT_FALSE(drawnAt({-55, 35, 0}, hue::kSky, 0));

    press("pickFace");
    trigger("viewFront");
    clickInView({0, -40, -12});
    press("Points");
    EXPECT_EQ(cellsOf(list, 1).first(), "40.000");
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Window, SlicesAtAPlaneAndAtAStep) {
    open(examplePath("mould.ply"));
    trigger("slices");
    trigger("viewTop");
    settle();
    const Vec3 island(-20, 8.5, 0), moat(-20, -20, 0), plate(-55, 35, 0);
    enter("planeHeight", "-10");
    settle();
    EXPECT_TRUE(drawnAt(island, hue::kSky, 0));
    EXPECT_TRUE(drawnAt(plate, hue::kSky, 0));
    EXPECT_FALSE(drawnAt(moat, hue::kSky, 0));

    auto* scale = find<PlaneSlider>("planeSlider");
    QTest::keyClick(scale, Qt::Key_PageDown);
    settle();
    EXPECT_EQ(find<QLineEdit>("planeHeight")->text(), "-13");
    const QPoint mark = scale->markOf({.kind = PointKind::InteriorMin, .height = -16}).toPoint();
    QTest::mouseClick(scale, Qt::LeftButton, {}, mark + QPoint(0, 3));
    settle();
    EXPECT_EQ(find<QLineEdit>("planeHeight")->text(), "-16");
    EXPECT_TRUE(drawnAt(moat, hue::kSky, 0));

    enter("step", "5");
    settle();
    answerWith(scratch / "all.svg", [this] { press("exportAll"); });
    EXPECT_EQ(qText(readFile(scratch / "all.svg")).count("<path"), 6 + 4 + 2 + 1) << "contours at -5, -10, -15 and -20";
    answerWith(scratch / "plane", [this] { press("exportPlane"); });
    EXPECT_EQ(qText(readFile(scratch / "plane.dxf")).count("POLYLINE"), 1);
    answerWith(scratch / "plane.txt", [this] { press("exportPlane"); });
    EXPECT_FALSE(std::filesystem::exists(scratch / "plane.txt"));
    EXPECT_TRUE(noticeText().contains("plane.txt"));
}

}  // namespace
}  // namespace burin::ui
