// Blends: picking the two surfaces, dragging the radius, and export.
#include <qtestmouse.h>

#include "core/base/file.h"
#include "core/document/job_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/nc/read/apt_reader.h"
#include "tests/support/test_meshes.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST_F(Window, RoundsAnEdgeBetweenPickedAndPaintedAreas) {
    const auto verdict = [this] { return find<QLabel>("blendVerdict")->text().toStdString(); };
    writeStl(test::cuboid({0, 0, -20}, {40, 30, 0}), scratch / "block.stl");
    open(scratch / "block.stl");
    trigger("add-blend");
    EXPECT_EQ(verdict(), "Choose the first surface");
    clickInView({20, 15, 0});
    clickInView({20, 0, -10});
    EXPECT_THAT(verdict(), StartsWith("1 convex round, 40"));
    EXPECT_TRUE(drawnAt({8, 5, 0}, hue::kVermilion));

    const auto radius = [this] { return session.job().operations[0].parameters.number("radius"); };
    auto* dragged = find<QSlider>("blendRadius");
    const QPoint further(dragged->width() * 4 / 5, 8);
    QTest::mousePress(dragged, Qt::LeftButton, {}, further);
    settle();
    EXPECT_EQ(radius(), 5) << "the job waits for the drag's end";
    EXPECT_FALSE(drawnAt({8, 5, 0}, hue::kVermilion)) << "the view does not";
    QTest::mouseRelease(dragged, Qt::LeftButton, {}, further);
    settle();
    EXPECT_GT(radius(), 9);
    EXPECT_TRUE(drawnAt({4, radius(), 0}, hue::kVermilion));
    trigger("undo");
    settle();
    answerWith(scratch / "round.stl", [this] { press("exportBlendMesh"); });
    settle();
    EXPECT_LT((readMesh(scratch / "round.stl").mesh.bounds().sizes() - Vec3(40, 5, 5)).norm(), 0.001);

    press("first-close");
    press("first-brush");
    settle();
    drag(&window->view(), pixelOf({12, 5, 0}), pixelOf({28, 5, 0}));
    settle();
    EXPECT_THAT(verdict(), StartsWith("1 convex round"));
    EXPECT_TRUE(drawnAt({14, 5, 0}, hue::kVermilion));
    EXPECT_FALSE(drawnAt({2, 5, 0}, hue::kVermilion)) << "it keeps to the paint";

    trigger("verify");
    settle();
    answerWith(scratch / "round.cl", [this] { trigger("export"); });
    settle();
    EXPECT_GT(readApt(readFile(scratch / "round.cl")).program.blocks.size(), 80);
    answerWith(scratch / "round.burin", [this] { trigger("save"); });
    EXPECT_THAT(loadJob(scratch / "round.burin").operations[0].parameters.text("first_paint"), StartsWith("brush "));
}

TEST_F(Window, BlendsTwoFilesAndSaysInPlaceWhyItCannot) {
    const auto status = [this] { return find<QLabel>("blendStatus")->text().toStdString(); };
    trigger("newBlend");
    answerWith(test::casePath("blend_floor.cl"), [this] { press("first-open"); });
    answerWith(test::casePath("blend_slope.cl"), [this] { press("second-open"); });
    EXPECT_THAT(find<QLabel>("blendVerdict")->text().toStdString(), StartsWith("1 concave fillet, 40"));
    EXPECT_TRUE(drawnAt({-2.8868, 5, 5}, 0xb0368c)) << "the spine";
    enter("radius", "500");
    settle();
    EXPECT_THAT(status(), HasSubstr("does not fit"));
    enter("radius", "2");
    settle();
    EXPECT_THAT(status(), HasSubstr("larger than the concave radius"));
    writeStl(test::cuboid({500, 0, 0}, {510, 10, 10}), scratch / "far.stl");
    answerWith(scratch / "far.stl", [this] { press("second-open"); });
    EXPECT_THAT(status(), StartsWith("The surfaces do not meet"));
    EXPECT_EQ(noticeText(), "");
}

}  // namespace
}  // namespace burin::ui
