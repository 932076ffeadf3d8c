// A CAD part's bodies and faces, a part that another program writes, and the tool library.
#include <QStatusBar>
#include <QTreeWidget>

#include "core/base/file.h"
#include "core/document/tool_library.h"
#include "core/io/mesh/mesh_file.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

TEST_F(Window, ChoosesBodiesAndLightsAWholeCadFace) {
    open(test::casePath("cad/faces_inch.igs"));
    EXPECT_FALSE(shows("units"));
    auto* bodies = find<QTreeWidget>("bodyList");
    ASSERT_EQ(bodies->topLevelItemCount(), 2);
    bodies->topLevelItem(0)->setCheckState(0, Qt::Unchecked);
    settle();
    EXPECT_EQ(session.job().part.text("bodies"), "2");
    EXPECT_NEAR(session.workpiece().surface->bounds().max().z(), 5, 1e-6);
    bodies->topLevelItem(1)->setCheckState(0, Qt::Unchecked);
    EXPECT_TRUE(noticeText().contains("one body at least"));
    EXPECT_EQ(bodies->topLevelItem(1)->checkState(0), Qt::Checked);

    constexpr Rgb kLit = 0xb7a8e4;
    clickInView({22, 22, 5});
    EXPECT_TRUE(window->statusBar()->currentMessage().contains("Plane"));
    for (const Vec3& onTop : {Vec3(2, 22, 5), Vec3(2, 31, 5), Vec3(23, 31, 5)}) EXPECT_TRUE(drawnAt(onTop, kLit));
    EXPECT_FALSE(drawnAt({12, 20, 2}, kLit));

    clickRow(bodies, bodies->topLevelItem(0));
    press("onlyBody");
    settle();
    EXPECT_NEAR(session.workpiece().surface->bounds().max().z(), 20, 1e-6);
    press("allBodies");
    EXPECT_FALSE(session.job().part.isSet("bodies"));
}

TEST_F(Window, ReloadsAPartThatChangesOnDiskAndMarksItsOperationsStale) {
    const TriangleMesh mesh = readMesh(test::casePath("open_steps.stl")).mesh;
    writeStl(mesh, scratch / "part.stl");
    open(scratch / "part.stl");
    trigger("add-parallel");
    enter("stepover", "4");
    trigger("verify");
    settle();
    ASSERT_EQ(stateShownFor("Parallel"), "Proven");

    scratch.write("part.stl", "solid half written\nfacet");
    waitUntil([this] { return noticeText().contains("cut off"); });
    writeStl(transformed(mesh, Transform(Eigen::Scaling(2.0))), scratch / "part.stl");
    waitUntil([this] { return session.workpiece().surface != nullptr; });
    settle();
    EXPECT_NEAR(session.workpiece().surface->bounds().sizes().x(), 2 * mesh.bounds().sizes().x(), 1e-3);
    EXPECT_EQ(stateShownFor("Parallel"), "Stale");
    EXPECT_EQ(noticeText(), "part.stl changed on disk, and is read again.");
}

TEST_F(Window, ImportsToolsAndKeepsThemBetweenJobs) {
    open(test::casePath("open_steps.stl"));
    trigger("toolLibrary");
    const int shipped = find<QTreeWidget>("libraryTools")->topLevelItemCount();
    EXPECT_EQ(shipped, int(defaultTools().size()));

    open(scratch.write("mill.tbl", "T7 P1 D0.25 ;quarter\nT8 P2 D0.5\n"));
    EXPECT_EQ(find<QTreeWidget>("leftOutTools")->topLevelItemCount(), 2);
    choose("tableShape", "Ball");
    choose("tableUnit", "Inches");
    find<QTreeWidget>("offeredTools")->topLevelItem(0)->setCheckState(0, Qt::Checked);
    press("takeTools");
    EXPECT_EQ(find<QLabel>("libraryNews")->text(), "Imported 1 tool.");
    press("removeTools");
    EXPECT_EQ(libraryTools(), defaultTools());
    press("undoLibrary");
    find<QLineEdit>("toolSearch")->setText("ball quart");
    press("addToJob");
    EXPECT_EQ(toolNumbered(session.job(), 7), parseTool("ball:6.35"));
    find("toolLibraryDialog")->close();

    EXPECT_FALSE(find("keepTool")->isEnabled());
    enter("feed", "850");
    press("keepTool");
    EXPECT_EQ(libraryTools().size(), shipped + 1);
    EXPECT_EQ(libraryTools().back().feed, 850);
    trigger("add-parallel");
    EXPECT_EQ(session.job().operations.at(0).parameters.number("feed"), 850);
    std::filesystem::remove(toolLibraryPath());
}

}  // namespace
}  // namespace burin::ui
