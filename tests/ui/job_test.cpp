// From a part to an exported program, and the document's life around that.
#include <qtestkeyboard.h>
#include <qtestmouse.h>

#include <QMimeData>

#include "core/base/file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/nc/read/gcode_reader.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

using ::testing::HasSubstr;

constexpr Rgb kCutterGold = 0xffc233;

TEST_F(Window, OpensPicksAToolComputesAndExports) {
    ASSERT_TRUE(shows("welcome"));
    answerWith(examplePath("mould.ply"), [this] { trigger("open"); });
    EXPECT_EQ(pixelsOf(colourOf(MoveKind::Cut)), 0);
    const QImage bare = window->view().grabFramebuffer();
    const int top = bare.pixelColor(pixelOf({-55, -35, 0})).value(),
              side = bare.pixelColor(pixelOf({60, 0, -12})).value();
    EXPECT_GT(top, side + 30) << "the part is drawn, and lit from above";

    trigger("add-ball");
    enter("diameter", "8");
    trigger("add-parallel");
    enter("stepover", "2");
    enter("feed", "1234");
    EXPECT_EQ(stateShownFor("Parallel"), "Stale");
    trigger("verify");
    EXPECT_EQ(stateShownFor("Parallel"), "Computing");
    settle();
    EXPECT_EQ(stateShownFor("Parallel"), "Proven");
    EXPECT_GT(pixelsOf(colourOf(MoveKind::Cut)), 3000);
    EXPECT_TRUE(find("legend")->accessibleDescription().contains("Cut"));

    EXPECT_EQ(find<QTreeWidget>("findings")->findItems("was checked", Qt::MatchContains).size(), 2) << "stock, holder";

    answerWith(scratch / "mould", [this] { trigger("export"); });
    const std::string text = readFile(scratch / "mould.ngc");
    EXPECT_EQ(text, session.document.computed()->result.program.text);
    EXPECT_THAT(text, HasSubstr("ball:8"));
    EXPECT_THAT(text, HasSubstr("F1234"));
    // Well inside the knob's cavity the ball rests on the floor at -13, and on the parting face it rides at 0.
    double lowestInKnob = 0;
    int passesOverTheFace = 0;
    for (const Block& block : readGcode(text).blocks) {
        const Vec3& tip = block.move.to;
        if (block.located && (xy(tip) - Vec2(-20, 0)).norm() < 30) lowestInKnob = std::min(lowestInKnob, tip.z());
        if (block.move.kind != MoveKind::Cut || block.move.curve != Curve::Line || std::abs(tip.y()) > 37) continue;
        if (std::abs(tip.y()) < 35 || (block.from - tip).norm() < 50) continue;
        ++passesOverTheFace;
        EXPECT_NEAR(tip.z(), 0, 0.02);
        EXPECT_TRUE(drawnAt((block.from + tip) / 2, colourOf(MoveKind::Cut)));
    }
    EXPECT_GE(passesOverTheFace, 2);
    EXPECT_NEAR(lowestInKnob, -13, 0.01);
}

TEST_F(Window, EditsMakeTheProgramStaleAndUndoBringsItBack) {
    finishMould();
    enter("angle", "90");
    settle();
    EXPECT_EQ(stateShownFor("Program"), "Stale");
    EXPECT_EQ(pixelsOf(colourOf(MoveKind::Cut)), 0) << "a stale path is grey";
    trigger("export");
    EXPECT_THAT(noticeText().toStdString(), HasSubstr("Only a proven program"));
    trigger("undo");
    EXPECT_EQ(find<QLineEdit>("angle")->text(), "0");
    EXPECT_EQ(stateShownFor("Program"), "Proven");
    trigger("redo");
    EXPECT_EQ(find<QLineEdit>("angle")->text(), "90");
}

TEST_F(Window, LinksMovesLinesAndTheTool) {
    finishMould();
    const auto computed = session.document.computed();
    const std::vector<Block>& blocks = computed->result.program.blocks;
    const auto longest = std::ranges::max_element(blocks, {}, [](const Block& block) {
        return block.move.kind == MoveKind::Cut ? (block.move.to - block.from).norm() : 0;
    });
    const Vec3 middle = pointAlong(longest->from, longest->move, 0.5);
    EXPECT_FALSE(drawnAt(middle + Vec3(0, 0, 6), kCutterGold));
    clickInView(middle);
    EXPECT_EQ(find("programText")->accessibleDescription(), qText(computed->line(longest->line)));
    EXPECT_TRUE(drawnAt(middle + Vec3(0, 0, 6), kCutterGold));

    QTest::keyClick(find("programText"), Qt::Key_Down);
    EXPECT_EQ(session.cursor()->line, longest->line + 1);
    EXPECT_TRUE(drawnAt((longest + 1)->move.to + Vec3(0, 0, 6), kCutterGold));

    window->view().setFocus();
    press("play");
    waitUntil([&] { return session.cursor()->line > longest->line + 10; });
    trigger("escape");
    EXPECT_FALSE(session.cursor());
}

TEST_F(Window, RefusesAnUnsafeProgramAndShowsThePlace) {
    finishMould();
    selectNode("T1");
    enter("flute_length", "4");
    selectNode("Stock");
    choose("shape", "Box");  // Never roughed, so the ball would cut far deeper than its flutes.
    trigger("verify");
    settle();
    ASSERT_EQ(stateShownFor("Parallel"), "Unsafe");
    const std::vector<Finding>& findings = session.document.computed()->result.proof.findings;
    ASSERT_GT(findings.size(), 1U);
    trigger("viewTop");
    settle();
    EXPECT_TRUE(drawnAt(findings[1].position, 0xe01b24));

    auto* list = find<QTreeWidget>("findings");
    clickRow(list, list->topLevelItem(0));
    ASSERT_GT(list->topLevelItem(0)->childCount(), 0) << "those of one kind are grouped";
    clickRow(list, list->topLevelItem(0)->child(0));
    EXPECT_EQ(session.cursor()->line, findings[1].line);
    trigger("export");
    EXPECT_THAT(noticeText().toStdString(), HasSubstr("unsafe and was not posted"));
    EXPECT_EQ(list->currentItem(), list->topLevelItem(0));
}

TEST_F(Window, ShowsErrorsInPlaceAndReadsInches) {
    finishMould();
    const Job before = session.job();
    for (const char* wrong : {"fast", "-1", "1,200", "", "1/0", "nan"}) {
        enter("feed", wrong);
        EXPECT_TRUE(shows("feedError")) << wrong;
        EXPECT_TRUE(session.job() == before) << wrong;
    }
    enter("feed", "1000");
    EXPECT_FALSE(shows("feedError"));

    const auto stepover = [this] { return session.job().operations[0].parameters.numberOr("stepover", -1); };
    trigger("inches");
    EXPECT_EQ(find<QLineEdit>("stepover")->text(), "0.15748");
    QTest::keyClick(find("stepover"), Qt::Key_Return);
    EXPECT_EQ(stepover(), 4) << "a rounded figure that was not touched is not read back";
    for (const auto& [text, length] : {std::pair{"1 1/4", 31.75}, {"0,5", 12.7}, {"3 mm", 3}, {"", -1}}) {
        enter("stepover", text);
        EXPECT_DOUBLE_EQ(stepover(), length) << text;
    }
}

TEST_F(Window, TakesInHalfTypedValuesBeforeACommand) {
    finishMould();
    find("feed")->setFocus();
    find<QLineEdit>("feed")->selectAll();
    QTest::keyClicks(find("feed"), "777");
    trigger("verify");
    settle();
    EXPECT_THAT(session.document.computed()->result.program.text, HasSubstr("F777"));
    QTest::keyClick(find("feed"), Qt::Key_Z, Qt::ControlModifier);
    EXPECT_EQ(session.job().operations[0].parameters.number("feed"), 1000) << "undo reaches the job from a field";

    QTest::keyClicks(find("feed"), "x");
    trigger("verify");
    EXPECT_TRUE(shows("feedError"));
    EXPECT_EQ(stateShownFor("Parallel"), "Stale") << "nothing is computed from another value than the one shown";
    trigger("escape");
    EXPECT_EQ(find<QLineEdit>("feed")->text(), "1000");
}

TEST_F(Window, KeepsOperationsAndTheirToolsTogether) {
    finishMould();
    enter("name", "<b>R&D</b>");
    EXPECT_EQ(node("<b>")->text(0), "<b>R&D</b>");
    trigger("copy");
    trigger("up");
    EXPECT_EQ(session.job().operations[0].parameters.text("name"), "<b>R&D</b> (copy)");
    trigger("remove");
    EXPECT_EQ(session.job().operations.size(), 1U);

    selectNode("T1");
    EXPECT_FALSE(shows("corner_radius"));
    choose("shape", "Bull");
    EXPECT_TRUE(shows("corner_radius"));
    enter("number", "7");
    EXPECT_EQ(session.job().operations[0].parameters.number("tool"), 7);
    trigger("remove");
    EXPECT_THAT(noticeText().toStdString(), HasSubstr("“<b>R&D</b>” uses this tool"));
    EXPECT_EQ(find<QLabel>("notice")->textFormat(), Qt::PlainText);
    trigger("add-flat");
    enter("number", "7");
    EXPECT_TRUE(shows("numberError"));
}

TEST_F(Window, SuggestsInchesAndSetsUpByPicking) {
    writeStl(transformed(readMesh(examplePath("mould.ply")).mesh, Transform(Eigen::Scaling(1 / 25.4))),
             scratch / "inch.stl");
    open(scratch / "inch.stl");
    EXPECT_THAT(noticeText().toStdString(), HasSubstr("inches?"));
    press("offer");
    settle();
    const auto bounds = [this] { return session.workpiece().surface->bounds(); };
    EXPECT_NEAR(bounds().sizes().x(), 120, 1e-3);
    EXPECT_EQ(noticeText(), "");

    trigger("setup");
    press("pickFace");
    clickInView({0, -40, -12});
    EXPECT_EQ(session.job().setup.vector("up"), Vec3(0, -1, 0));
    press("pickFace");  // Again, now that the file's axes are no longer the work's.
    clickInView({60, bounds().center().y(), 0});
    EXPECT_EQ(session.job().setup.vector("up"), Vec3(1, 0, 0));

    choose("origin", "A point");
    settle();
    press("pickPoint");
    clickInView(bounds().corner(Box3::TopRightCeil) - Vec3(0.8, 0.8, 0));
    EXPECT_LT(bounds().max().norm(), 1.5);
}

TEST_F(Window, SavesAsksAndLosesNothingToABadFile) {
    finishMould();
    const Job job = session.job();
    answerWith(QMessageBox::Cancel, [this] { window->close(); });
    EXPECT_TRUE(window->isVisible());
    answerWith(QMessageBox::Discard, [this] { open(scratch.write("broken.stl", "solid x\nfacet normal 0 0")); });
    EXPECT_THAT(noticeText().toStdString(), HasSubstr("broken.stl"));
    EXPECT_TRUE(session.job() == job);

    answerWith(scratch / "job", [this] { trigger("save"); });
    EXPECT_FALSE(window->isWindowModified());
    trigger("closeJob");
    press("recent");
    settle();
    EXPECT_TRUE(session.job() == job);
    EXPECT_EQ(stateShownFor("Program"), "Proven");
}

TEST_F(Window, FollowsAPartThatIsWrittenAgain) {
    const TriangleMesh mesh = readMesh(examplePath("mould.ply")).mesh;
    writeStl(mesh, scratch / "part.stl");
    QMimeData dropped;
    dropped.setUrls({QUrl::fromLocalFile(qPath(scratch / "part.stl"))});
    QDragEnterEvent arrival({300, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
    QDropEvent drop({300, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
    QApplication::sendEvent(window.get(), &arrival);
    QApplication::sendEvent(window.get(), &drop);
    waitUntil([this] { return session.document.isOpen(); });

    writeStl(transformed(mesh, Transform(Eigen::Scaling(2.0))), scratch / "part.stl");
    QEvent activation(QEvent::ActivationChange);
    QApplication::sendEvent(window.get(), &activation);
    settle();
    EXPECT_NEAR(session.workpiece().surface->bounds().sizes().x(), 240, 1e-3);
}

TEST_F(Window, CancelsEditsAndClosesWhileComputing) {
    finishMould();
    enter("stepover", "0.01");
    trigger("verify");
    waitUntil([this] { return shows("cancel"); });
    press("cancel");
    EXPECT_EQ(stateShownFor("Parallel"), "Stale");

    trigger("verify");
    enter("stepover", "5");
    settle();
    EXPECT_EQ(stateShownFor("Parallel"), "Proven");
    EXPECT_EQ(session.document.computed()->job.operations[0].parameters.number("stepover"), 5);

    enter("stepover", "0.01");
    trigger("verify");
    answerWith(QMessageBox::Discard, [this] { window->close(); });
    window.reset();
    EXPECT_FALSE(session.background.progress());
}

TEST_F(Window, TurnsZoomsSectionsAndDarkensTheView) {
    open(examplePath("mould.ply"));
    ViewArea& view = window->view();
    const Vec3 corner(60, -40, 0);
    const QPoint before = pixelOf(corner);
    const double scale = view.camera().scale;
    const QPointF exact(view.camera().project(corner).x(), view.camera().project(corner).y());
    QWheelEvent wheel(exact, view.mapToGlobal(exact), {}, {0, 240}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&view, &wheel);
    EXPECT_LT(view.camera().scale, scale / 1.4);
    EXPECT_LE((pixelOf(corner) - before).manhattanLength(), 1);

    trigger("viewFront");
    const auto colourAt = [&](const Vec3& point) { return view.grabFramebuffer().pixelColor(pixelOf(point)); };
    EXPECT_LT(colourAt({0, 0, -20}).hsvSaturation(), 30);
    trigger("section");
    EXPECT_GT(colourAt({0, 0, -20}).hsvSaturation(), 50) << "the cut face is tinted";

    QTest::mouseClick(find("viewCube"), Qt::LeftButton, {}, find("viewCube")->rect().center() - QPoint(0, 18));
    EXPECT_NEAR(view.camera().elevation, 45, 1e-9);
    trigger("theme");
    EXPECT_LT(view.grabFramebuffer().pixelColor(2, 2).value(), 80);
    EXPECT_LE(window->minimumSizeHint().width(), 1280);
    EXPECT_LE(window->minimumSizeHint().height(), 680);
}

TEST_F(Window, ProvesEveryExample) {
    for (const Example& example : examples()) {
        press("example-" + example.name);
        settle();
        EXPECT_EQ(stateShownFor("Program"), "Proven") << noticeText().toStdString();
        EXPECT_FALSE(QPixmap(":/examples/" + example.name + ".png").isNull());
        trigger("closeJob");
    }
}

}  // namespace
}  // namespace burin::ui
