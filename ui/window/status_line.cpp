#include "ui/window/status_line.h"

#include <QProgressBar>
#include <QTimer>

#include "ui/verify/load_figures.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kProgressMilliseconds = 100;

QString cursorText(const Session& session) {
    if (!session.cursor()) return {};
    const auto computed = session.document.computed();
    const std::vector<Block>& blocks = computed->result.program.blocks;
    const Block& block = blocks[session.cursor()->place.block];
    QString text =
        QString("Line %1     T%2     ").arg(session.cursor()->line).arg(block.tool) + labelOf(block.move.kind);
    if (block.move.kind != MoveKind::Rapid) {
        text += " at " + numberText(block.move.feed, ParameterType::Feed, session.unit()) + " " +
                unitText(ParameterType::Feed, session.unit());
    }
    if (!block.located) return text + " from wherever the machine stands";
    text += "     " + pointText(render::positionAt(blocks, session.cursor()->place), session.unit());
    const std::vector<Load>& loads = computed->result.proof.loads;
    if (loads.size() == blocks.size()) text += "     " + loadText(loads[session.cursor()->place.block], session.unit());
    return text.trimmed();
}

/// Says what a proven program's verdict leaves open.
QLabel* reservationsLabel(Session& session) {
    QLabel* text = label("");
    text->setObjectName("footVerdict");
    Document& document = session.document;
    follow(text, {&document.jobChanged, &document.resultChanged}, [text, &document] {
        const QString reservations = reservationsText(document);
        setRole(text, verdictTone(document, document.state()) == Tone::Warning ? "warning" : "muted");
        text->setText(reservations.isEmpty() ? "" : "Proven · " + reservations);
    });
    return text;
}

/// Appears only when work has lasted a moment, so that quick work does not make the foot flicker.
QWidget* progressPanel(Session& session) {
    QLabel* stage = label("", "muted");
    auto* bar = new QProgressBar;
    bar->setTextVisible(false);
    bar->setFixedWidth(160);
    QPushButton* cancel = button("Cancel", [&session] { session.document.cancel(); }, "small");
    cancel->setObjectName("cancel");
    auto* panel = new QWidget;
    panel->setLayout(row({stage, bar, cancel}, 10));
    panel->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Preferred);
    auto* timer = new QTimer(panel);
    QObject::connect(timer, &QTimer::timeout, panel, [=, &session] {
        const auto progress = session.background.progress();
        if (!progress) return;
        stage->setText(sentence(progress->stage));
        bar->setValue(int(100 * progress->done));
        panel->show();
    });
    session.background.changed.listen(panel, [=, &session] {
        if (!session.background.progress()) {
            timer->stop();
            panel->hide();
        } else if (!timer->isActive()) {
            timer->start(kProgressMilliseconds);
        }
    });
    return panel;
}

}  // namespace

QStatusBar* statusLine(Session& session) {
    auto* line = new QStatusBar;
    line->setSizeGripEnabled(false);
    line->setFixedHeight(26);
    line->setContentsMargins(6, 0, 6, 0);
    QWidget* progress = progressPanel(session);
    line->addPermanentWidget(progress);
    progress->hide();
    line->addPermanentWidget(reservationsLabel(session));
    follow(line, {&session.cursorChanged, &session.unitChanged, &session.document.resultChanged},
           [line, &session] { line->showMessage(cursorText(session)); });
    return line;
}

}  // namespace burin::ui
