#include "ui/job/library_tool_form.h"

#include "core/base/error.h"
#include "core/document/job_settings.h"
#include "core/document/tool_library.h"

namespace burin::ui {

LibraryToolForm::LibraryToolForm(Session& session, std::function<void(const LibraryTool&, const LibraryTool&)> changed)
    : changed_(std::move(changed)), entry_(toolEntry(1, Tool())) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 6, 0);
    grid->setVerticalSpacing(4);
    grid->setColumnStretch(0, 1);
    grid->addWidget(error_, 0, 0, 1, 2);
    for (const ParameterSpec& spec : entry_.specs()) {
        const ParameterEditor editor = makeEditor(
            session, spec,
            {[this, &spec](const Value& value) { commit(spec, value); }, [this](const QString& why) { refuse(why); }});
        for (QWidget* const named : editor.widget->findChildren<QWidget*>() + QWidgetList{editor.widget})
            if (named->objectName() == qText(spec.key)) named->setObjectName("library-" + qText(spec.key));
        editor.widget->setFixedWidth(160);
        editor.widget->setToolTip(plainTip(qText(spec.help)));
        rows_.push_back({&spec, editor, paragraph(qText(spec.label), "")});
        grid->addWidget(rows_.back().name, int(rows_.size()), 0);
        grid->addWidget(editor.widget, int(rows_.size()), 1);
    }
    grid->setRowStretch(grid->rowCount(), 1);
}

void LibraryToolForm::display(const LibraryTool& tool) {
    tool_ = tool;
    Job job;
    addLibraryTool(job, tool);
    entry_ = job.tools[0];
    error_->hide();
    refresh();
}

void LibraryToolForm::refresh() {
    for (const Row& each : rows_) {
        each.editor.display(entry_.get(each.spec->key));
        each.editor.widget->setVisible(entry_.applies(*each.spec));
        each.name->setVisible(entry_.applies(*each.spec));
    }
}

void LibraryToolForm::refuse(const QString& why) {
    error_->setText(sentence(why));
    error_->show();
}

void LibraryToolForm::commit(const ParameterSpec& spec, const Value& value) {
    try {
        entry_.set(spec.key, value);
        refresh();
        LibraryTool edited = libraryToolOf(entry_);
        if (spec.key != "number") edited.number = tool_.number;
        error_->hide();
        if (edited != tool_) changed_(LibraryTool(tool_), edited);
    } catch (const InputError& error) {
        refuse(qText(error.what()));
    }
}

}  // namespace burin::ui
