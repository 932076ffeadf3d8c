// The load, the feeds and the minutes, as the window shows them.
#include "core/document/job_file.h"
#include "core/io/mesh/mesh_file.h"
#include "render/path_bands.h"
#include "tests/support/test_meshes.h"
#include "tests/ui/window_driver.h"

#include <QTest>

namespace burin::ui {
namespace {

class Loads : public Window {
protected:
    /// A block of aluminium, with a shallow slot on line 6 and a deep one on line 9.
    void openSlots(bool withProgram = true) {
        writeStl(test::cuboid({-10, -10, -20}, {10, 10, -12}), scratch / "part.stl");
        Job job;
        job.part.set("file", (scratch / "part.stl").string());
        job.stock.parse("box", "-30,-30,-20,30,30,0");
        job.output.parse("material", "Aluminium");
        addTool(job, parseTool("flat:6,stickout=20,holder=20"));
        saveJob(job, scratch / "job.burin");
        open(scratch / "job.burin");
        if (!withProgram) return;
        open(scratch.write("slots.nc",
                           "G21 G90\nT1 M6\nS9000 M3\nG0 X-40 Y-15 Z5\nG1 Z-0.5 F600\nG1 X40\nG1 Y15\nG1 Z-3\n"
                           "G1 X-40\nG0 Z5\nM2\n"));
    }

    QString textIn(const QString& section) {
        QStringList texts;
        for (const QLabel* each : find(section)->findChildren<QLabel*>())
            if (each->isVisible()) texts << each->text();
        return texts.join("|");
    }
};

TEST_F(Loads, ColourThePathAndLeadFromTheGraphToTheLine) {
    openSlots();
    choose("colouring", "By load");
    settle();
    EXPECT_TRUE(drawnAt({0, 15, -3}, render::kBandColours.back()));
    EXPECT_FALSE(drawnAt({0, -15, -0.5}, render::kBandColours.back()));

    press("showLoad");
    QWidget* graph = find("loadGraph");
    for (const auto& [percent, line] : {std::pair(25, 6), {80, 9}}) {
        QTest::mouseClick(graph, Qt::LeftButton, {}, {graph->width() * percent / 100, 40});
        ASSERT_TRUE(session.cursor());
        EXPECT_EQ(session.cursor()->line, line);
    }
}

TEST_F(Loads, AnotherSystemsProgramGetsFeedsByLoad) {
    openSlots();
    selectNode("slots.nc");
    const double before = session.document.computed()->result.minutes;
    choose("feeds", "By load");
    trigger("verify");
    settle();
    const JobResult& result = session.document.computed()->result;
    EXPECT_TRUE(result.proof.safe());
    EXPECT_NEAR(result.minutesAsGiven.value_or(0), before, 1e-6);
    EXPECT_LT(result.minutes, 0.9 * before);
    EXPECT_TRUE(textIn("cuttingFigures").contains("With its own feeds"));
}

TEST_F(Loads, AnOperationMadeByHandTakesItsFeedsFromTheMaterial) {
    openSlots(false);
    trigger("add-rough");
    settle();
    const auto feed = [this] { return session.job().operations[0].parameters.number("feed"); };
    EXPECT_NEAR(feed(), 12000 * 3 * 0.054, 10);
    EXPECT_TRUE(textIn("cuttingFigures").contains("Surface speed|226 m/min|Feed per tooth|0.054"));
    enter("feed", "500");
    press("takeFeeds");
    EXPECT_NEAR(feed(), 12000 * 3 * 0.054, 10);
}

}  // namespace
}  // namespace burin::ui
