// What "proven" means in the window: load, holding, the machine's state, and what was only guessed.
#include <fmt/format.h>

#include <QStatusBar>

#include "core/base/file.h"
#include "core/document/fixture_settings.h"
#include "core/document/job_file.h"
#include "core/document/job_settings.h"
#include "core/io/mesh/mesh_file.h"
#include "tests/support/test_meshes.h"
#include "tests/ui/window_driver.h"
#include "ui/job/job_tree.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

using ::testing::HasSubstr;

constexpr const char* kHeldMill = "flat:6,flutes=20,stickout=24,holder=20";

class Verdicts : public Window {
protected:
    /// A 20 mm square, 8 mm thick, at the bottom of a block of 60 by 60 by 20 whose top is Z0.
    Job blockJob(const char* tool) {
        writeStl(test::cuboid({-10, -10, -20}, {10, 10, -12}), scratch / "part.stl");
        Job job;
        job.part.set("file", (scratch / "part.stl").string());
        job.stock.parse("box", "-30,-30,-20,30,30,0");
        if (tool) addTool(job, parseTool(tool));
        return job;
    }

    /// The same in a vice, and of a stated material.
    Job wholeJob(const char* tool) {
        Job job = blockJob(tool);
        appendFixture(job, "vice");
        job.output.parse("material", "Aluminium");
        return job;
    }

    void openJob(const Job& job) {
        saveJob(job, scratch / "job.burin");
        session.document.close();
        open(scratch / "job.burin");
    }

    void check(const Job& job, const std::string& program) {
        openJob(job);
        open(scratch.write("other.nc", program));
    }

    /// One straight pass through the block, from outside it. The cut is line 6.
    static std::string slot(double depth, double feed, const std::string& start = "T1 M6\nS9000 M3\n") {
        return fmt::format("G21 G90\n{}G0 X-40 Y0 Z5\nG1 Z{} F300\nG1 X40 F{}\nG0 Z5\nM2\n", start, -depth, feed);
    }

    void verify() {
        trigger("verify");
        settle();
    }

    const Proof& proof() { return session.document.computed()->result.proof; }
    QTreeWidget* findings() { return find<QTreeWidget>("findings"); }

    std::string listed() {
        std::string all;
        for (int i = 0; i < findings()->topLevelItemCount(); ++i)
            all += findings()->topLevelItem(i)->text(0).toStdString() + '\n';
        return all;
    }

    QTreeWidgetItem* entry(const QString& words) {
        const QList<QTreeWidgetItem*> found = findings()->findItems(words, Qt::MatchContains);
        if (found.isEmpty()) throw std::runtime_error("\"" + words.toStdString() + "\" is not among:\n" + listed());
        return found.first();
    }

    /// The button beside an entry; null when it has none.
    QPushButton* remedy(const QString& words) {
        return qobject_cast<QPushButton*>(findings()->itemWidget(entry(words), 1));
    }

    void applyRemedy(const QString& words, const QString& expected) {
        ASSERT_TRUE(remedy(words));
        EXPECT_EQ(remedy(words)->text(), expected);
        remedy(words)->click();
        settle();
    }

    /// The badge's colour, which the program's row of the tree must share.
    std::string badge() {
        const std::string role = find("badge")->property("role").toString().toStdString();
        EXPECT_EQ(roleOf(Tone(node("Program")->data(0, JobTree::kToneRole).toInt())), role);
        return role;
    }
};

TEST_F(Verdicts, TheBadgeIsAmberUntilNothingIsUnchecked) {
    Job job = blockJob("flat:6");
    job.stock = Job().stock;
    check(job, slot(1, 600));
    EXPECT_EQ(stateShownFor("Program"), "Proven");
    EXPECT_EQ(badge(), "caution");
    const QString count = QString("%1 unchecked").arg(proof().unchecked.size());
    EXPECT_EQ(find<QLabel>("reservations")->text(), count);
    EXPECT_EQ(find<QLabel>("footVerdict")->text(), "Proven · " + count);
    EXPECT_EQ(node("Program")->data(0, JobTree::kDetailRole).toString(), count);

    applyRemedy("no holder", "Holder…");
    ASSERT_EQ(session.selection(), Node{Node::Tool});
    enter("stickout", "24");
    enter("holder_diameter", "20");
    verify();
    applyRemedy("no stock", "Stock…");
    ASSERT_EQ(session.selection(), Node{Node::Stock});
    choose("shape", "Box");
    enter("top_margin", "12");
    choose("materialList", "Aluminium");
    verify();
    EXPECT_EQ(badge(), "caution");
    applyRemedy("No vice", "Add a vice");
    verify();
    EXPECT_EQ(badge(), "good") << listed();
    EXPECT_FALSE(shows("reservations"));
}

TEST_F(Verdicts, AnOverloadWarnsThenRefusesAndCanBeAccepted) {
    Job job = wholeJob("flat:3,flutes=20,stickout=30,holder=20");
    job.output.set("material", {});
    check(job, slot(10, 2500));
    ASSERT_EQ(session.document.state(), State::Proven) << listed();
    EXPECT_EQ(badge(), "caution");
    EXPECT_THAT(find<QLabel>("reservations")->text().toStdString(), HasSubstr("warning"));
    clickRow(findings(), entry("would break the tool"));
    EXPECT_EQ(find("programText")->accessibleDescription(), "G1 X40 F2500");
    EXPECT_THAT(window->statusBar()->currentMessage().toStdString(), HasSubstr("MPa"));
    session.moveCursorToLine(2);
    EXPECT_FALSE(findings()->currentItem());
    session.moveCursorToLine(6);
    EXPECT_TRUE(findings()->currentItem());

    applyRemedy("No material is stated", "Stock…");
    choose("materialList", "Mild steel");
    EXPECT_EQ(session.job().plan.text("material"), "Mild steel");
    verify();
    ASSERT_EQ(session.document.state(), State::Unsafe);
    EXPECT_FALSE(session.notices.all().at(Notices::Outcome).accept) << "lifting the tool cannot repair a load";

    applyRemedy("would break the tool", "Accept");
    EXPECT_THAT(acceptedOf(session.job()), ::testing::ElementsAre("breaks:T1"));
    EXPECT_EQ(session.document.state(), State::Proven) << listed();
    clickRow(findings(), entry("Accepted: Cut would break"));
    EXPECT_EQ(session.cursor().value().line, 6);
    selectNode("Program");
    answerWith(scratch / "sheet.html", [this] { press("writeSheet"); });
    EXPECT_THAT(readFile(scratch / "sheet.html"), HasSubstr("Accepted as breaks:T1"));

    applyRemedy("Accepted: Cut would break", "Take back");
    EXPECT_EQ(session.document.state(), State::Unsafe);
    trigger("undo");
    EXPECT_EQ(acceptedOf(session.job()).size(), 1U);
    trigger("undo");
    EXPECT_EQ(session.document.state(), State::Unsafe);
}

TEST_F(Verdicts, ShowsThePeakLoadInTheWindowsUnitAndScalesIt) {
    check(wholeJob(kHeldMill), slot(2, 900));
    const auto shown = [this] {
        QStringList cells;
        for (const QLabel* cell : find("peakLoads")->findChildren<QLabel*>())
            if (!cell->isHidden()) cells << cell->text().replace(QChar(0xa0), ' ');
        return cells.join('|').toStdString();
    };
    const double force = proof().peaks.at(1).force;
    ASSERT_GT(force, 10);
    selectNode("T1");
    EXPECT_THAT(shown(), HasSubstr(fmt::format("T1|{:.0f} N|", force)));
    selectNode("Stock");
    enter("load_scale", "2");
    verify();
    trigger("inches");
    settle();
    selectNode("Program");
    EXPECT_NEAR(proof().peaks.at(1).force, 2 * force, 0.01);
    EXPECT_THAT(shown(), HasSubstr(fmt::format("T1|{:.1f} lbf|", 2 * force / 4.448222)));
    EXPECT_FALSE(shows("load_scale")) << "it is on the stock's page alone";
}

TEST_F(Verdicts, APlungeIntoSolidIsRefused) {
    check(wholeJob(kHeldMill), "G21 G90\nT1 M6\nS9000 M3\nG0 X0 Y0 Z5\nG1 Z-10 F3000\nG0 Z5\nM2\n");
    ASSERT_EQ(session.document.state(), State::Unsafe);
    clickRow(findings(), entry("plunge is too heavy"));
    EXPECT_EQ(session.cursor().value().line, 5);
}

TEST_F(Verdicts, APartThatIsCutLooseIsRefused) {
    std::string program = "G21 G90\nT1 M6\nS9000 M3\nG0 X-14 Y-14 Z5\nG1 Z0 F600\n";
    for (int depth = 1; depth <= 21; ++depth) program += fmt::format("G1 X14 Z-{}\nY14\nX-14\nY-14\n", depth);
    check(wholeJob("flat:6,flutes=24,stickout=26,holder=20"), program + "G0 Z5\nM2\n");
    ASSERT_EQ(session.document.state(), State::Unsafe);
    clickRow(findings(), entry("Part is cut loose"));
    EXPECT_GT(session.cursor().value().line, 5 + 4 * 19) << "only the last laps go through";
    trigger("export");
    EXPECT_THAT(noticeText().toStdString(), HasSubstr("unsafe and was not posted"));
}

TEST_F(Verdicts, ACutWithTheSpindleStoppedCannotBeAccepted) {
    check(wholeJob(kHeldMill), slot(1, 600, "T1 M6\nS9000\n"));
    ASSERT_EQ(session.document.state(), State::Unsafe);
    EXPECT_EQ(badge(), "bad");
    EXPECT_FALSE(remedy("spindle stopped"));
}

TEST_F(Verdicts, AMadeUpToolIsAskedForUntilItIsEdited) {
    check(wholeJob(nullptr), slot(1, 600, "T5 M6\nS9000 M3\n"));
    EXPECT_EQ(session.document.state(), State::Proven);
    EXPECT_EQ(badge(), "caution");
    EXPECT_THAT(listed(), HasSubstr("T5 is not known, so Ø6 ball is assumed."));
    open(scratch.write("second.nc", slot(2, 600, "T5 M6\nS9000 M3\n")));
    EXPECT_THAT(listed(), HasSubstr("is assumed")) << "another program does not make it the user's";

    press("describeTool");
    ASSERT_EQ(session.selection(), Node{Node::Tool});
    EXPECT_TRUE(find("toolQuestion"));
    enter("diameter", "8");
    EXPECT_FALSE(shows("toolQuestion"));
    verify();
    EXPECT_EQ(std::ranges::count(proof().unchecked, Omission::Kind::Tool, &Omission::kind), 0) << listed();
}

TEST_F(Verdicts, AStandInIsUncheckedUntilItIsConfirmed) {
    check(wholeJob(kHeldMill), slot(1, 600, "T7 M6\nS9000 M3\n"));
    EXPECT_EQ(badge(), "caution");
    applyRemedy("T7 is not in the job", "Tool…");
    EXPECT_EQ(numberOf(session.job().tools.at(session.selection().index)), 7);
    verify();
    EXPECT_THAT(listed(), HasSubstr("T7 is not known")) << "to add a tool is not yet to describe it";
    trigger("undo");
    verify();

    selectNode("other.nc");
    press("confirmTools");
    settle();
    EXPECT_FALSE(shows("toolQuestion"));
    EXPECT_EQ(badge(), "good") << listed();
}

TEST_F(Verdicts, APlanStatesItsMaterial) {
    Job job = blockJob(nullptr);
    job.stock.parse("box", "-11,-11,-20,11,11,-11");
    openJob(job);
    selectNode("Stock");
    EXPECT_EQ(find<QComboBox>("materialList")->currentText(), "Not stated");
    selectNode("Plan");
    choose("materialList", "Brass");
    enter("scallop", "0.1");
    press("startPlan");
    settle();
    selectNode("Stock");
    EXPECT_EQ(find<QComboBox>("materialList")->currentText(), "Brass");
    choose("materialList", "Not stated");
    EXPECT_FALSE(session.job().output.isSet("material"));
}

TEST_F(Verdicts, AFinishingJobIsSimulatedFromTheRoughedPart) {
    finishMould();
    trigger("simulation");
    session.moveCursor({0, 0});
    settle();
    answerWith(scratch / "start.stl", [this] { press("exportStock"); });
    const TriangleMesh start = readMesh(scratch / "start.stl").mesh;
    const double skin = session.job().setup.number("clearance");
    double floorOfKnob = 0;  // The part's is at -13.
    for (const Vec3& point : start.vertices)
        if ((xy(point) - Vec2(-20, 0)).norm() < 30 && point.z() > -13) floorOfKnob = std::min(floorOfKnob, point.z());
    EXPECT_NEAR(floorOfKnob, -13 + skin, 0.01);
}

TEST_F(Verdicts, GrblGetsAFileForEachTool) {
    openJob(blockJob(kHeldMill));
    selectNode("Program");
    choose("post", "Grbl");
    EXPECT_TRUE(session.job().output.flag("tool_files"));
    press("tool_files");
    choose("nc_units", "Inches");
    EXPECT_FALSE(session.job().output.flag("tool_files")) << "it is only a default";
    trigger("undo");
    trigger("undo");
    choose("post", "Fanuc");
    EXPECT_FALSE(session.job().output.flag("tool_files"));
}

}  // namespace
}  // namespace burin::ui
