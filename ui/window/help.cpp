#include "ui/window/help.h"

#include <QDialog>
#include <QMenuBar>
#include <QMessageBox>

#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

void collectKeys(const QMenu& menu, FactList& keys) {
    for (const QAction* action : menu.actions()) {
        if (action->menu()) collectKeys(*action->menu(), keys);
        if (!action->shortcut().isEmpty())
            keys.emplace_back(action->text().remove("…"), action->shortcut().toString(QKeySequence::NativeText));
    }
}

void addKeyGroup(QVBoxLayout& list, const QString& title, const FactList& keys) {
    auto* facts = new Facts;
    facts->display(keys);
    list.addWidget(heading(title));
    list.addWidget(facts);
    list.addSpacing(10);
}

}  // namespace

void showAbout(QWidget* window) {
    QMessageBox box(QMessageBox::NoIcon, "About Burin",
                    "<h3>Burin " BURIN_VERSION "</h3><p>Every program is checked as it will be written.</p>",
                    QMessageBox::Close, window);
    box.setIconPixmap(icon("burin").pixmap(56));
    box.exec();
}

void showKeys(QMainWindow& window) {
    QDialog dialog(&window);
    dialog.setWindowTitle("Mouse and keys");
    const std::array lists{new QVBoxLayout, new QVBoxLayout, new QVBoxLayout};
    addKeyGroup(*lists[0], "Mouse",
                {{"Rotate the view", "Drag"},
                 {"Pan", "Middle or right drag"},
                 {"What can be done here", "Right-click"},
                 {"Zoom about the pointer", "Wheel"},
                 {"Find a move", "Click the path or an NC line"},
                 {"Rub paint out", "Ctrl and drag"}});
    addKeyGroup(*lists[0], "Fields", {{"Enter a length", "12.5, 3/8 in or 12 mm"}, {"Drop what was typed", "Esc"}});
    addKeyGroup(*lists[0], "Add", {{"A tool", "T"}, {"An operation", "O"}});
    for (int index = 0; const QAction* entry : window.menuBar()->actions()) {
        FactList keys;
        collectKeys(*entry->menu(), keys);
        if (!keys.empty()) addKeyGroup(*lists[std::min(2, ++index / 2)], entry->text().remove('&'), keys);
    }
    QHBoxLayout* across = row({}, 34);
    for (QVBoxLayout* list : lists) {
        list->setSpacing(5);
        list->addStretch(1);
        across->addLayout(list);
    }
    QVBoxLayout* layout = column(&dialog, 22, 4);
    layout->addLayout(across);
    layout->addLayout(row({nullptr, button("Close", [&dialog] { dialog.accept(); })}));
    dialog.exec();
}

}  // namespace burin::ui
