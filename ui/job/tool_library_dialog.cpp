#include "ui/job/tool_library_dialog.h"

#include <QDialog>
#include <QPainter>
#include <QStackedWidget>
#include <algorithm>

#include "core/base/error.h"
#include "core/document/tool_library.h"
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
        resize(960, 540);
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
        side->setFixedWidth(310);
        QVBoxLayout* details = column(side, 12, 10);
        picture_->setFixedHeight(150);
        details->addWidget(name_);
        details->addWidget(picture_);
        details->addWidget(facts_);
        details->addStretch(1);
        details->addWidget(
            paragraph("To change a tool, add it to the job, edit it there and keep it in the library again."));
        QFrame* sheet = frame("floating");
        QVBoxLayout* browsing = column(sheet, 8, 6);
        browsing->addWidget(search_);
        browsing->addWidget(list_);

        auto* page = new QWidget;
        QVBoxLayout* layout = column(page, 0, 10);
        layout->addLayout(row({sheet, side}, 12), 1);
        QHBoxLayout* buttons = row({opener, remove_, undo_});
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
        if (chosen.size() != 1) return facts_->display({});
        const LibraryTool& tool = chosen[0];
        FactList facts{{"Shape", toolShapeText(tool, unit)}};
        const auto state = [&](const char* name, double value, ParameterType type) {
            if (value > 0)
                facts.emplace_back(name, (numberText(value, type, unit) + " " + unitText(type, unit)).trimmed());
        };
        state("Flutes", tool.fluteCount, ParameterType::Integer);
        state("Usual T number", tool.number, ParameterType::Integer);
        state("Spindle speed", tool.speed, ParameterType::Speed);
        state("Feed", tool.feed, ParameterType::Feed);
        state("Plunge feed", tool.plungeFeed, ParameterType::Feed);
        facts_->display(facts);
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
    Facts* facts_ = new Facts;
    QPushButton* add_ = button("Add to the job", [this] { addToJob(); }, "primary");
    QPushButton* remove_ = button("Remove", [this] { removeSelected(); });
    QPushButton* undo_ = button("Undo", [this] { undo(); });
};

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
            keepInLibrary(tools, libraryToolOf(*parametersOf(session.job(), node)));
            saveLibraryTools(tools);
            libraryChanged().send();
        } catch (const InputError& error) {
            session.notices.problem(qText(error.what()));
        }
    });
    keep->setObjectName("keepTool");
    keep->setToolTip("The library keeps tools for other jobs. A tool of the same name is replaced.");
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
