#pragma once
#include <QMainWindow>

#include "ui/window/file_commands.h"

namespace burin::ui {

class ViewArea;

/// Lays the panels out. They do the work, through the session, which must outlive the window.
class MainWindow : public QMainWindow {
public:
    explicit MainWindow(Session& session);
    ~MainWindow() override;

    FileCommands& files() { return files_; }
    ViewArea& view() { return *view_; }

private:
    void changeEvent(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void refreshTitle();

    Session& session_;
    FileCommands files_;
    ViewArea* view_;
};

/// Names and styles the application, as the user last had it.
void prepareApplication();

}  // namespace burin::ui
