// The sphere of directions, and the way from it to set-ups.
#include <qtestmouse.h>

#include "core/document/setups.h"
#include "core/io/mesh/mesh_file.h"
#include "core/pipeline/fixtures.h"
#include "tests/support/test_meshes.h"
#include "tests/ui/window_driver.h"
#include "ui/analyse/sphere_view.h"

namespace burin::ui {
namespace {

class Sphere : public Window {
protected:
    void lookInto(const std::filesystem::path& part) {
        open(part);
        selectNode("Reach");
        trigger("viewTop");
    }

    SphereView* sphere() { return find<SphereView>("sphere"); }
    QPoint placeOf(const Vec3& direction) { return sphere()->placeOf(direction.normalized()).toPoint(); }
    QColor colourAt(const Vec3& direction) { return sphere()->grab().toImage().pixelColor(placeOf(direction)); }
    void clickSphere(const Vec3& direction) {
        QTest::mouseClick(sphere(), Qt::LeftButton, {}, placeOf(direction));
        settle();
    }

    QString fact(const QString& name) {
        QTest::qWait(1);
        QStringList texts;
        for (const QLabel* each : find("reachFacts")->findChildren<QLabel*>())
            if (!each->isHidden()) texts << each->text();
        return texts.contains(name) ? texts.value(texts.indexOf(name) + 1) : "none";
    }
    double figure(const QString& name) {
        return fact(name).remove('%').replace(QChar(0xa0), ' ').section(' ', 0, 0).toDouble();
    }
    double listedShare(const QString& start) {
        const auto rows = find<QTreeWidget>("reachShares")->findItems(start, Qt::MatchStartsWith);
        return rows.empty() ? -1 : rows[0]->text(1).remove('%').toDouble();
    }
};

// The well is 30 deep and has a radius of 15. From the middle of its floor, a line is free within atan(15 / 30).
TEST_F(Sphere, TheConeFollowsThePointerAndShowsWhatBlocksTheTool) {
    lookInto(test::casePath("well.stl"));
    movePointer(&window->view(), pixelOf({17, 17, 0}));
    EXPECT_NEAR(figure("Free for a line"), 50, 0.3);
    movePointer(&window->view(), pixelOf({0, 0, -30}));
    EXPECT_NEAR(figure("Free for a line"), 50 * (1 - std::cos(std::atan(0.5))), 0.2);
    EXPECT_NEAR(figure("Free for the tool"), 4.2, 0.3);
    EXPECT_GT(colourAt({0.2, 0.2, 1}).green(), colourAt({0.2, 0.2, 1}).red() + 80) << "free";
    EXPECT_LT(colourAt({1, 1, 1}).saturation(), 40) << "blocked";

    clickInView({0, 0, -30});
    movePointer(&window->view(), pixelOf({17, 17, 0}));
    EXPECT_LT(figure("Free for a line"), 6) << "the point is held";
    window->view().home();
    constexpr Rgb kRed = 0xf0202c;
    const int redBefore = pixelsOf(kRed);
    movePointer(sphere(), placeOf({-0.3, 0.6, 1}));
    EXPECT_THAT(fact("Blocked from").toStdString(), ::testing::HasSubstr("tilt"));
    EXPECT_EQ(fact("Shortest stick-out"), "no length clears");
    EXPECT_GT(pixelsOf(kRed), redBefore + 200);

    enter("reach-stickout", "20");
    enter("reach-holder_diameter", "40");
    movePointer(sphere(), placeOf({0, 0.02, 1}));
    EXPECT_EQ(fact("Blocked from"), "+Z");
    EXPECT_NEAR(figure("Shortest stick-out"), 30.5, 0.11) << "the depth and the holder's clearance";
    enter("reach-stickout", "31");
    EXPECT_EQ(fact("Clear from"), "+Z");
}

TEST_F(Sphere, AClampTakesItsShareOfTheCone) {
    lookInto(test::casePath("well.stl"));
    clickInView({17, 17, 0});
    EXPECT_NEAR(figure("Free for a line"), 50, 0.3);
    Job job = session.job();
    appendFixture(job, "box").parse("box", "18,-5000,0,30,5000,5000");
    session.document.edit(job, "Add clamp");
    settle();
    EXPECT_NEAR(figure("Free for a line"), 25, 0.5) << "a wall beside the point";
    movePointer(sphere(), placeOf({1, 0, 1}));
    EXPECT_NE(fact("Blocked from"), "none");
}

TEST_F(Sphere, ItTurnsWithTheViewAndTurnsIt) {
    lookInto(test::casePath("well.stl"));
    const QPoint middle = placeOf(Vec3::UnitZ());
    trigger("viewFront");
    EXPECT_EQ(placeOf(-Vec3::UnitY()), middle);
    drag(sphere(), middle, middle + QPoint(0, 50));
    EXPECT_NEAR(window->view().camera().elevation, 20, 0.1);
    EXPECT_FALSE(shows("makeSetups")) << "a drag is no click";
}

TEST_F(Sphere, PaintedAreasAreMappedAndTheProposalKeepsToWhatIsAllowed) {
    // A slot along Y, 30 wide and 30 deep.
    TriangleMesh slot = test::cuboid({-25, -25, -35}, {25, 25, -30});
    for (const double side : {-20, 20})
        slot = test::together(slot, test::cuboid({side - 5, -25, -30}, {side + 5, 25, 0}));
    writeStl(slot, scratch / "slot.stl");
    lookInto(scratch / "slot.stl");
    choose("reachCells", countText(1200, "cell"));
    press("reachBrush");
    drag(&window->view(), pixelOf({0, -18, -30}), pixelOf({0, -8, -30}));
    settle();
    EXPECT_TRUE(drawnAt({0, -13, -30}, 0xf5b53d, 0));
    EXPECT_FALSE(drawnAt({8, -13, -30}, 0xf5b53d, 0));
    EXPECT_EQ(fact("Sampled at"), countText(1536, "point"));
    EXPECT_GT(figure("Reach all the rest"), 50);
    EXPECT_LT(figure("Reach all the rest"), 0.3 * 1200) << "the walls hide the rest";
    press("clearPaint");

    press("reachFaces");
    clickInView({20, 17, 0});
    EXPECT_NEAR(figure("Reach all the rest"), 0.39 * 1200, 0.11 * 1200) << "the upper half, less the holder's share";
    EXPECT_TRUE(shows("heatScale"));
    press("proposeSetups");
    settle();
    EXPECT_EQ(listedShare("1   +Z"), 100);

    press("forbidDirections");
    clickSphere(Vec3::UnitZ());
    EXPECT_FALSE(shows("makeSetups")) << "the proposal is void";
    press("proposeSetups");
    settle();
    press("makeSetups");
    ASSERT_EQ(session.job().setups.size(), 1);
    EXPECT_LT(session.job().setups[0].vector("direction").z(), std::cos(radians(8)));
    EXPECT_FALSE(shows("makeSetups")) << "the job has it now";

    press("forbidAll");
    press("proposeSetups");
    settle();
    EXPECT_EQ(listedShare("Not reached"), 100);
}

TEST_F(Sphere, ADirectionBecomesASetupThatIsCutAlongItsAxis) {
    writeStl(test::cuboid({0, 0, -10}, {10, 10, 0}), scratch / "cube.stl");
    lookInto(scratch / "cube.stl");
    trigger("home");
    press("reachPart");
    clickSphere(Vec3::UnitZ());
    EXPECT_TRUE(session.job().setups.empty());
    EXPECT_NEAR(listedShare("+Z"), 500.0 / 6, 0.1) << "the top and the four walls";
    EXPECT_TRUE(drawnAt({5, 0, -5}, hue::kSky, 0));
    clickSphere(Vec3::UnitZ());
    for (int click = 0; click < 2; ++click) clickSphere(Vec3::UnitX());
    ASSERT_EQ(session.job().setups.size(), 2);
    EXPECT_EQ(session.job().setups[1].vector("direction"), Vec3::UnitX());

    selectNode("Set-up 1");
    EXPECT_FALSE(shows("sphere"));
    trigger("add-pencil");
    EXPECT_EQ(session.job().operations[1].kind, "pencil") << "it joins its set-up";
    EXPECT_EQ(setupOf(session.job(), session.job().operations[1]), session.job().setups.data());
    trigger("remove");
    selectNode("Set-up 2");
    enter("number", "7");
    EXPECT_EQ(session.job().operations[1].parameters.number("setup"), 7);
    trigger("remove");
    EXPECT_EQ(session.job().operations.size(), 1);
    trigger("undo");

    trigger("verify");
    settle();
    selectNode("Set-up 7");
    EXPECT_EQ(stateShownFor("Set-up 7"), "Proven");
    const render::PathFilter shown = session.shownBlocks();
    EXPECT_EQ(shown.first, session.document.resultOf(1)->firstBlock);
    trigger("viewFront");
    session.moveCursor({(shown.first + shown.end) / 2, 1});
    const Vec3 tip = session.document.computed()->result.program.blocks[session.cursor()->place.block].move.to;
    window->view().flyTo(Box3(tip - Vec3::Constant(30), tip + Vec3::Constant(30)), -Vec3::UnitY());
    EXPECT_TRUE(drawnAt(tip + Vec3(12, 0, -1), 0xffc233, 0)) << "the cutter lies along +X";

    answerWith(scratch / "cube.ngc", [this] { trigger("export"); });
    for (const char* const name : {"cube-1.ngc", "cube-2.ngc"}) {
        EXPECT_TRUE(std::filesystem::exists(scratch / name));
        EXPECT_TRUE(noticeText().contains(name));
    }
}

}  // namespace
}  // namespace burin::ui
