#pragma once
#include "core/io/tools/library_tool.h"
#include "ui/widgets/parameter_editor.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {

/// The sizes, holder and feeds of a tool of the library, with the editors that a job's tool has.
class LibraryToolForm : public QWidget {
public:
    /// `changed` gets the tool as it was, and as it now is.
    LibraryToolForm(Session& session, std::function<void(const LibraryTool&, const LibraryTool&)> changed);

    void display(const LibraryTool& tool);

private:
    struct Row {
        const ParameterSpec* spec;
        ParameterEditor editor;
        QLabel* name;
    };

    void commit(const ParameterSpec& spec, const Value& value);
    void refuse(const QString& why);
    void refresh();

    std::function<void(const LibraryTool&, const LibraryTool&)> changed_;
    LibraryTool tool_;
    Parameters entry_;  ///< It keeps what was refused, since the next change may make the whole valid.
    std::vector<Row> rows_;
    QLabel* error_ = paragraph("", "error");
};

}  // namespace burin::ui
