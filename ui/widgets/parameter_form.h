#pragma once
#include "ui/widgets/parameter_editor.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {

/// The editors of one node's parameters, made from their declarations. Each change is one step of the job's history.
class ParameterForm : public QWidget {
public:
    ParameterForm(Session& session, const Node& node);

    /// Whether the node still has the parameters that the form was made for.
    bool fits() const;

private:
    struct Row {
        const ParameterSpec* spec;
        ParameterEditor editor;
        QLabel *heading, *name, *error;
        QWidget* slider;
    };

    void addRow(const ParameterSpec& spec, QLabel* groupHeading, QGridLayout& grid);
    void commit(const ParameterSpec& spec, const Value& value, QLabel* error);
    void refresh();

    Session& session_;
    Node node_;
    std::span<const ParameterSpec> specs_;
    std::vector<Row> rows_;
};

}  // namespace burin::ui
