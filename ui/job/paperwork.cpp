#include "ui/job/paperwork.h"

#include <QDesktopServices>
#include <QUrl>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/document/job_post.h"
#include "core/document/job_settings.h"
#include "core/nc/post/description.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/simulated.h"
#include "core/sheet/findings_report.h"
#include "core/sheet/sheet.h"
#include "ui/widgets/widgets.h"
#include "ui/window/file_commands.h"

namespace burin::ui {
namespace {

Notice writtenNotice(const QString& text, const std::filesystem::path& path) {
    return {Tone::Good, text, "Open", [path] { QDesktopServices::openUrl(QUrl::fromLocalFile(qPath(path))); }};
}

void askAndCopyPost(Session& session, QWidget* window) {
    if (!finishTyping()) return;
    try {
        const std::string text = postTextOf(session.job());
        const std::filesystem::path suggestion = "my-" + session.job().output.text("post") + ".post";
        const auto path = askFileToWrite(window, "Copy the post", suggestion, {"Posts (*.post)"});
        if (!path) return;
        writeFileAtomically(*path, text);
        Job job = session.job();
        choosePost(job.output, path->string());
        session.document.edit(std::move(job), "Change post");
        session.notices.post(
            Notices::Outcome,
            writtenNotice("The job now uses " + qPath(*path) + ". Adjust it in any text editor.", *path));
    } catch (const InputError& error) {
        session.notices.problem(qText(error.what()));
    }
}

}  // namespace

void askAndWriteSheet(Session& session, QWidget* window, const std::filesystem::path& program) {
    if (!session.mayWrite()) return;
    Document& document = session.document;
    if (document.state() != State::Proven) {
        session.notices.post(Notices::Outcome, {Tone::Warning, "Only a proven program has a set-up sheet.",
                                                document.state() == State::Stale ? "Verify now" : "",
                                                [&document] { document.compute(); }});
        return;
    }
    const SheetSettings wanted{.title = jobName(document).toStdString(), .program = program};
    const auto work = [&session, wanted, job = session.job(), part = document.part(), computed = document.computed()](
                          const std::filesystem::path& path, const Context& context) -> Background::Finish {
        SheetSettings settings = wanted;
        settings.form = sheetFormOf(path);
        const std::string bytes = setupSheet(job, part->workpiece, computed->result, settings, context);
        context.checkpoint();
        writeFileAtomically(path, bytes);
        return [&session, path] {
            session.notices.post(Notices::Outcome, writtenNotice("Wrote the set-up sheet " + qPath(path) + ".", path));
        };
    };
    const std::filesystem::path suggestion = program.empty()
                                                 ? suggestedFile(document, "-sheet")
                                                 : program.parent_path() / (program.stem().string() + "-sheet");
    if (const auto path = askFileToWrite(window, "Save set-up sheet", suggestion, {"PDF (*.pdf)", "Web page (*.html)"}))
        session.start(Task::Sheet, "Drawing the set-up sheet",
                      [work, file = *path](const Context& context) { return work(file, context); });
}

void askAndWriteReport(Session& session, QWidget* window) {
    if (!session.mayWrite()) return;
    Document& document = session.document;
    if (!document.resultIsCurrent()) {
        session.notices.post(Notices::Outcome, {Tone::Warning, "The program has not been checked yet.",
                                                document.state() == State::Stale ? "Verify now" : "",
                                                [&document] { document.compute(); }});
        return;
    }
    const auto path =
        askFileToWrite(window, "Save report", suggestedFile(document, "-report"), {"PDF (*.pdf)", "Web page (*.html)"});
    if (!path) return;
    const auto work = [&session, file = *path, title = jobName(document).toStdString(), part = document.part(),
                       computed = document.computed()](const Context& context) -> Background::Finish {
        const Job& job = computed->job;
        const JobResult& result = computed->result;
        const std::optional<std::size_t> imported = importedOperation(job);
        const TriangleMesh none;
        const CheckedProgram checked{part->workpiece.surface ? part->workpiece.surface->mesh() : none,
                                     result.program,
                                     result.proof,
                                     toolsByNumber(job),
                                     imported ? result.operations[*imported].warnings : result.warnings,
                                     outputSettingsOf(job).unit};
        const SheetSettings settings{sheetFormOf(file), title, imported ? nameOf(job.operations[*imported]) : title};
        writeFileAtomically(file, findingsReport(checked, settings, context));
        return [&session, file] {
            session.notices.post(Notices::Outcome, writtenNotice("Wrote the report " + qPath(file) + ".", file));
        };
    };
    session.start(Task::Sheet, "Drawing the report", work);
}

std::pair<QString, QString> programFileKind(const Job& job) {
    QString ending = ".nc";
    try {
        ending = qText(postOf(job)->extension);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the export itself says what is wrong with the post.
    }
    QStringList patterns{"*" + ending, "*.nc", "*.gcode", "*.tap"};
    patterns.removeDuplicates();
    return {ending, "NC programs (" + patterns.join(' ') + ")"};
}

QWidget* paperworkButtons(Session& session) {
    auto* holder = new QWidget;
    QPushButton* sheet = button("Set-up sheet…", [&session, holder] {
        if (finishTyping()) askAndWriteSheet(session, holder);
    });
    sheet->setObjectName("writeSheet");
    sheet->setToolTip("Pictures, stock, tools and operations for the operator, as PDF or HTML");
    QPushButton* copy = button("Adjust the post…", [&session, holder] { askAndCopyPost(session, holder); });
    copy->setObjectName("copyPost");
    copy->setToolTip("Writes a copy of the post for you to edit, and makes it this job's");
    holder->setLayout(row({sheet, copy}));
    return holder;
}

}  // namespace burin::ui
