#pragma once
#include <QAction>
#include <QMainWindow>
#include <QMenu>

#include "core/operations/registry.h"
#include "ui/job/planning.h"
#include "ui/verify/playback_bar.h"
#include "ui/view/view_area.h"
#include "ui/window/file_commands.h"

namespace burin::ui {

/// The window's menus and toolbar, and the actions in them. An action's object name is its icon's.
class Commands : public QObject {
public:
    Commands(QMainWindow& window, Session& session, FileCommands& files, ViewArea& view, PlaybackBar& playback);

    QMenu* addToolMenu() const { return addTool_; }
    QMenu* addOperationMenu() const { return addOperation_; }
    QMenu* addFixtureMenu() const { return addFixture_; }
    Planning& planning() const { return *planning_; }
    QMenu* viewMenu() const { return viewMenu_; }
    /// What can be done to the selected tool or operation.
    QList<QAction*> nodeCommands() const { return {earlier_, later_, duplicate_, remove_}; }

private:
    QAction* add(QMenu* menu, const QString& name, const QString& text, const QKeySequence& keys, const Callback& run);
    /// As `add`, for an action that needs an open job.
    QAction* addForJob(QMenu* menu, const QString& name, const QString& text, const QKeySequence& keys,
                       const Callback& run);
    bool eventFilter(QObject* target, QEvent* event) override;
    void escape();
    void makeFileMenu();
    void makeEditMenu();
    void makeJobMenu();
    void makeViewMenu(ViewArea& view, PlaybackBar& playback);
    void makeToolbar();
    void addOperation(const std::string& kind);
    void moveOperation(int by);
    void refresh();

    QMainWindow& window_;
    Session& session_;
    FileCommands& files_;
    Planning* planning_ = new Planning(session_, this);
    QList<QAction*> needJob_;
    QMenu* addFixture_ = nullptr;
    QAction* plan_ = nullptr;
    QMenu *addTool_ = nullptr, *addOperation_ = nullptr, *analyse_ = nullptr, *viewMenu_ = nullptr;
    QAction *open_ = nullptr, *save_ = nullptr, *export_ = nullptr, *undo_ = nullptr, *redo_ = nullptr;
    QAction *earlier_ = nullptr, *later_ = nullptr, *duplicate_ = nullptr, *remove_ = nullptr;
    QAction *setup_ = nullptr, *verify_ = nullptr, *inches_ = nullptr, *dark_ = nullptr;
};

}  // namespace burin::ui
