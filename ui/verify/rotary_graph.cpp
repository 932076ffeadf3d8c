#include "ui/verify/rotary_graph.h"

#include <QMouseEvent>
#include <QPainter>

#include "core/document/setups.h"
#include "ui/view/machine_scene.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

Vec2 tiltAndTurn(const Vec3& angles) { return {angles.x() + angles.y(), angles.z()}; }

}  // namespace

RotaryGraph::RotaryGraph(Session& session) : session_(session) {
    setObjectName("rotaryGraph");
    setMinimumHeight(60);
    follow(this, {&session.document.resultChanged, &session.selectionChanged}, [this] { measure(); });
    follow(this, {&session.cursorChanged, &themeChanged()}, [this] { update(); });
}

QRect RotaryGraph::plot() const { return rect().adjusted(6, 0, -10, -4); }

void RotaryGraph::measure() {
    update();
    columns_.clear();
    whole_ = {};
    const render::PathFilter shown = session_.shownBlocks();
    if (shown.first == shown.end || plot().width() < 1) return;
    const auto computed = session_.document.computed();
    const std::vector<Vec3>& angles = computed->result.angles;
    from_ = computed->timeline.secondsAt({shown.first, 0});
    seconds_ = computed->timeline.secondsAt({shown.end - 1, 1}) - from_;
    if (angles.empty() || !(seconds_ > 0)) return;
    columns_.resize(plot().width());
    const auto columnAt = [&](const render::PathPlace& place) {
        return std::clamp(int((computed->timeline.secondsAt(place) - from_) / seconds_ * plot().width()), 0,
                          plot().width() - 1);
    };
    for (std::size_t i = shown.first; i < shown.end; ++i) {
        whole_.extend(tiltAndTurn(angles[i]));
        for (int x = columnAt({i, 0}), last = columnAt({i, 1}); x <= last; ++x)
            columns_[x].extend(tiltAndTurn(angles[i]));
    }
}

void RotaryGraph::paintCurve(QPainter& painter, int axis, const QRect& area) const {
    constexpr int kCaption = 15;
    const double least = whole_.min()[axis], span = std::max(1.0, whole_.sizes()[axis]);
    const auto heightOf = [&](double angle) {
        return area.bottom() - int(std::lround((angle - least) / span * (area.height() - kCaption - 1)));
    };
    painter.setPen(QColor(axis == 0 ? hue::kBlue : hue::kOrange));
    for (int x = area.left(); const Range& column : columns_) {
        if (!column.isEmpty()) painter.drawLine(x, heightOf(column.min()[axis]), x, heightOf(column.max()[axis]));
        ++x;
    }
    const QChar name = axis == 1 ? 'C' : machineOf(session_.job()) == Machine::Xyzbc ? 'B' : 'A';
    const std::optional<Vec3> now = anglesAtCursor(session_);
    painter.setPen(QColor(theme().text));
    painter.drawText(area, Qt::AlignTop,
                     now ? QString("%1 %2°").arg(name).arg(tiltAndTurn(*now)[axis], 0, 'f', 1) : name);
    painter.setPen(QColor(theme().muted));
    painter.drawText(area, Qt::AlignTop | Qt::AlignRight,
                     QString("%1° to %2°").arg(least, 0, 'f', 0).arg(whole_.max()[axis], 0, 'f', 0));
}

void RotaryGraph::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setFont(uiFont(11));
    const auto computed = session_.document.computed();
    if (columns_.empty() || !computed) {
        painter.setPen(QColor(theme().muted));
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         "The angles show once a job with rotary axes is computed.");
        return;
    }
    const QRect area = plot();
    paintCurve(painter, 0, area.adjusted(0, 0, 0, -area.height() / 2 - 1));
    paintCurve(painter, 1, area.adjusted(0, area.height() / 2 + 1, 0, 0));
    if (const std::optional<Cursor>& cursor = session_.cursor()) {
        const int x =
            area.left() + int((computed->timeline.secondsAt(cursor->place) - from_) / seconds_ * area.width());
        painter.setPen(QColor(theme().text));
        painter.drawLine(x, area.top(), x, area.bottom());
    }
}

void RotaryGraph::resizeEvent(QResizeEvent* /*event*/) { measure(); }

void RotaryGraph::mousePressEvent(QMouseEvent* event) { mouseMoveEvent(event); }

void RotaryGraph::mouseMoveEvent(QMouseEvent* event) {
    if (columns_.empty()) return;
    const double share = std::clamp((event->position().x() - plot().left()) / plot().width(), 0.0, 0.9999);
    session_.moveCursor(session_.document.computed()->timeline.placeAt(from_ + seconds_ * share));
}

}  // namespace burin::ui
