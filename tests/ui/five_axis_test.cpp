#include <QCheckBox>

#include "core/machine/kinematics.h"
#include "tests/ui/window_driver.h"
#include "ui/view/machine_scene.h"

namespace burin::ui {
namespace {

TEST_F(Window, ShowsTheRotaryAxesAndMovesTheMachine) {
    press("example-finial");
    settle();
    selectNode("Five-axis finish");
    settle();
    EXPECT_GT(pixelsOf(hue::kOrange), 500) << "the tool's axes along the path";

    press("showRotaries");
    QWidget* const graph = find("rotaryGraph");
    const auto drawsCone = [&] {
        const QImage picture = find("axisMap")->grab().toImage();
        int green = 0;
        for (int i = 0; i < picture.width() * picture.height(); ++i)
            green += picture.pixelColor(i % picture.width(), i / picture.width()) ==
                             mix(theme().field, hue::kGreen, 0.45).rgb()
                         ? 1
                         : 0;
        return green > 20;
    };
    EXPECT_FALSE(drawsCone());
    drag(graph, {20, 20}, {graph->width() / 2, 20});
    waitUntil(drawsCone);
    const Vec3 angles = anglesAtCursor(session).value();
    EXPECT_GT(angles.x(), 20);

    find<QCheckBox>("machineView")->click();
    settle();
    const Block& block = session.document.computed()->result.program.blocks[session.cursor().value().place.block];
    EXPECT_TRUE(window->view().camera().table.col(2).isApprox(block.move.axis, 1e-6)) << "the spindle stays upright";
}

}  // namespace
}  // namespace burin::ui
