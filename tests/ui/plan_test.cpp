// From a dropped file to a program by the plan, and the fixtures that it must avoid.
#include <qtestmouse.h>

#include <QDropEvent>
#include <QMimeData>
#include <QTableWidget>
#include <QToolBar>

#include "core/base/file.h"
#include "core/document/materials.h"
#include "core/io/mesh/mesh_file.h"
#include "tests/support/test_meshes.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

TEST_F(Window, ADroppedStepFileIsExportedInThreeClicks) {
    QMimeData dropped;
    dropped.setUrls({QUrl::fromLocalFile(qPath(test::casePath("cad/assembly.step")))});
    QDragEnterEvent arrival({300, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
    QDropEvent drop({300, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
    QApplication::sendEvent(window.get(), &arrival);
    QApplication::sendEvent(window.get(), &drop);
    waitUntil([this] { return session.document.isOpen(); });
    settle();

    const auto clickToolbar = [this](const char* name) {
        QTest::mouseClick(window->findChild<QToolBar*>()->widgetForAction(window->findChild<QAction*>(name)),
                          Qt::LeftButton);
    };
    clickToolbar("plan");
    settle();
    ASSERT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
    EXPECT_TRUE(find<QLabel>("uncut-hidden")->text().contains("underside"));
    EXPECT_EQ(session.job().operations.front().kind, "face") << "the stock stands above the part";
    EXPECT_EQ(session.job().operations.back().kind, "auto");
    EXPECT_NEAR(session.workpiece().surface->bounds().max().z(), -1, 1e-9);

    answerWith(scratch / "part.ngc", [&] { clickToolbar("export"); });  // The third click is Save.
    EXPECT_EQ(readFile(scratch / "part.ngc"), session.document.computed()->result.program.text);
    trigger("undo");
    EXPECT_TRUE(session.job().operations.empty());
    EXPECT_FALSE(shows("planShare"));
}

TEST_F(Window, PlansRoundAViceWithAnEditedMaterial) {
    writeStl(test::cuboid({0, 0, -16}, {30, 20, 0}), scratch / "block.stl");
    open(scratch / "block.stl");
    trigger("add-vice");
    enter("grip", "6");
    settle();
    EXPECT_TRUE(drawnAt({15, 0, -10}, theme().accent)) << "the top edge of a jaw";

    selectNode("Plan");
    QTest::mouseClick(find("editMaterials"), Qt::LeftButton);
    auto* table = window->findChild<QTableWidget*>("materials");
    table->item(1, 1)->setText("fast");
    window->findChild<QPushButton*>("saveMaterials")->click();
    EXPECT_TRUE(window->findChild<QLabel*>("materialsError")->text().contains("fast"));
    table->item(1, 1)->setText("31,5");
    window->findChild<QPushButton*>("saveMaterials")->click();
    EXPECT_EQ(userMaterials().at(1).number("cutting_speed"), 31.5);

    choose("materialList", "Brass");
    enter("scallop", "0.1");
    press("startPlan");
    settle();
    ASSERT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
    const Parameters& last = session.job().operations.back().parameters;
    EXPECT_NEAR(last.number("speed") * kPi * toolNumbered(session.job(), int(last.number("tool"))).diameter, 31500,
                400);
    EXPECT_TRUE(shows("uncut-fixture"));
    EXPECT_GT(pixelsOf(hue::kPurple), 200);

    selectNode("Vice");
    trigger("remove");
    EXPECT_EQ(session.document.state(), State::Stale);
    std::filesystem::remove(materialsPath());
}

}  // namespace
}  // namespace burin::ui
