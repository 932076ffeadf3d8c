#include "ui/job/machine_page.h"

#include <QMessageBox>

#include "core/base/error.h"
#include "core/document/job_machine.h"
#include "core/document/job_settings.h"
#include "core/document/machine_file.h"
#include "ui/widgets/widgets.h"
#include "ui/window/file_kinds.h"

namespace burin::ui {
namespace {

/// What is saved under the job's machine's name, in the job's place. Nothing when there is none that can be read.
std::optional<Parameters> savedTwinOf(const Job& job) {
    try {
        Parameters saved = job.output;
        loadMachine(machineFileNamed(job.output.text("machine_name")), saved);
        return saved;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

bool isKept(const Job& job) {
    const std::optional<Parameters> saved = savedTwinOf(job);
    return saved && machineText(*saved, machinesFolder()) == machineText(job.output, machinesFolder());
}

/// `choice` is the key of a built-in machine, or a file.
void useMachine(Session& session, const std::string& choice) {
    session.attempt("Change machine", [&] {
        Job job = session.job();
        for (const ParameterSpec& spec : job.output.specs())
            if (describesMachine(spec)) job.output.set(spec.key, spec.initial);
        chooseMachine(job.output, choice);
        return withPostDefaults(std::move(job), session.job().output);
    });
}

bool mayReplaceMachine(QWidget* parent, const QString& name) {
    QMessageBox question(QMessageBox::NoIcon, "Replace machine", "", QMessageBox::Save | QMessageBox::Cancel,
                         parent->window());
    question.setTextFormat(Qt::PlainText);
    question.setText("Replace your machine “" + name + "” with this job's values?");
    setRole(question.button(QMessageBox::Save), "primary");
    return question.exec() == QMessageBox::Save;
}

void keepMachine(Session& session, QWidget* parent) {
    if (!finishTyping()) return;
    const Parameters output = session.job().output;
    const QString name = qText(output.text("machine_name")).trimmed();
    if (name.isEmpty())
        return session.notices.post(Notices::Outcome, {Tone::Warning, "Give the machine a name first."});
    try {
        const std::filesystem::path file = machineFileNamed(output.text("machine_name"));
        if (std::error_code absent; std::filesystem::exists(file, absent) && !mayReplaceMachine(parent, name)) return;
        saveMachine(output, file);
        session.notices.post(Notices::Outcome,
                             {Tone::Good, "“" + name + "” is kept for other jobs, as " + qPath(file) + "."});
    } catch (const InputError& error) {
        session.notices.problem(qText(error.what()));
    }
}

void listMachines(QComboBox* list, const Job& job) {
    list->clear();
    for (const std::filesystem::path& file : savedMachines()) list->addItem(qPath(file.stem()), qPath(file));
    if (list->count() > 0) list->insertSeparator(list->count());
    for (const Choice& choice : job.output.spec("machine").choices)
        list->addItem(qText(choice.label) + ", no limits", qText(choice.key));
    list->insertSeparator(list->count());
    list->addItem("From a file…");
    list->setCurrentIndex(-1);
}

}  // namespace

QWidget* machineChooser(Session& session) {
    QFrame* card = frame("plain");
    QComboBox* list = comboBox();
    list->setObjectName("machines");
    list->setPlaceholderText("Choose a machine");
    list->setToolTip("Copies a machine's values, and its post, into this job");
    QLabel* state = paragraph("");
    state->setObjectName("machineState");
    QPushButton* keep = button("Keep", [] {});
    keep->setObjectName("keepMachine");
    keep->setToolTip("Saves these values and the post under the machine's name, for other jobs");
    QVBoxLayout* layout = column(card, 10, 6);
    QHBoxLayout* controls = row({list, keep});
    controls->setStretch(0, 1);
    layout->addLayout(controls);
    layout->addWidget(state);

    const auto refresh = [=, &session] {
        const Job& job = session.job();
        const bool kept = isKept(job);
        listMachines(list, job);
        keep->setEnabled(!kept);
        state->setText(kept               ? "This is one of your machines. The job holds its own copy of the values."
                       : savedTwinOf(job) ? "This job's values differ from your machine of the same name."
                                          : "The values below are this job's. Keep them under a name, for other jobs.");
    };
    QObject::connect(list, &QComboBox::activated, card, [=, &session] {
        const QString chosen = list->currentData().toString();
        if (!chosen.isEmpty())
            useMachine(session, pathOf(chosen).string());
        else if (const auto path = askFileToOpen(card, {FileKind::Machine}))
            useMachine(session, path->string());
        refresh();
    });
    QObject::connect(keep, &QPushButton::clicked, card, [=, &session] {
        keepMachine(session, card);
        refresh();
    });
    follow(card, {&session.document.jobChanged}, refresh);
    return card;
}

QString machineDetail(const Job& job) {
    const QString name = qText(job.output.text("machine_name"));
    return (name.isEmpty() ? "" : name + " · ") + chosenLabel(job.output, "machine");
}

bool isOnPageOf(const Node& node, const ParameterSpec& spec) {
    if (spec.key == "assumed_tool") return false;  // The question on the page stands for it.
    for (const char* const drawn : {"area_paint", "avoid_paint", "sketch", "first_curve", "second_curve", "forbidden"})
        if (spec.key == drawn) return false;  // It is chosen in the view.
    if (node.kind != Node::Output && node.kind != Node::Machine && node.kind != Node::Load) return true;
    const schema::Specs& load = specsOf<LoadSettings>();
    const bool ofLoad = spec.key != "accept" && std::ranges::count(load, spec.key, &ParameterSpec::key) > 0;
    return node.kind == (describesMachine(spec) ? Node::Machine : ofLoad ? Node::Load : Node::Output);
}

}  // namespace burin::ui
