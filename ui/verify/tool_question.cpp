#include "ui/verify/tool_question.h"

#include "core/document/job_settings.h"
#include "core/pipeline/imported_program.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr std::size_t kMostDoubtsShown = 3;

/// Those of the last check of the imported program, unless the user has since confirmed them or changed a tool.
std::vector<Omission> doubtsAboutTools(const Session& session, std::size_t operation) {
    const auto computed = session.document.computed();
    const Job& job = session.job();
    if (!computed || importedOperation(job) != operation || importedOperation(computed->job) != operation ||
        computed->job.tools != job.tools || computed->job.operations[operation] != job.operations[operation])
        return {};
    std::vector<Omission> doubts = computed->result.proof.unchecked;
    std::erase_if(doubts, [](const Omission& omission) { return omission.kind != Omission::Kind::Tool; });
    return doubts;
}

QString questionFor(const Session& session, const Node& node) {
    const Job& job = session.job();
    if (!parametersOf(job, node) || !importedOperation(job)) return {};
    if (node.kind == Node::Tool)
        return isAssumed(job, job.tools[node.index])
                   ? "Burin made this tool up. Give its real shape and sizes below, and verify again."
                   : "";
    const std::vector<Omission> doubts = doubtsAboutTools(session, node.index);
    QStringList lines;
    for (std::size_t i = 0; i < std::min(doubts.size(), kMostDoubtsShown); ++i) lines << qText(doubts[i].text);
    if (doubts.size() > kMostDoubtsShown) lines << "The findings list the rest.";
    if (!doubts.empty()) lines << "The verdict means nothing for any other tool.";
    return lines.join(' ');
}

void confirmTools(Session& session) {
    const Node program{Node::Operation, importedOperation(session.job()).value()};
    session.document.edit(withValue(session.job(), program, "tools_confirmed", true), "Confirm tools");
    session.document.compute();
}

}  // namespace

QWidget* toolQuestion(Session& session, const Node& node) {
    QFrame* card = frame("caution");
    card->setObjectName("toolQuestion");
    QLabel* question = paragraph("", "figure");
    QVBoxLayout* layout = column(card, 10, 6);
    layout->addWidget(paragraph("Which tool does this program use?", "strong"));
    layout->addWidget(question);
    if (node.kind == Node::Operation) {
        QPushButton* describe = button(
            "Describe the tool",
            [&session, node] {
                const std::vector<Omission> doubts = doubtsAboutTools(session, node.index);
                if (!doubts.empty()) describeTool(session, doubts.front());
            },
            "primary");
        describe->setObjectName("describeTool");
        QPushButton* confirm = button("Confirm", [&session] { confirmTools(session); });
        confirm->setObjectName("confirmTools");
        confirm->setToolTip("The program runs with the tools that it is checked with");
        layout->addLayout(row({describe, confirm, nullptr}));
    }
    follow(card, {&session.document.jobChanged, &session.document.resultChanged}, [=, &session] {
        question->setText(questionFor(session, node));
        if (question->text().isEmpty() || card->parent()) card->setHidden(question->text().isEmpty());
    });
    return card;
}

void describeTool(Session& session, const Omission& omission) {
    const std::optional<std::size_t> program = importedOperation(session.job());
    std::optional<int> number = toolNamedIn(omission);
    if (program && number && !toolNode(session.job(), *number)) {
        session.attempt("Add tool", [&] {
            Job job = session.job();
            addAssumedTool(job, *number);
            return job;
        });
    }
    if (program && !number) number = toolNumberOf(session.job().operations[*program]);
    if (const std::optional<Node> page = toolNode(session.job(), number.value_or(0))) session.select(*page);
}

}  // namespace burin::ui
