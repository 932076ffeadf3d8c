#pragma once
#include <QWidget>

#include "ui/window/file_kinds.h"
#include "ui/window/session.h"

namespace burin::ui {

/// Asks where to, and writes `mesh` in the background. `what` is one word for it, such as "stock".
void askAndWriteStl(Session& session, QWidget* parent, const QString& what,
                    const std::shared_ptr<const TriangleMesh>& mesh);

/// Opening, saving and exporting, with their questions. A file that cannot be opened leaves the open job as it was.
class FileCommands {
public:
    FileCommands(Session& session, QWidget* window) : session_(session), window_(window) {}

    void askAndOpen();
    /// A mesh or a drawing begins a new job.
    void open(const std::filesystem::path& path);
    void openExample(const Example& example);
    void close();

    /// Each returns whether the job was written.
    bool save();
    bool saveAs();
    /// A job that is not proven yet can be verified first; the question then follows by itself.
    void askAndExport();

    /// Whether the job may go: it has no changes, or they were saved or given up just now.
    bool mayDropJob();

private:
    void load(const std::filesystem::path& path, bool isExample);
    void verifyAndExport();
    bool saveTo(const std::filesystem::path& path);

    Session& session_;
    QWidget* window_;
    std::unique_ptr<QObject> waiting_;  ///< Lives while an export waits for the proof.
};

/// What the job is called: after its file, or else its part or its first drawing.
QString jobName(const Document& document);

/// Beside the job's file if it has one, and named after the job.
std::filesystem::path suggestedFile(const Document& document, const QString& ending);

}  // namespace burin::ui
