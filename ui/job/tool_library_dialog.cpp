#include "ui/job/tool_library_dialog.h"

#include <QDialog>
#include <QPainter>
#include <QStackedWidget>
#include <algorithm>

#include <QApplication>
#include <QMessageBox>
#include <QScrollArea>
#include "core/base/error.h"
#include "core/document/job_settings.h"
#include "core/document/tool_library.h"
#include "core/io/text.h"
#include "ui/job/library_tool_form.h"
#include "ui/job/tool_import_page.h"
#include "ui/widgets/tool_drawing.h"
#include "ui/widgets/tool_table.h"
#include "ui/window/file_kinds.h"

namespace burin::ui {
namespace {

using ToolList = std::vector<LibraryTool>;

Signal& libraryChanged() {
    static Signal signal;
    return signal;
}

class LibraryToolPicture : public QWidget {
public:
    void display(const std::optional<Tool>& tool, LengthUnit unit) {
        tool_ = tool;
        unit_ = unit;
        update();
    }

private:
    void paintEvent(QPaintEvent* /*event*/) override {
        if (!tool_) return;
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(QColor(theme().window));
        painter.drawRoundedRect(rect(), 8, 8);
        paintTool(painter, rect(), *tool_, unit_);
    }

    std::optional<Tool> tool_;
    LengthUnit unit_ = LengthUnit::Millimetre;
};

class ToolLibraryDialog : public QDialog {
public:
    ToolLibraryDialog(Session& session, QWidget* window) : QDialog(window), session_(session) {
        setObjectName("toolLibraryDialog");
        setWindowTitle("Tool library");
        setAttribute(Qt::WA_DeleteOnClose);
        resize(1000, 620);
        pages_->addWidget(makeBrowsingPage());
        pages_->addWidget(importPage_);
        column(this, 14, 0)->addWidget(pages_);
        for (QPushButton* each : findChildren<QPushButton*>()) each->setAutoDefault(false);
        follow(this, {&libraryChanged(), &session.unitChanged}, [this] { reload(); });
        session.document.opened.listen(this, [this] { showSelected(); });
    }

    void importFrom(const std::filesystem::path& path) {
        try {
            importPage_->display(path, session_.unit());
            pages_->setCurrentWidget(importPage_);
        } catch (const InputError& error) {
            pages_->setCurrentIndex(0);
            say(qText(error.what()), "error");
        }
    }

private:
    QWidget* makeBrowsingPage() {
        search_->setObjectName("toolSearch");
        search_->setPlaceholderText("Search by name, shape or size");
        search_->setClearButtonEnabled(true);
        list_->setObjectName("libraryTools");
        list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
        news_->setObjectName("libraryNews");
        add_->setObjectName("addToJob");
        remove_->setObjectName("removeTools");
        undo_->setObjectName("undoLibrary");
        QPushButton* opener = button("Import…", [this] {
            if (const auto path = askFileToOpen(this, {FileKind::Tools})) importFrom(*path);
        });
        opener->setObjectName("importTools");
        opener->setToolTip("From FreeCAD (.fctl, .fctb), Fusion (.tools, .json) or LinuxCNC (.tbl)");
        connect(search_, &QLineEdit::textChanged, this, [this] { filter(); });
        connect(list_, &QTreeWidget::itemSelectionChanged, this, [this] { showSelected(); });
        connect(list_, &QTreeWidget::itemActivated, this, [this] { addToJob(); });

        QFrame* side = frame("floating");
        side->setFixedWidth(350);
        QVBoxLayout* details = column(side, 12, 10);
        picture_->setFixedHeight(130);
        details->addWidget(name_);
        details->addWidget(picture_);
        auto* scroller = new QScrollArea;
        scroller->setWidgetResizable(true);
        scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        QFrame* fields = frame("panel");
        column(fields, 0, 0)->addWidget(form_);
        scroller->setWidget(fields);
        details->addWidget(scroller, 1);
        QFrame* sheet = frame("floating");
        QVBoxLayout* browsing = column(sheet, 8, 6);
        browsing->addWidget(search_);
        browsing->addWidget(list_);

        auto* page = new QWidget;
        QVBoxLayout* layout = column(page, 0, 10);
        layout->addLayout(row({sheet, side}, 12), 1);
        QHBoxLayout* buttons = row({button("New", [this] { makeTool(); }), opener, remove_, undo_});
        buttons->addSpacing(6);
        buttons->addWidget(news_, 1);
        buttons->addWidget(button("Close", [this] { close(); }));
        buttons->addWidget(add_);
        layout->addLayout(buttons);
        return page;
    }

    void say(const QString& text, const char* role = "muted") {
        setRole(news_, role);
        news_->setText(sentence(text));
    }

    void reload() {
        list_->clear();
        tools_.clear();
        try {
            tools_ = libraryTools();
        } catch (const InputError& error) {
            say(qText(error.what()), "error");
        }
        QList<QTreeWidgetItem*> items;
        for (const LibraryTool& tool : tools_)
            showToolInRow(*items.emplace_back(new QTreeWidgetItem), tool, session_.unit());
        list_->addTopLevelItems(items);
        undo_->setVisible(before_.has_value());
        filter();
    }

    void filter() {
        const QStringList words = search_->text().split(' ', Qt::SkipEmptyParts);
        QTreeWidgetItem* first = nullptr;
        for (int i = 0; i < list_->topLevelItemCount(); ++i) {
            QTreeWidgetItem* item = list_->topLevelItem(i);
            const QString text = item->text(0) + " " + item->text(1) + " " + item->text(2);
            item->setHidden(!std::ranges::all_of(
                words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); }));
            if (!first && !item->isHidden()) first = item;
        }
        list_->clearSelection();
        if (first) list_->setCurrentItem(first);
        showSelected();
    }

    ToolList selected() const {
        ToolList chosen;
        for (int i = 0; i < list_->topLevelItemCount(); ++i)
            if (list_->topLevelItem(i)->isSelected()) chosen.push_back(tools_[std::size_t(i)]);
        return chosen;
    }

    void showSelected() {
        const ToolList chosen = selected();
        add_->setEnabled(!chosen.empty() && session_.document.isOpen());
        remove_->setEnabled(!chosen.empty());
        const LengthUnit unit = session_.unit();
        picture_->display(chosen.size() == 1 ? std::optional(chosen[0].tool) : std::nullopt, unit);
        name_->setText(chosen.size() == 1 ? qText(chosen[0].name)
                       : chosen.empty()   ? "No tool"
                                          : countText(chosen.size(), "tool"));
        form_->setVisible(chosen.size() == 1);
        if (chosen.size() == 1) form_->display(chosen[0]);
    }

    void replace(const LibraryTool& old, const LibraryTool& edited) {
        const int place = list_->indexOfTopLevelItem(list_->currentItem());
        change([&](ToolList& tools) {
            const auto own = std::ranges::find(tools, old);
            if (own == tools.end()) throw InputError("the library has changed since this tool was shown");
            const auto namesake = [&](const LibraryTool& other) {
                return &other != &*own && lowerCase(other.name) == lowerCase(edited.name);
            };
            if (std::ranges::any_of(tools, namesake)) throw InputError("another tool has that name");
            *own = edited;
            return "Changed " + qText(edited.name) + ".";
        });
        list_->setCurrentItem(list_->topLevelItem(place), 0,
                              QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    }

    void makeTool() {
        search_->clear();
        change([chosen = selected()](ToolList& tools) {
            LibraryTool made = chosen.empty() ? LibraryTool{.tool = Tool()} : chosen[0];
            made.number = 0;
            made.name = "New tool";
            while (!addToLibrary(tools, made)) made.name += " copy";
            return QString("Added a tool. Give its sizes on the right.");
        });
        list_->setCurrentItem(list_->topLevelItem(list_->topLevelItemCount() - 1), 0,
                              QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    }

    void addToJob() {
        if (!add_->isEnabled()) return;
        Job job = session_.job();
        QStringList numbers;
        for (const LibraryTool& tool : selected()) numbers << "T" + QString::number(addLibraryTool(job, tool));
        session_.document.edit(job, "Add tool");
        session_.select({Node::Tool, job.tools.size() - 1});
        say("Added to the job as " + numbers.join(", ") + ".");
    }

    /// Works on the library as it is on disk now, which another Burin may have changed. `edit` gives the news.
    void change(const std::function<QString(ToolList&)>& edit, bool undoable = true) {
        try {
            const ToolList old = libraryTools();
            ToolList tools = old;
            const QString news = edit(tools);
            saveLibraryTools(tools);
            before_ = undoable ? std::optional(old) : std::nullopt;
            after_ = tools;
            libraryChanged().send();
            say(news);
        } catch (const InputError& error) {
            say(qText(error.what()), "error");
        }
    }

    void removeSelected() {
        change([chosen = selected()](ToolList& tools) {
            const std::size_t gone =
                std::erase_if(tools, [&](const LibraryTool& tool) { return std::ranges::count(chosen, tool) > 0; });
            return "Removed " + countText(gone, "tool") + ".";
        });
    }

    void undo() {
        const auto restore = [this](ToolList& tools) {
            if (!before_ || tools != after_)
                throw InputError("the library has changed since, so that cannot be undone");
            tools = *before_;
            return QString("Undone.");
        };
        change(restore, false);
    }

    void take(const ToolList& imported) {
        pages_->setCurrentIndex(0);
        if (imported.empty()) return;
        search_->clear();
        std::size_t added = 0;
        change([&](ToolList& tools) {
            for (const LibraryTool& tool : imported) added += addToLibrary(tools, tool) ? 1 : 0;
            const std::size_t known = imported.size() - added;
            return "Imported " + countText(added, "tool") +
                   (known > 0 ? QString("; %1 already there.").arg(known) : ".");
        });
        if (added > 0) list_->setCurrentItem(list_->topLevelItem(list_->topLevelItemCount() - 1));
    }

    Session& session_;
    ToolList tools_, after_;
    std::optional<ToolList> before_;  ///< What Undo brings back, while the library is `after_`.
    QStackedWidget* pages_ = new QStackedWidget;
    ToolImportPage* importPage_ = new ToolImportPage([this](const ToolList& tools) { take(tools); });
    QLineEdit* search_ = new QLineEdit;
    QTreeWidget* list_ = toolTable();
    QLabel *name_ = paragraph("", "strong"), *news_ = paragraph("");
    LibraryToolPicture* picture_ = new LibraryToolPicture;
    LibraryToolForm* form_ = new LibraryToolForm(
        session_, [this](const LibraryTool& old, const LibraryTool& edited) { replace(old, edited); });
    QPushButton* add_ = button("Add to the job", [this] { addToJob(); }, "primary");
    QPushButton* remove_ = button("Remove", [this] { removeSelected(); });
    QPushButton* undo_ = button("Undo", [this] { undo(); });
};

/// A namesake is replaced unasked only if it is the same cutter, and the user gave the name. False when cancelled.
bool keepAsking(ToolList& tools, const LibraryTool& tool, bool unnamed) {
    const auto namesake =
        std::ranges::find(tools, lowerCase(tool.name), [](const LibraryTool& each) { return lowerCase(each.name); });
    if (namesake != tools.end() && (unnamed || bareCutterOf(namesake->asUsed()) != bareCutterOf(tool.asUsed()))) {
        QMessageBox question(QMessageBox::NoIcon, "Keep in the library", "",
                             QMessageBox::Yes | QMessageBox::No | QMessageBox::Cancel, QApplication::activeWindow());
        question.setTextFormat(Qt::PlainText);
        question.setText("The library has another tool called “" + qText(tool.name) + "”.");
        question.button(QMessageBox::Yes)->setText("Replace it");
        question.button(QMessageBox::No)->setText("Keep both");
        question.setDefaultButton(QMessageBox::No);
        const int answer = question.exec();
        if (answer != QMessageBox::Yes) return answer == QMessageBox::No && addToLibrary(tools, tool);
    }
    keepInLibrary(tools, tool);
    return true;
}

}  // namespace

void showToolLibrary(Session& session, QWidget* window, const std::filesystem::path& importing) {
    ToolLibraryDialog* dialog = nullptr;
    for (QDialog* open : window->findChildren<QDialog*>("toolLibraryDialog"))
        if (open->isVisible()) dialog = static_cast<ToolLibraryDialog*>(open);
    if (!dialog) dialog = new ToolLibraryDialog(session, window);
    dialog->show();
    dialog->raise();
    dialog->activateWindow();
    if (!importing.empty()) dialog->importFrom(importing);
}

QWidget* keepToolButton(Session& session, const Node& node) {
    QPushButton* keep = button("", [&session, node] {
        if (!finishTyping() || !parametersOf(session.job(), node)) return;
        try {
            ToolList tools = libraryTools();
            const Parameters& entry = *parametersOf(session.job(), node);
            if (!keepAsking(tools, libraryToolOf(entry), entry.text("name").empty())) return;
            saveLibraryTools(tools);
            libraryChanged().send();
        } catch (const InputError& error) {
            session.notices.problem(qText(error.what()));
        }
    });
    keep->setObjectName("keepTool");
    keep->setToolTip("The library keeps tools for other jobs.");
    follow(keep, {&session.document.jobChanged, &libraryChanged()}, [&session, node, keep] {
        if (!parametersOf(session.job(), node)) return;
        keep->setText("Keep in the library");
        keep->setEnabled(true);
        try {
            const ToolList old = libraryTools();
            ToolList tools = old;
            keepInLibrary(tools, libraryToolOf(*parametersOf(session.job(), node)));
            if (tools.size() == old.size()) keep->setText(tools == old ? "In the library" : "Update in the library");
            keep->setEnabled(tools != old);
        } catch (const InputError&) {  // A click says what is wrong.
        }
    });
    return keep;
}

}  // namespace burin::ui
