// The compound editor, the interference steps and the simulation.
#include <qtestkeyboard.h>
#include <qtestmouse.h>

#include <QCheckBox>

#include "core/document/compound_part.h"
#include "core/document/job_file.h"
#include "core/io/mesh/compound_file.h"
#include "core/io/mesh/mesh_file.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

CompoundSurface plateWithBoss() {
    return {{{{-20, -20, 0}, {20, -20, 0}}, {{-20, 20, 0}, {20, 20, 0}}}, {{.length = 14, .width = 14, .height = 6}}};
}

QString labelsOf(const QWidget* widget) {
    QStringList texts;
    for (const QLabel* each : widget->findChildren<QLabel*>())
        if (each->isVisibleTo(widget)) texts << each->text();
    return texts.join('|');
}

TEST_F(Window, EditsACompoundSurfaceWithUndoAndKeepsItInTheJobOrAFile) {
    writeCompound(plateWithBoss(), scratch / "boss.compound");
    open(scratch / "boss.compound");
    trigger("compound");
    const auto top = [&] {
        settle();
        return session.workpiece().surface->bounds().max().z();
    };
    trigger("solid-sphere");
    enter("radius", "12");
    EXPECT_NEAR(top(), 10, 0.01);
    enter("radius", "-1");
    EXPECT_TRUE(noticeText().contains("radius"));
    trigger("undo");
    EXPECT_NEAR(top(), 6, 1e-9);
    trigger("redo");

    auto* list = find<QTreeWidget>("solids");
    clickRow(list, list->topLevelItem(0));
    clickInView({20, 20, 0});
    enter("atZ", "15");
    EXPECT_NEAR(top(), 15, 1e-9);
    session.document.save(scratch / "boss.burin");
    EXPECT_NEAR(loadWorkpiece(loadJob(scratch / "boss.burin")).surface->bounds().max().z(), 15, 1e-9);
    EXPECT_TRUE(readCompound(scratch / "boss.compound") == plateWithBoss());
    std::filesystem::remove(scratch / "boss.compound");  // The job holds the surface now.
    answerWith(scratch / "new.compound", [&] { press("saveCompound"); });
    EXPECT_EQ(readCompound(scratch / "new.compound").base[1][1].z(), 15);
    EXPECT_FALSE(session.job().part.isSet("compound"));
}

TEST_F(Window, ShowsInterferenceBeforeAndAfterMending) {
    writeCompound(plateWithBoss(), scratch / "boss.compound");
    open(scratch / "boss.compound");
    trigger("interference");
    settle();
    EXPECT_FALSE(labelsOf(find("interferenceFacts")).contains("None"));
    choose("studyStep", "4  Repaired path");
    EXPECT_TRUE(find("legend")->accessibleDescription().contains("Arcs"));
    const int after = pixelsOf(hue::kPurple);
    find<QCheckBox>("before")->click();
    EXPECT_TRUE(find("legend")->accessibleDescription().contains("Side"));
    EXPECT_GT(pixelsOf(hue::kPurple), after + 100);
}

TEST_F(Window, SimulatesBothWaysProbesAndExports) {
    writeCompound(plateWithBoss(), scratch / "boss.compound");
    Job job;
    job.part.set("file", (scratch / "boss.compound").string());
    job.stock.parse("shape", "box");
    addOperation(job, "parallel", addTool(job, {})).parameters.set("stepover", 0.7);
    saveJob(job, scratch / "boss.burin");
    open(scratch / "boss.burin");
    settle();
    trigger("simulation");
    enter("cell", "0.5");
    trigger("viewTop");
    settle();
    const Vec3 early(14, -15, 0), late(14, 15, 0);
    EXPECT_TRUE(drawnAt(early, hue::kGreen) && drawnAt(late, hue::kGreen));
    EXPECT_TRUE(find("legend")->accessibleDescription().contains("Gouged"));

    session.moveCursor({session.document.computed()->result.program.blocks.size() / 2, 0.5});
    settle();
    EXPECT_EQ(session.selection().kind, Node::Simulation);
    EXPECT_NE(drawnAt(early, hue::kGreen), drawnAt(late, hue::kGreen));
    const QPointF pixel = pixelOf(drawnAt(early, hue::kGreen) ? late : early);
    QMouseEvent hover(QEvent::MouseMove, pixel, pixel, Qt::NoButton, Qt::NoButton, Qt::NoModifier);
    QApplication::sendEvent(find("viewport"), &hover);
    settle();
    const double uncut = 6 + job.stock.number("top_margin");
    EXPECT_TRUE(labelsOf(find("probe")).contains("Left|" + lengthText(uncut, session.unit())));

    answerWith(scratch / "stock.stl", [&] { press("exportStock"); });
    settle();
    EXPECT_NEAR(readMesh(scratch / "stock.stl").mesh.bounds().max().z(), uncut, 0.01);
}

}  // namespace
}  // namespace burin::ui
