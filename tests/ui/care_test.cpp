// What the window keeps safe: unsaved work, the user's own words and numbers, and the layout.
#include <QDir>
#include <QSplitter>
#include <clocale>
#include <thread>

#include "core/base/file.h"
#include "core/document/job_file.h"
#include "tests/ui/window_driver.h"
#include "ui/window/autosave.h"
#include "ui/window/file_commands.h"
#include "ui/window/graphics_check.h"

namespace burin::ui {
namespace {

QFileInfoList recoveryCopies() { return QDir(Autosave::folder()).entryInfoList({"*.burin", "*.ini"}, QDir::Files); }

TEST_F(Window, RecoversWhatAWindowThatDidNotCloseLeftUnsaved) {
    open(examplePath("mould.ply"));
    answerWith(scratch / "mine.burin", [this] { trigger("save"); });
    trigger("add-ball");
    enter("diameter", "7");
    const Job edited = session.job();
    waitUntil(
        [&] { return recoveryCopies().size() == 2 && loadJob(pathOf(recoveryCopies()[0].filePath())) == edited; });
    {
        Session other;
        const MainWindow second(other);
        EXPECT_TRUE(other.notices.all().empty()) << "the first window is still alive";
    }
    // A killed window leaves its copy and a lock that nobody holds.
    for (const char* const stem : {"/a.", "/b."})
        for (const QFileInfo& file : recoveryCopies())
            QFile::copy(file.filePath(), qPath(scratch.path()) + stem + file.suffix());
    answerWith(QMessageBox::Discard, [this] { trigger("closeJob"); });
    EXPECT_TRUE(recoveryCopies().empty());
    for (const char* const name : {"a.burin", "a.ini", "b.burin", "b.ini"})
        std::filesystem::copy(scratch / name, pathOf(Autosave::folder()) / name);
    window.reset();
    SetUp();

    EXPECT_TRUE(noticeText().contains("“mine”"));
    press("decline");
    press("offer");
    settle();
    EXPECT_EQ(noticeText(), "");
    EXPECT_EQ(session.job(), edited);
    EXPECT_TRUE(window->isWindowModified());
    EXPECT_TRUE(loadJob(scratch / "mine.burin").tools.empty()) << "the user's file waits for Save";
    trigger("save");
    EXPECT_EQ(loadJob(scratch / "mine.burin"), edited);
    EXPECT_TRUE(recoveryCopies().empty());
}

TEST_F(Window, ShowsNamesAsTheyWereTyped) {
    const QString name = "<b>R&D</b><img src=x> %1";
    std::filesystem::copy(examplePath("mould.ply"), scratch / "<i>m&m.ply");
    open(scratch / "<i>m&m.ply");
    int seen = 0;
    for (const char* const adding : {"add-ball", "tilted", "add-parallel"}) {
        trigger(adding);
        enter("name", name);
        for (const QWidget* widget : window->findChildren<QWidget*>()) {
            EXPECT_FALSE(widget->toolTip().contains("<img") || widget->toolTip().contains("<i>"))
                << widget->toolTip().toStdString();
            const auto* text = qobject_cast<const QLabel*>(widget);
            if (!text || !text->text().contains('<')) continue;
            EXPECT_EQ(text->textFormat(), Qt::PlainText) << text->text().toStdString();
            seen += text->text().endsWith(name) ? 1 : 0;
        }
    }
    EXPECT_GE(seen, 3);
    EXPECT_TRUE(window->windowTitle().startsWith("<i>m&m"));
}

TEST_F(Window, WritesPointsUnderADecimalCommaLocale) {
    const std::string command =
        "localedef -i de_DE -f ISO-8859-1 '" + (scratch / "de_DE").string() + "' >/dev/null 2>&1";
    if (std::system(command.c_str()) != 0) GTEST_SKIP() << "the German locale cannot be made here";
    qputenv("LOCPATH", scratch.path().c_str());
    ASSERT_NE(std::setlocale(LC_NUMERIC, "de_DE"), nullptr);
    qunsetenv("LOCPATH");
    QLocale::setDefault(QLocale::German);
    const auto restore = qScopeGuard([] {
        std::setlocale(LC_NUMERIC, "C");
        QLocale::setDefault(QLocale::c());
    });
    ASSERT_EQ(std::to_string(0.5), "0,500000");

    open(examplePath("mould.ply"));
    trigger("add-parallel");
    enter("stepover", "4,5");
    EXPECT_EQ(session.job().operations[0].parameters.number("stepover"), 4.5);
    trigger("verify");
    settle();
    EXPECT_EQ(stateShownFor("Program"), "Proven");
    const std::string& program = session.document.computed()->result.program.text;
    EXPECT_EQ(program.find(',', program.find("\nG1")), std::string::npos);
    answerWith(scratch / "comma.burin", [this] { trigger("save"); });
    EXPECT_EQ(loadJob(scratch / "comma.burin"), session.job());
}

TEST_F(Window, RemembersItsPanesAndFitsASmallScreen) {
    EXPECT_EQ(graphicsProblem(), "");
    open(examplePath("mould.ply"));
    trigger("add-blend");
    EXPECT_LE(window->minimumSizeHint().width(), 1300);
    EXPECT_LE(window->minimumSizeHint().height(), 700);
    trigger("undo");
    const int usual = find("jobTree")->width();
    find<QSplitter>("workbench")->setSizes({usual + 90, 600, 340});
    const int widened = find("jobTree")->width();
    ASSERT_GT(widened, usual + 50);
    window->close();
    window = std::make_unique<MainWindow>(session);
    window->show();
    settle();
    EXPECT_NEAR(find("jobTree")->width(), widened, 2);
    trigger("resetLayout");
    EXPECT_NEAR(find("jobTree")->width(), usual, 2);
}

TEST_F(Window, ExplainsEveryParameterAndHasAnIconForEveryOperation) {
    open(examplePath("mould.ply"));
    for (const OperationKind& kind : operationKinds()) {
        EXPECT_EQ(operationIcon(kind.key), qText(kind.key));
        for (const ParameterSpec& spec : kind.parameters) EXPECT_GT(spec.help.size(), 9) << kind.key << " " << spec.key;
    }
    trigger("add-waterline");
    EXPECT_TRUE(find("scallop")->toolTip().contains("0.0001 to 10 mm; 0.01 at first"));
    trigger("inches");
    EXPECT_TRUE(find("lead")->toolTip().contains("0 to 3.937"));
}

TEST_F(Window, VerifiesAStaleJobOnTheWayToExport) {
    open(examplePath("mould.ply"));
    trigger("add-parallel");
    enter("stepover", "4");
    trigger("export");
    answerWith(scratch / "late.ngc", [this] {
        press("offer");
        waitUntil([this] { return noticeText().startsWith("Posted"); });
    });
    EXPECT_EQ(readFile(scratch / "late.ngc"), session.document.computed()->result.program.text);
}

TEST_F(Window, DropsNoFileThatIsStillBeingWritten) {
    finishMould();
    answerWith(scratch / "mine.burin", [this] { trigger("save"); });
    session.start(Task::Export, "Exporting", [](const Context& context) {
        while (!context.cancelled()) std::this_thread::sleep_for(std::chrono::milliseconds(5));
        return Background::Finish();
    });
    trigger("export");
    EXPECT_TRUE(noticeText().startsWith("A file is still being written"));
    answerWith(QMessageBox::Cancel, [this] { trigger("closeJob"); });
    EXPECT_TRUE(session.background.writing());
    EXPECT_TRUE(session.document.isOpen());
    answerWith(QMessageBox::Discard, [this] { trigger("closeJob"); });
    EXPECT_FALSE(session.background.writing());
    EXPECT_FALSE(session.document.isOpen());
}

TEST_F(Window, StopsWritingAtOnceThoughTheJobStaysOpen) {
    open(examplePath("mould.ply"));
    answerWith(scratch / "mine.burin", [this] { trigger("save"); });
    session.start(Task::Export, "Exporting", [](const Context& context) {
        while (!context.cancelled()) std::this_thread::sleep_for(std::chrono::milliseconds(5));
        return Background::Finish();
    });
    FileCommands files(session, window.get());
    answerWith(QMessageBox::Discard, [&] { files.open(scratch / "absent.stl"); });
    EXPECT_FALSE(session.background.writing());
}

TEST_F(Window, OutlivesEditsAndClosingDuringEveryKindOfWork) {
    for (const char* const work : {"Reach", "Peaks", "Slices", "Offset", "blend"}) {
        open(examplePath("mould.ply"));
        if (work == std::string("blend")) {
            trigger("add-blend");
        } else {
            QTreeWidget* tree = find<QTreeWidget>("jobTree");
            tree->setCurrentItem(node(work));
        }
        ASSERT_TRUE(session.background.progress()) << work;
        session.document.edit(withValue(session.job(), {Node::Part}, "scale", 2.0), "Scale");
        answerWith(QMessageBox::Discard, [this] { trigger("closeJob"); });
        settle();
        EXPECT_TRUE(shows("welcome"));
        EXPECT_EQ(noticeText(), "") << work;
    }
}

}  // namespace
}  // namespace burin::ui
