// The manual's four tasks, and the rest of what is done with the mouse. Nothing here types a coordinate.
#include <qtestkeyboard.h>
#include <qtestmouse.h>

#include <QMenu>
#include <QSlider>
#include <QTextBrowser>

#include "core/base/file.h"
#include "core/document/setups.h"
#include "core/pipeline/templates.h"
#include "tests/ui/window_driver.h"
#include "ui/view/handles.h"
#include "ui/widgets/engine_text.h"

namespace burin::ui {
namespace {

class ByHand : public Window {
protected:
    Vec3 placeOf(const QString& name) {
        settle();
        for (const Handle& handle : dynamic_cast<Handles&>(*window->findChild<QObject*>("handles")).onShow())
            if (handle.name == name) return handle.place;
        throw std::runtime_error("the view has no handle " + name.toStdString());
    }

    void dragHandle(const QString& name, const Vec3& by) {
        const Vec3 place = placeOf(name);
        drag(&window->view(), pixelOf(place), pixelOf(place + by));
        settle();
    }

    void rightClick(const Vec3& point, const QString& choice) {
        settle();
        QTest::mouseClick(&window->view(), Qt::RightButton, {}, pixelOf(point));
        auto* const menu = find<QMenu>("viewMenu");
        for (QAction* const action : menu->actions())
            if (action->text() == choice) {
                QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(action).center());
                return settle();
            }
        throw std::runtime_error("the menu does not offer " + choice.toStdString());
    }

    /// A place on the open part, as its file gives it.
    Vec3 onPart(const Vec3& point) const { return session.workpiece().placement * point; }
    Box3 stockBox() const { return stockOf(session.job(), session.workpiece()).value().box; }

    void plan() {
        selectNode("Plan");
        press("startPlan");
        settle();
        ASSERT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
    }
};

TEST_F(ByHand, AMould) {
    open(examplePath("mould.ply"));
    selectNode("Set-up");
    dragHandle("Origin", onPart({-59.5, -39.6, 0}));
    EXPECT_TRUE(session.workpiece().surface->bounds().min().isApprox(Vec3(0, 0, -24), 1e-6)) << "it snaps";

    selectNode("Stock");
    const Vec3 top = placeOf("Stock's top");
    dragHandle("Stock's top", {0, 0, 2});
    EXPECT_NEAR(stockBox().max().z(), top.z() + 2, 0.51);
    dragHandle("Stock's bottom", {0, 0, -8});
    EXPECT_NEAR(stockBox().min().z(), -32, 0.51);

    trigger("add-vice");
    const double grip = session.job().fixtures[0].number("grip");
    dragHandle("Grip", {0, 0, 2});
    EXPECT_NEAR(session.job().fixtures[0].number("grip"), grip + 2, 0.51);
    trigger("undo");
    EXPECT_EQ(session.job().fixtures[0].number("grip"), grip) << "one drag is one step";

    plan();
    EXPECT_GT(session.document.computed()->coverage.value().finished, 0.95);
    answerWith(scratch / "mould.ngc", [this] { trigger("export"); });
    EXPECT_EQ(readFile(scratch / "mould.ngc"), session.document.computed()->result.program.text);
}

TEST_F(ByHand, ATwoSidedPlate) {
    open(examplePath("cover.ply"));
    rightClick(onPart({9 * std::sqrt(0.5), 9 * std::sqrt(0.5), -5}), "Put the origin at its centre");
    EXPECT_LT(xy(session.workpiece().surface->bounds().center()).norm(), 1e-3);
    selectNode("Stock");
    dragHandle("Stock's bottom", {0, 0, -6});
    trigger("add-vice");
    selectNode("Plan");
    enter("setups", "2");
    plan();
    ASSERT_EQ(session.job().setups.size(), 1);
    EXPECT_EQ(session.job().setups[0].vector("direction"), Vec3(0, 0, -1));
    EXPECT_GT(session.document.computed()->coverage.value().finished, 0.99);

    answerWith(scratch / "cover.ngc", [this] { trigger("export"); });
    EXPECT_EQ(std::ranges::count_if(std::filesystem::directory_iterator(scratch.path()),
                                    [](const auto& entry) { return entry.path().extension() == ".ngc"; }),
              2);
}

TEST_F(ByHand, AFiveAxisPart) {
    open(examplePath("finial.ply"));
    selectNode("Machine");
    choose("machine", "A/C");
    trigger("add-auto");
    choose("axis", "Five axes");
    QSlider* const scallop = find<QSlider>("scallopSlider");
    drag(scallop, scallop->rect().center(), {scallop->width() - 2, 8});
    EXPECT_GT(session.job().operations[0].parameters.number("scallop"), 0.2);
    trigger("verify");
    settle();
    ASSERT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
    EXPECT_TRUE(std::ranges::any_of(session.document.computed()->result.program.blocks, [](const Block& block) {
        return block.move.kind == MoveKind::Cut && block.move.axis.z() < 0.7 && block.move.to.z() < 25;
    })) << "it leans to reach under the flame";
    answerWith(scratch / "finial.ngc", [this] { trigger("export"); });
    EXPECT_THAT(readFile(scratch / "finial.ngc"), ::testing::HasSubstr("G93"));
}

TEST_F(ByHand, CheckingAProgram) {
    // Written for an origin at the top left front corner. It goes round the outside, and then too deep into the recess.
    writeFileAtomically(scratch / "theirs.nc",
                        "(T1 D=6. CR=0. - ZMIN=-5. - flat end mill)\nG21 G90\nT1 M6\nS9000 M3\nG0 Z20\nG0 X-3 Y-3\n"
                        "G1 Z-5 F500\nX83\nY59\nX-3\nY-3\nG0 Z20\nG0 X53 Y28\nG1 Z-4.3\nY29\nG0 Z20\nM30\n");
    open(examplePath("cover.ply"));
    open(scratch / "theirs.nc");
    selectNode("Set-up");
    dragHandle("Origin", onPart({-39.7, -27.7, 0}));
    trigger("verify");
    settle();
    ASSERT_EQ(session.document.state(), State::Unsafe);
    auto* const findings = find<QTreeWidget>("findings");
    clickRow(findings, findings->topLevelItem(0));
    EXPECT_THAT(findings->topLevelItem(0)->text(0).toStdString(), ::testing::HasSubstr("0.3"));
    EXPECT_GE(session.document.computed()->result.program.blocks[session.cursor().value().place.block].line, 14);

    clickRow(find<QTreeWidget>("jobTree"), node("theirs"));
    press("repair");
    trigger("verify");
    settle();
    EXPECT_EQ(session.document.state(), State::Proven) << noticeText().toStdString();
}

TEST_F(ByHand, MeasuresHolesAndDistances) {
    open(examplePath("cover.ply"));
    rightClick(onPart({-31.5, -12, -1}), "Measure from here");
    EXPECT_THAT(noticeText().toStdString(), ::testing::HasSubstr("Hole Ø6"));
    clickInView(onPart({28.5, -12, -1}));
    EXPECT_THAT(noticeText().toStdString(), ::testing::HasSubstr("Distance 60"));
}

TEST_F(ByHand, ASliderRedrawsThePathBeforeItIsLetGo) {
    finishMould();
    auto* const slider = find<QSlider>("stepoverSlider");
    const QImage before = window->view().grabFramebuffer();
    const int knob = 7 + (slider->width() - 14) * slider->value() / slider->maximum();
    QTest::mousePress(slider, Qt::LeftButton, {}, {knob, 8});
    movePointer(slider, {slider->width() * 2 / 3, 8}, Qt::LeftButton);
    const QImage stale = window->view().grabFramebuffer();
    settle();
    EXPECT_LT(session.job().operations[0].parameters.number("stepover"), 3);
    EXPECT_EQ(session.document.state(), State::Stale) << "the proof waits for the hand";
    EXPECT_NE(window->view().grabFramebuffer(), stale);
    EXPECT_NE(window->view().grabFramebuffer(), before);
    QTest::mouseRelease(slider, Qt::LeftButton, {}, {slider->width() * 2 / 3, 8});
    settle();
    EXPECT_EQ(session.document.state(), State::Proven);
}

TEST_F(ByHand, DragsThePassAngleAndTheOrderOfOperations) {
    finishMould();
    const Vec3 tip = placeOf("Angle");
    dragHandle("Angle", Vec3(-tip.x(), tip.x(), 0));
    EXPECT_NEAR(session.job().operations[0].parameters.number("angle"), 90, 1.1);

    trigger("add-rough");
    auto* const tree = find<QTreeWidget>("jobTree");
    const std::string last = session.job().operations[1].kind;
    QTreeWidgetItem* const first = node("Parallel")->parent()->child(0);
    drag(tree->viewport(), tree->visualItemRect(first->parent()->child(1)).center(),
         tree->visualItemRect(first).topLeft() + QPoint(60, 2));
    EXPECT_EQ(session.job().operations[0].kind, last);
}

TEST_F(ByHand, ATemplateServesTheNextPart) {
    finishMould();
    keepTemplate(templateOf(session.job(), 0), "Coarse");
    session.document.close();
    open(examplePath("wave.ply"));
    auto* const menu = window->findChild<QMenu*>("templates");
    Q_EMIT menu->aboutToShow();
    ASSERT_EQ(menu->actions().first()->text(), "Coarse");
    menu->actions().first()->trigger();
    EXPECT_EQ(session.job().operations.at(0).parameters.number("stepover"), 4);
    std::filesystem::remove(templatePath("Coarse"));
}

TEST_F(ByHand, TheManualOpensAtThePageForTheSelection) {
    open(examplePath("mould.ply"));
    for (const auto& [title, heading] : {std::pair("Stock", "A mould"), {"Machine", "Machines"}}) {
        selectNode(title);
        trigger("manual");
        EXPECT_TRUE(find<QTextBrowser>("manualText")->toPlainText().startsWith(heading));
    }
}

TEST(EngineText, GivesLengthsInInchesAndToolsInWords) {
    EXPECT_EQ(forDisplay("Stock stays 2.54 mm thick at X25.4 Y-50.8.", LengthUnit::Inch),
              "Stock stays 0.1 in thick at X1 Y-2.");
    EXPECT_EQ(forDisplay("see /jobs/X254/a.nc, line 254", LengthUnit::Inch), "see /jobs/X254/a.nc, line 254");
    EXPECT_FALSE(forDisplay("T2 (ball:6,stickout=30) bends", LengthUnit::Millimetre).contains("stickout="));
}

}  // namespace
}  // namespace burin::ui
