// Holes and faces, tabs, and the second side.
#include <QTest>

#include "core/base/file.h"
#include "core/io/mesh/mesh_file.h"
#include "tests/support/test_meshes.h"
#include "tests/support/turned_part.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

TEST_F(Window, ListsHolesAndDrillsTheOneThatIsPicked) {
    writeStl(test::turnedPart({{3.4, -10}, {15, -10}, {15, -2}, {13, 0}, {3.4, 0}}), scratch / "washer.stl");
    open(scratch / "washer.stl");
    selectNode("Holes and faces");
    settle();
    auto* list = find<QTreeWidget>("faces");
    ASSERT_EQ(list->topLevelItemCount(), 4);
    EXPECT_EQ(list->topLevelItem(0)->text(0), "Ø6.8 through");
    EXPECT_TRUE(drawnAt({0, -14, -1}, hue::kPurple));
    clickInView({0, -8, 0});
    EXPECT_EQ(list->currentItem()->text(0), "Floors");
    clickRow(list, list->topLevelItem(0));
    press("cutFeature");
    trigger("verify");
    settle();
    ASSERT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
    EXPECT_EQ(specOf(bareCutterOf(toolNumbered(session.job(), 1))), "drill:6.8");
    EXPECT_THAT(session.document.computed()->result.program.text, testing::HasSubstr("G81"));
}

TEST_F(Window, DragsATabAlongItsContour) {
    writeStl(test::cuboid({0, 0, -6}, {60, 40, 0}), scratch / "plate.stl");
    open(scratch / "plate.stl");
    trigger("add-contour");
    clickInView({30, 2, 0});
    enter("depth", "6");
    enter("tabs", "2");
    settle();
    const std::vector<Vec3> before = session.pockets.of(0)->tabs;
    ASSERT_EQ(before.size(), 2U);
    EXPECT_TRUE(drawnAt(before[0], hue::kOrange));
    drag(&window->view(), pixelOf(before[0]), pixelOf({12, -3, before[0].z()}));
    settle();
    const std::vector<Vec3> after = session.pockets.of(0)->tabs;
    EXPECT_TRUE(std::ranges::any_of(after, [](const Vec3& tab) { return (xy(tab) - Vec2(12, -3)).norm() < 0.5; }));
    trigger("undo");
    settle();
    EXPECT_EQ(session.pockets.of(0)->tabs, before);
}

TEST_F(Window, MakesATwoSidedPart) {
    writeStl(
        test::together(test::together(test::cuboid({0, 0, -12}, {60, 40, -4}), test::cuboid({10, 10, -4}, {50, 30, 0})),
                       test::cuboid({20, 15, -15}, {40, 25, -12})),
        scratch / "part.stl");
    open(scratch / "part.stl");
    Job job = session.job();
    job.stock.parse("shape", "box");
    job.stock.parse("box", "-3,-3,-21,63,43,1");
    session.document.edit(job, "Stock");
    trigger("add-vice");
    selectNode("Plan");
    enter("setups", "2");
    press("startPlan");
    settle();
    ASSERT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
    EXPECT_GT(window->view().camera().up().z(), 0);
    selectNode("Set-up 2 (flipped about X)");
    EXPECT_LT(window->view().camera().up().z(), 0);
    EXPECT_LT(window->view().camera().towardEye().z(), 0);
    answerWith(scratch / "part.ngc", [&] { trigger("export"); });
    settle();
    EXPECT_THAT(readFile(scratch / "part-1.ngc"), testing::HasSubstr("Set-up 1."));
    EXPECT_THAT(readFile(scratch / "part-2.ngc"), testing::HasSubstr("Z0 on"));
    selectNode("Set-up 1");
    EXPECT_GT(window->view().camera().up().z(), 0);
}

}  // namespace
}  // namespace burin::ui
