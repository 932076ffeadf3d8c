#include "ui/widgets/parameter_form.h"

#include "core/base/error.h"
#include "core/document/setups.h"
#include "core/io/mesh/mesh_file.h"
#include "ui/job/machine_page.h"
#include "ui/widgets/live_slider.h"

namespace burin::ui {
namespace {

constexpr int kEditorWidth = 166;

void showError(QLabel* error, const QString& text) {
    error->setText(sentence(text));
    error->show();
}

/// The help, then the range and the default in the display's unit.
QString tipOf(const ParameterSpec& spec, LengthUnit unit) {
    const double* initial = std::get_if<double>(&spec.initial);
    QStringList notes;
    if (spec.type < ParameterType::Integer && spec.least > -1e6 && spec.most < 1e6)
        notes << (numberText(spec.least, spec.type, unit) + " to " + numberText(spec.most, spec.type, unit) + " " +
                  unitText(spec.type, unit))
                     .trimmed();
    if (spec.type < ParameterType::Integer && initial) notes << numberText(*initial, spec.type, unit) + " at first";
    if (spec.type < ParameterType::Integer && !initial && !spec.unset.empty())
        notes << "when empty: " + qText(spec.unset);
    const QString help = qText(spec.help).toHtmlEscaped();
    return "<qt>" + help +
           (notes.isEmpty() ? "" : "<br><small>" + sentence(notes.join("; ")).toHtmlEscaped() + "</small>") + "</qt>";
}

}  // namespace

ParameterForm::ParameterForm(Session& session, const Node& node)
    : session_(session), node_(node), specs_(parametersOf(session.job(), node)->specs()) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(5);
    grid->setColumnStretch(0, 1);
    grid->setColumnMinimumWidth(1, kEditorWidth);

    std::vector<std::string> groups;
    for (const ParameterSpec& spec : specs_)
        if (isOnPageOf(node, spec) && std::ranges::find(groups, spec.group) == groups.end())
            groups.push_back(spec.group);
    // On a machine that can lean the tool, that is among the first things to choose.
    if (const auto axis = std::ranges::find(groups, "Tool axis");
        axis != groups.end() && axis != groups.begin() && machineOf(session.job()) != Machine::ThreeAxis)
        std::rotate(groups.begin() + 1, axis, axis + 1);
    for (const std::string& group : groups) {
        QLabel* groupHeading = nullptr;
        if (node.kind == Node::Load || (groups.size() > 1 && !group.empty())) {
            groupHeading = heading(node.kind == Node::Load ? nodeTitle(session.job(), node) : qText(group));
            groupHeading->setContentsMargins(0, rows_.empty() ? 0 : 10, 0, 1);
            grid->addWidget(groupHeading, grid->rowCount(), 0, 1, 2);
        }
        for (const ParameterSpec& spec : specs_)
            if (spec.group == group && isOnPageOf(node, spec)) addRow(spec, groupHeading, *grid);
    }
    follow(this, {&session.document.jobChanged, &session.unitChanged}, [this] { refresh(); });
    if (node.kind == Node::Part) session.document.partChanged.listen(this, [this] { refresh(); });
}

void ParameterForm::addRow(const ParameterSpec& spec, QLabel* groupHeading, QGridLayout& grid) {
    QLabel* error = paragraph("", "error");
    error->setObjectName(qText(spec.key) + "Error");
    const EditorLinks links{[this, &spec, error](const Value& value) { commit(spec, value, error); },
                            [error](const QString& why) { showError(error, why); }};
    const ParameterEditor editor = makeEditor(session_, spec, links);
    QLabel* name = paragraph(qText(spec.label), "");
    const int top = grid.rowCount();
    if (editor.wide) {
        grid.addWidget(name, top, 0, 1, 2);
        grid.addWidget(editor.widget, top + 1, 0, 1, 2);
    } else {
        editor.widget->setFixedWidth(kEditorWidth);
        grid.addWidget(name, top, 0);
        grid.addWidget(editor.widget, top, 1);
    }
    QWidget* const live = liveSlider(session_, node_, spec);
    if (live != nullptr) grid.addWidget(live, grid.rowCount(), 1);
    grid.addWidget(error, grid.rowCount(), 0, 1, 2);
    rows_.push_back({&spec, editor, groupHeading, name, error, live});
}

bool ParameterForm::fits() const {
    const Parameters* parameters = parametersOf(session_.job(), node_);
    return parameters && parameters->specs().data() == specs_.data();
}

void ParameterForm::commit(const ParameterSpec& spec, const Value& value, QLabel* error) {
    if (!fits()) return;
    try {
        Job changed = withValue(session_.job(), node_, spec.key, value);
        session_.document.edit(std::move(changed), "Change " + qText(spec.label).toLower());
        refresh();  // An equal value is no edit, but it does end an error.
    } catch (const InputError& refusal) {
        showError(error, qText(refusal.what()));
    }
}

void ParameterForm::refresh() {
    if (!fits()) return;
    const Parameters& parameters = *parametersOf(session_.job(), node_);
    const auto& file = session_.workpiece().file;
    const bool unitIsStated = node_.kind == Node::Part && file && file->statesUnit && parameters.text("units") == "mm";
    std::map<QLabel*, bool> headingNeeded;
    for (const Row& entry : rows_) {
        const bool applies = parameters.applies(*entry.spec) && !(unitIsStated && entry.spec->key == "units") &&
                             (entry.spec->key != "step_units" || isStepFile(textOf(parameters.get("file"))));
        entry.editor.display(parameters.get(entry.spec->key));
        entry.editor.widget->setVisible(applies);
        entry.name->setVisible(applies && !entry.editor.labelled);
        for (QWidget* each : std::initializer_list<QWidget*>{entry.editor.widget, entry.name})
            each->setToolTip(tipOf(*entry.spec, session_.unit()));
        if (entry.slider != nullptr) entry.slider->setVisible(applies);
        entry.error->hide();
        if (entry.heading) headingNeeded[entry.heading] |= applies;
    }
    for (const auto& [groupHeading, needed] : headingNeeded) groupHeading->setVisible(needed);
}

}  // namespace burin::ui
