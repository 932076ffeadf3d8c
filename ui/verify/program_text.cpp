#include "ui/verify/program_text.h"

#include <QApplication>
#include <QClipboard>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>

#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kLineHeight = 17;
constexpr int kLongestLine = 100;  ///< In characters; the rest of a line cannot be scrolled to.

Rgb colourOfWord(QChar letter) {
    if (letter == 'G' || letter == 'M') return theme().accent;
    if (letter == 'F' || letter == 'S' || letter == 'T') return theme().warning;
    return letter == '(' || letter == ';' ? theme().muted : theme().text;
}

/// Paints `line` a word at a time; a comment is one word, to the line's end.
void paintCode(QPainter& painter, QPointF at, const QString& line) {
    const double advance = QFontMetricsF(painter.font()).horizontalAdvance('0');
    for (qsizetype start = 0, end = 0; start < line.size(); start = end) {
        const bool comment = line[start] == '(' || line[start] == ';';
        for (end = start + 1; end < line.size() && (comment || !(line[end].isLetter() || line[end] == '('));) ++end;
        painter.setPen(colourOfWord(line[start]));
        painter.drawText(at + QPointF(start * advance, 0), line.mid(start, end - start));
    }
}

}  // namespace

ProgramText::ProgramText(Session& session) : session_(session) {
    setObjectName("programText");
    setRole(this, "list");
    setFocusPolicy(Qt::StrongFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    follow(this, {&session.document.resultChanged, &session.document.jobChanged}, [this] { refresh(); });
    follow(this, {&session.cursorChanged, &session.selectionChanged, &session.document.resultChanged},
           [this] { followCursor(); });
}

int ProgramText::linesInSight() const { return std::max(1, viewport()->height() / kLineHeight); }

void ProgramText::refresh() {
    const auto computed = session_.document.computed();
    markedLines_.clear();
    if (computed)
        for (const auto& [finding, tone] : markedFindings(computed->result.proof))
            markedLines_.emplace(finding->line, tone);
    verticalScrollBar()->setRange(0, computed ? std::max(0, int(computed->lines()) - linesInSight()) : 0);
    verticalScrollBar()->setPageStep(linesInSight());
    horizontalScrollBar()->setRange(0, kLongestLine);
    viewport()->update();
}

void ProgramText::followCursor() {
    QScrollBar& bar = *verticalScrollBar();
    const render::PathFilter shown = session_.shownBlocks();
    if (const auto& cursor = session_.cursor()) {
        const int index = cursor->line - 1;
        if (index < bar.value() || index >= bar.value() + linesInSight()) bar.setValue(index - linesInSight() / 2);
        setAccessibleDescription(qText(session_.document.computed()->line(cursor->line)));
    } else if (session_.selection().kind == Node::Operation && shown.first < shown.end) {
        const std::vector<Block>& blocks = session_.document.computed()->result.program.blocks;
        bar.setValue(shown.first == 0 ? 0 : blocks[shown.first - 1].line);
    }
    viewport()->update();
}

void ProgramText::resizeEvent(QResizeEvent* /*event*/) { refresh(); }

void ProgramText::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    const auto computed = session_.document.computed();
    if (!computed) {
        painter.setPen(theme().muted);
        painter.drawText(viewport()->rect(), Qt::AlignCenter, "No program yet");
        return;
    }
    painter.setFont(codeFont());
    painter.setOpacity(session_.document.resultIsCurrent() ? 1 : 0.4);
    const int advance = painter.fontMetrics().horizontalAdvance('0');
    const int gutter = 10 + advance * int(QString::number(computed->lines()).size());
    const int first = verticalScrollBar()->value() + 1;
    for (int line = first; line <= std::min(first + linesInSight(), int(computed->lines())); ++line) {
        const QRect box(0, (line - first) * kLineHeight, viewport()->width(), kLineHeight);
        const bool marked = markedLines_.contains(line);
        const QColor ink = colourOf(marked ? markedLines_.at(line) : Tone::Note);
        const bool current = session_.cursor() && session_.cursor()->line == line;
        if (marked || current) painter.fillRect(box, mix(theme().panel, ink, current ? 0.22 : 0.1));
        painter.setClipping(false);
        painter.setPen(marked ? ink : mix(theme().panel, theme().muted, current ? 1 : 0.7));
        painter.drawText(QRect(0, box.top(), gutter, kLineHeight), Qt::AlignRight | Qt::AlignVCenter,
                         QString::number(line));
        painter.setClipRect(box.adjusted(gutter + 10, 0, 0, 0));
        paintCode(painter, QPointF(gutter + 12 - horizontalScrollBar()->value() * advance, box.top() + 13),
                  qText(computed->line(line)));
        painter.setClipping(false);
    }
}

void ProgramText::mousePressEvent(QMouseEvent* event) {
    session_.moveCursorToLine(verticalScrollBar()->value() + event->pos().y() / kLineHeight + 1);
}

void ProgramText::keyPressEvent(QKeyEvent* event) {
    const int line = session_.cursor() ? session_.cursor()->line : verticalScrollBar()->value();
    const std::map<int, int> targets{{Qt::Key_Up, line - 1},
                                     {Qt::Key_Down, line + 1},
                                     {Qt::Key_PageUp, line - linesInSight()},
                                     {Qt::Key_PageDown, line + linesInSight()},
                                     {Qt::Key_Home, 1},
                                     {Qt::Key_End, std::numeric_limits<int>::max()}};
    if (const auto target = targets.find(event->key()); target != targets.end())
        session_.moveCursorToLine(target->second);
    else if (event->matches(QKeySequence::Copy) && session_.cursor())
        QApplication::clipboard()->setText(qText(session_.document.computed()->line(line)));
    else
        QAbstractScrollArea::keyPressEvent(event);
}

}  // namespace burin::ui
