#pragma once
#include <QLockFile>
#include <QTimer>

#include "ui/window/file_commands.h"

namespace burin::ui {

/// Keeps a copy of a job's unsaved changes in the user's data folder, and offers the copies that windows which did not
/// close have left there. The user's own file is never touched.
class Autosave : public QObject {
public:
    Autosave(Session& session, FileCommands& files, QObject* parent);
    /// Takes the copy away: a window that closes has asked about its changes.
    ~Autosave() override;

    static QString folder();

private:
    void write();
    void offerRecovery();
    void recover(const QString& stem);

    Session& session_;
    FileCommands& files_;
    QString stem_;  ///< The path of this window's files, less their endings.
    QLockFile lock_;
    QTimer timer_;
    bool complained_ = false;
};

}  // namespace burin::ui
