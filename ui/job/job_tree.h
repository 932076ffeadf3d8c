#pragma once
#include <QMenu>
#include <QTreeWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// The left-hand panel: everything in the job, each with its state.
class JobTree : public QTreeWidget {
public:
    /// What a row shows besides its text and icon.
    enum Role { kDetailRole = Qt::UserRole, kStateRole, kKindRole, kIndexRole, kIndentRole, kToneRole };

    /// The menus open from the headings of the tools and of the operations.
    JobTree(Session& session, QMenu* addTool, QMenu* addOperation, QMenu* addFixture = nullptr);

private:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void refresh();
    void fill(QTreeWidgetItem* group, const std::vector<Node>& nodes);
    QString detailOf(const Node& node) const;
    QTreeWidgetItem* addGroup(const QString& title, QMenu* menu = nullptr);

    Session& session_;
    QTreeWidgetItem *workpiece_, *tools_, *operations_, *output_, *analyses_;
    std::optional<std::size_t> dragged_;  ///< The operation that was pressed.
    QPoint pressed_;
    QFrame* dropLine_ = new QFrame(viewport());
};

}  // namespace burin::ui
