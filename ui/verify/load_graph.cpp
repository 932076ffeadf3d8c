#include "ui/verify/load_graph.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/verify/load_figures.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {

LoadGraph::LoadGraph(Session& session) : session_(session) {
    setObjectName("loadGraph");
    setMinimumHeight(60);
    setToolTip("Click to go to the heaviest move there");
    follow(this, {&session.document.resultChanged, &session.selectionChanged, &session.unitChanged},
           [this] { measure(); });
    follow(this, {&session.cursorChanged, &themeChanged()}, [this] { update(); });
}

QRect LoadGraph::plot() const { return rect().adjusted(6, 20, -10, -6); }

void LoadGraph::measure() {
    update();
    columns_.clear();
    operationStarts_.clear();
    peak_ = {};
    const render::PathFilter shown = session_.shownBlocks();
    if (shown.first == shown.end || plot().width() < 1) return;
    const auto computed = session_.document.computed();
    const std::vector<Block>& blocks = computed->result.program.blocks;
    const std::vector<Load>& loads = computed->result.proof.loads;
    const render::Timeline& timeline = computed->timeline;
    from_ = timeline.secondsAt({shown.first, 0});
    seconds_ = timeline.secondsAt({shown.end - 1, 1}) - from_;
    if (loads.size() != blocks.size() || !(seconds_ > 0)) return;

    const int width = plot().width();
    const auto columnAt = [&](const render::PathPlace& place) {
        return std::clamp(int((timeline.secondsAt(place) - from_) / seconds_ * width), 0, width - 1);
    };
    columns_.assign(width, {.force = -1, .block = shown.first});
    for (std::size_t i = shown.first; i < shown.end; ++i) {
        if (i > shown.first && blocks[i].operation != blocks[i - 1].operation)
            operationStarts_.push_back(columnAt({i, 0}));
        const double force = loads[i].force, feed = force > 0 ? blocks[i].move.feed : 0;
        peak_ = {std::max(peak_.force, force), std::max(peak_.feed, feed)};
        for (int x = columnAt({i, 0}), last = columnAt({i, 1}); x <= last; ++x)
            if (force > columns_[x].force) columns_[x] = {force, feed, i};
    }
}

void LoadGraph::paintCurves(QPainter& painter) const {
    const QRect area = plot();
    const auto heightOf = [&](double figure, double most) {
        return area.bottom() - (most > 0 ? int(std::lround(figure / most * (area.height() - 1))) : 0);
    };
    for (int x = area.left(); const Column& column : columns_) {
        painter.setPen(QColor(hue::kBlue));
        painter.drawLine(x, area.bottom(), x, heightOf(column.force, peak_.force));
        if (column.feed > 0) painter.fillRect(x, heightOf(column.feed, peak_.feed) - 1, 1, 2, QColor(hue::kOrange));
        ++x;
    }
    painter.setPen(QPen(QColor(theme().muted), 1, Qt::DotLine));
    for (const int x : operationStarts_) painter.drawLine(area.left() + x, area.top(), area.left() + x, area.bottom());

    int left = area.left();
    for (const auto& [colour, text] : {std::pair(hue::kBlue, "Force, to " + forceText(peak_.force, session_.unit())),
                                       {hue::kOrange, "Feed, to " + feedText(peak_.feed, session_.unit())}}) {
        painter.fillRect(left, 5, 8, 8, QColor(colour));
        painter.setPen(QColor(theme().text));
        painter.drawText(left + 12, 13, text);
        left += 26 + painter.fontMetrics().horizontalAdvance(text);
    }
}

void LoadGraph::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setFont(uiFont(11));
    const auto computed = session_.document.computed();
    if (columns_.empty() || !computed) {
        painter.setPen(QColor(theme().muted));
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         "The load shows once a job with stock is computed.");
        return;
    }
    paintCurves(painter);
    if (const std::optional<Cursor>& cursor = session_.cursor()) {
        const QRect area = plot();
        const int x =
            area.left() + int((computed->timeline.secondsAt(cursor->place) - from_) / seconds_ * area.width());
        painter.setPen(QPen(QColor(theme().text), 1));
        painter.drawLine(x, area.top() - 3, x, area.bottom() + 3);
    }
}

void LoadGraph::resizeEvent(QResizeEvent* /*event*/) { measure(); }

void LoadGraph::mousePressEvent(QMouseEvent* event) { mouseMoveEvent(event); }

void LoadGraph::mouseMoveEvent(QMouseEvent* event) {
    if (columns_.empty()) return;
    const int x = std::clamp(event->pos().x() - plot().left(), 0, int(columns_.size()) - 1);
    const render::Timeline& timeline = session_.document.computed()->timeline;
    const render::PathPlace place = timeline.placeAt(from_ + seconds_ * (x + 0.5) / double(columns_.size()));
    session_.moveCursor(place.block == columns_[x].block ? place : render::PathPlace{columns_[x].block, 0.5});
}

}  // namespace burin::ui
