#include "ui/window/file_commands.h"

#include <QMessageBox>
#include <QTimer>

#include "core/base/error.h"
#include "core/document/job_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/imported_program.h"
#include "ui/job/material_editor.h"
#include "ui/job/paperwork.h"
#include "ui/job/tool_library_dialog.h"
#include "ui/verify/program_review.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

/// A new job for a mesh or a drawing.
Job jobAbout(const std::filesystem::path& path, const std::string& material, const Context& context) {
    if (kindOfFile(path) == FileKind::Drawing) return jobForDrawing(path, context);
    Job job;
    job.part.set("file", path.string());
    job.plan.set("material", material);
    job.stock.set("margin", 2.0);  // A sawn blank needs cleaning up.
    job.stock.set("top_margin", 1.0);
    return job;
}

bool mayStopWriting(QWidget* window) {
    QMessageBox question(QMessageBox::NoIcon, "Still writing", "A file is still being written. Go on without it?",
                         QMessageBox::Discard | QMessageBox::Cancel, window);
    question.button(QMessageBox::Discard)->setText("Stop writing");
    question.button(QMessageBox::Cancel)->setText("Wait");
    question.setDefaultButton(QMessageBox::Cancel);
    setRole(question.button(QMessageBox::Cancel), "primary");
    return question.exec() == QMessageBox::Discard;
}

}  // namespace

QString jobName(const Document& document) {
    std::filesystem::path source = document.file();
    if (source.empty()) source = textOf(document.job().part.get("file"));
    for (const Operation& operation : document.job().operations)
        if (source.empty() && operation.parameters.declares("region"))
            source = textOf(operation.parameters.get("region"));
    return source.empty() ? "Untitled" : qPath(source.stem());
}

std::filesystem::path suggestedFile(const Document& document, const QString& ending) {
    return document.file().parent_path() / pathOf(jobName(document) + ending);
}

void askAndWriteStl(Session& session, QWidget* parent, const QString& what,
                    const std::shared_ptr<const TriangleMesh>& mesh) {
    if (!session.mayWrite()) return;
    const auto path =
        askFileToWrite(parent, "Export " + what, suggestedFile(session.document, "-" + what + ".stl"), {"STL (*.stl)"});
    if (!path) return;
    session.start(Task::Export, "Exporting", [&session, mesh, file = *path](const Context& context) {
        writeStl(*mesh, file, context);
        return [&session, text = "Exported " + qPath(file) + ": " + countText(mesh->triangles.size(), "triangle") +
                                 "."] { session.notices.post(Notices::Outcome, {Tone::Good, text}); };
    });
}

void FileCommands::askAndOpen() {
    if (const auto path = askFileToOpen(window_, {FileKind::Mesh, FileKind::Drawing, FileKind::Job, FileKind::Program}))
        open(*path);
}

void FileCommands::open(const std::filesystem::path& path) {
    if (kindOfFile(path) == FileKind::Tools) return showToolLibrary(session_, window_, path);
    if (kindOfFile(path) == FileKind::Program) return importProgram(session_, std::filesystem::absolute(path));
    if (!path.empty() && mayDropJob()) load(std::filesystem::absolute(path).lexically_normal(), false);
}

void FileCommands::openExample(const Example& example) {
    try {
        if (mayDropJob()) load(unpackExample(example), true);
    } catch (const InputError& error) {
        session_.notices.problem(qText(error.what()));
    }
}

void FileCommands::load(const std::filesystem::path& path, bool isExample) {
    const auto work = [&session = session_, path, isExample, material = usualMaterial()](const Context& context) {
        // A job opens even if its part does not, so that the part's file can be chosen again.
        const bool isJob = kindOfFile(path) == FileKind::Job;
        const Job job = isJob ? loadJob(path) : jobAbout(path, material, context);
        const auto part = isJob ? nullptr : loadPart(job, context);
        return [&session, path, isExample, isJob, job, part] {
            if (!isExample) rememberFile(path);
            session.document.open(job, isJob && !isExample ? path : std::filesystem::path(), part);
        };
    };
    session_.notices.dismiss(Notices::Outcome);
    session_.start(Task::Open, "Opening " + qPath(path.filename()), work);
}

void FileCommands::close() {
    if (mayDropJob()) session_.document.close();
}

bool FileCommands::save() { return session_.document.file().empty() ? saveAs() : saveTo(session_.document.file()); }

bool FileCommands::saveAs() {
    const auto path =
        askFileToWrite(window_, "Save job", suggestedFile(session_.document, ".burin"), {"Burin jobs (*.burin)"});
    return path && saveTo(*path);
}

bool FileCommands::saveTo(const std::filesystem::path& path) {
    try {
        session_.document.save(path);
    } catch (const InputError& error) {
        session_.notices.problem(qText(error.what()));
        return false;
    }
    rememberFile(path);
    session_.notices.dismiss(Notices::Outcome);
    return true;
}

void FileCommands::askAndExport() {
    if (!session_.mayWrite()) return;
    Document& document = session_.document;
    if (document.state() == State::Unsafe) {
        const Finding worst = document.computed()->result.proof.findings.front();
        session_.moveCursorToFinding(worst);
        session_.notices.problem("The program is unsafe and was not posted. " + sentence(qText(describe(worst))));
        return;
    }
    if (document.state() != State::Proven) {
        const bool possible = document.state() != State::Empty;
        session_.notices.post(Notices::Outcome, {Tone::Warning, "Only a proven program can be posted.",
                                                 possible ? "Verify and post" : "", [this] { verifyAndExport(); }});
        return;
    }
    auto [ending, filter] = programFileKind(session_.job());
    if (const auto imported = importedOperation(session_.job())) {  // It stays in its own language.
        const std::filesystem::path source = session_.job().operations[*imported].parameters.text("file");
        ending = "-checked" + qPath(source.extension());
        filter = "NC programs (*" + qPath(source.extension()) + ")";
    }
    QStringList filters{filter};
    if (!importedOperation(session_.job()) && session_.job().setups.empty())
        filters << "APT cutter locations (*.cl *.apt)" << "APT contact data (*.cc)";
    const auto path = askFileToWrite(window_, "Post-process", suggestedFile(document, ending), filters);
    const auto computed = document.computed();
    if (!path || !computed) return;
    const auto announce = [this, computed, path, reservations = reservationsText(document)] {
        QStringList files;
        for (const std::filesystem::path& file : programFiles(computed->result, *path))
            files << qPath(files.isEmpty() ? file : file.filename());
        const QString text = "Posted " + files.join(", ") + ": " + countText(computed->lines(), "line") +
                             (reservations.isEmpty() ? ", proven." : ", proven · " + reservations + ".");
        const Tone tone = computed->result.proof.complete() ? Tone::Good : Tone::Warning;
        if (computed->result.key != programKey(session_.job()))
            return session_.notices.post(Notices::Outcome, {Tone::Warning, text + " The job has changed since."});
        session_.notices.post(Notices::Outcome, {tone, text, "Set-up sheet…", [this, program = *path] {
                                                     askAndWriteSheet(session_, window_, program);
                                                 }});
    };
    // G-code is ready to write. APT has yet to be made, which can take a while.
    if (exportFormOf(*path) != ExportForm::Gcode)
        return session_.start(Task::Export, "Exporting",
                              [job = session_.job(), computed, path, announce](const Context& context) {
                                  exportProgram(job, computed->result, *path, {}, context);
                                  return announce;
                              });
    try {
        exportProgram(session_.job(), computed->result, *path);
        announce();
    } catch (const std::runtime_error& error) {
        session_.notices.problem(qText(error.what()));
    }
}

void FileCommands::verifyAndExport() {
    session_.document.compute();
    waiting_ = std::make_unique<QObject>();
    follow(waiting_.get(), {&session_.background.changed}, [this, key = programKey(session_.job())] {
        const bool same = programKey(session_.job()) == key;
        if (same && session_.document.state() == State::Computing) return;
        waiting_.reset();
        if (same && session_.document.resultIsCurrent()) QTimer::singleShot(0, window_, [this] { askAndExport(); });
    });
}

bool FileCommands::mayDropJob() {
    if (!finishTyping()) return false;
    if (session_.background.writing() && !mayStopWriting(window_)) return false;
    session_.background.stopWriting();
    if (!session_.document.history().modified()) return true;
    QMessageBox question(QMessageBox::NoIcon, "Unsaved changes", "",
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
    question.setTextFormat(Qt::PlainText);
    question.setText("Save the changes to “" + jobName(session_.document) + "”?");
    question.setDefaultButton(QMessageBox::Save);
    setRole(question.button(QMessageBox::Save), "primary");
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

}  // namespace burin::ui
