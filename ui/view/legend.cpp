#include "ui/view/legend.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kLegendRow = 18;
constexpr int kLegendMargin = 6;
constexpr int kLegendTextLeft = 32;

}  // namespace

Legend::Legend() {
    setObjectName("legend");
    setRole(this, "floating");
    hide();
}

void Legend::display(std::vector<LegendEntry> entries) {
    entries_ = std::move(entries);
    int widest = 0;
    QStringList texts;
    for (const LegendEntry& entry : entries_) {
        widest = std::max(widest, QFontMetrics(uiFont(11)).horizontalAdvance(entry.text));
        texts << entry.text;
    }
    setAccessibleDescription(texts.join(", "));
    setToolTip(!entries_.empty() && entries_.front().toggle ? "Click an entry to hide or show it" : "");
    setFixedSize(kLegendTextLeft + widest + 12, int(entries_.size()) * kLegendRow + 2 * kLegendMargin);
    setHidden(entries_.empty());
    update();
}

void Legend::paintEvent(QPaintEvent* event) {
    QFrame::paintEvent(event);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(uiFont(11));
    QRectF line(kLegendTextLeft, kLegendMargin, width(), kLegendRow);
    for (const LegendEntry& entry : entries_) {
        const double y = line.center().y();
        painter.setOpacity(entry.hidden ? 0.3 : 1);
        painter.setPen(QPen(QColor(entry.colour), 3, Qt::SolidLine, Qt::RoundCap));
        if (entry.symbol)
            paintSymbol(painter, *entry.symbol, entry.colour, {18, y}, 6);
        else
            painter.drawLine(QPointF(11, y), QPointF(24, y));
        painter.setPen(theme().text);
        painter.drawText(line, Qt::AlignVCenter, entry.text);
        line.translate(0, kLegendRow);
    }
}

void Legend::mousePressEvent(QMouseEvent* event) {
    const auto index = std::size_t(std::max(0, event->pos().y() - kLegendMargin) / kLegendRow);
    if (index >= entries_.size()) return;
    if (const auto toggle = entries_[index].toggle) toggle();
}

void Legend::mouseReleaseEvent(QMouseEvent* event) { event->accept(); }

void paintSymbol(QPainter& painter, render::Symbol symbol, Rgb colour, const QPointF& centre, double radius) {
    QPolygonF polygon;
    for (const Vec2& p : render::outlineOf(symbol)) polygon << centre + QPointF(p.x(), -p.y()) * radius;
    painter.setPen(QPen(QColor(theme().edge), 0.8));
    painter.setBrush(QColor(colour));
    painter.drawPolygon(polygon);
}

QIcon symbolIcon(render::Symbol symbol, Rgb colour) {
    QPixmap image(32, 32);
    image.setDevicePixelRatio(2);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    paintSymbol(painter, symbol, colour, {8, 8}, 6);
    painter.end();
    return image;
}

}  // namespace burin::ui
