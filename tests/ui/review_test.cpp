// A program from another CAM system: opening it, looking at a finding, mending it; and the map of what is out of reach.
#include "core/base/file.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

TEST_F(Window, ShowsAnImportedGougeAndExportsItMended) {
    open(test::casePath("open_steps.stl"));
    open(test::casePath("gouge_side.nc"));
    ASSERT_EQ(session.document.state(), State::Unsafe);
    auto* findings = find<QTreeWidget>("findings");
    EXPECT_TRUE(findings->topLevelItem(0)->text(0).startsWith("Side gouge"));
    const double scale = window->view().camera().scale;
    clickRow(findings, findings->topLevelItem(0));
    EXPECT_EQ(session.cursor().value().line, 8);
    EXPECT_NEAR(std::abs(window->view().section().value().normal.x()), 1,
                1e-3);  // Across the wall, which runs along X.
    EXPECT_LT(window->view().camera().scale, scale);
    EXPECT_GT(pixelsOf(hue::kVermilion), 100);

    answerWith(scratch / "mended.nc", [this] {
        const auto accept = session.notices.all().at(Notices::Outcome).accept;
        accept();
        waitUntil([this] { return std::filesystem::exists(scratch / "mended.nc"); });
    });
    EXPECT_EQ(session.document.state(), State::Proven);
    EXPECT_FALSE(window->view().section());
    EXPECT_THAT(readFile(scratch / "mended.nc"), ::testing::StartsWith("G21 G90 G17\nT1 M6\nG43 H1\n"));
}

TEST_F(Window, ColoursWhatTheToolCannotReach) {
    open(test::casePath("well.stl"));
    trigger("viewTop");
    const Vec3 nearWall(12.8, 0, -30), middle(0, 0, -30);
    EXPECT_FALSE(drawnAt(nearWall, hue::kYellow, 1));
    trigger("unreached");
    settle();
    EXPECT_TRUE(drawnAt(nearWall, hue::kYellow, 1));
    EXPECT_FALSE(drawnAt(middle, hue::kYellow, 1));
}

}  // namespace
}  // namespace burin::ui
