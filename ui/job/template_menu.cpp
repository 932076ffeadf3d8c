#include "ui/job/template_menu.h"

#include <QInputDialog>
#include <QMessageBox>

#include <QApplication>
#include "core/base/error.h"
#include "core/pipeline/templates.h"
#include "ui/widgets/widgets.h"
#include "ui/window/file_commands.h"

namespace burin::ui {
namespace {

void askAndKeep(Session& session, QWidget* window, std::optional<std::size_t> operation) {
    if (!finishTyping()) return;
    const QString usual =
        operation ? nodeTitle(session.job(), {Node::Operation, *operation}) : jobName(session.document);
    const QString name = QInputDialog::getText(window, "Keep as a template", "Name", QLineEdit::Normal, usual);
    if (name.isEmpty()) return;
    try {
        if (std::filesystem::exists(templatePath(name.toStdString())) &&
            QMessageBox::question(window, "Keep as a template", "There is a template of that name. Replace it?") !=
                QMessageBox::Yes)
            return;
        keepTemplate(templateOf(session.job(), operation), name.toStdString());
        session.notices.post(Notices::Outcome, {Tone::Good, "Kept as “" + name + "”, under Toolpaths > Templates."});
    } catch (const InputError& error) {
        session.notices.problem(qText(error.what()));
    }
}

}  // namespace

void addTemplateMenu(QMenu* parent, Session& session) {
    QMenu* menu = parent->addMenu(icon("copy"), "Templates");
    menu->setObjectName("templates");
    QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &session] {
        QWidget* const window = QApplication::activeWindow();
        menu->clear();
        for (const std::string& name : templateNames())
            menu->addAction(plainCaption(qText(name)), menu, [&session, name] {
                const Node first{Node::Operation, session.job().operations.size()};
                if (session.attempt("Add template",
                                    [&] { return withTemplate(session.job(), loadJob(templatePath(name))); }))
                    session.select(first);
            });
        menu->addSeparator();
        const Node node = session.selection();
        menu->addAction("Keep this operation…", menu,
                        [&session, window, node] { askAndKeep(session, window, node.index); })
            ->setEnabled(node.kind == Node::Operation);
        menu->addAction("Keep the whole job…", menu, [&session, window] { askAndKeep(session, window, std::nullopt); })
            ->setEnabled(!session.job().operations.empty());
    });
}

}  // namespace burin::ui
