#include "ui/widgets/tool_drawing.h"

#include <QPainter>
#include <QPainterPath>

#include "core/base/error.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

/// From the tool's (radius, height) to the widget.
struct ToolSheet {
    QPointF tip;
    double scale;

    QPointF at(double radius, double height) const { return tip + QPointF(height, -radius) * scale; }
};

double widestOf(const std::vector<Vec2>& profile) {
    double widest = 0;
    for (const Vec2& p : profile) widest = std::max(widest, p.x());
    return widest;
}

QPainterPath paintPiece(QPainter& painter, const ToolSheet& sheet, const std::vector<Vec2>& profile,
                        const QColor& metal) {
    if (profile.empty()) return {};
    QPolygonF polygon;
    for (const Vec2& p : profile) {
        polygon.append(sheet.at(p.x(), p.y()));
        polygon.prepend(sheet.at(-p.x(), p.y()));
    }
    QLinearGradient shine(sheet.at(widestOf(profile), 0), sheet.at(-widestOf(profile), 0));
    shine.setStops({{0, metal.darker(108)}, {0.3, metal.lighter(128)}, {1, metal.darker(135)}});
    painter.setPen(QPen(metal.darker(190), 1));
    painter.setBrush(shine);
    painter.drawPolygon(polygon);
    QPainterPath path;
    path.addPolygon(polygon);
    return path;
}

void paintFlutes(QPainter& painter, const ToolSheet& sheet, const QPainterPath& cutter, double radius, double length) {
    painter.save();
    painter.setClipPath(cutter, Qt::IntersectClip);
    painter.setPen(QPen(QColor(90, 60, 0, 120), 1.2));
    painter.setBrush(Qt::NoBrush);
    const double pitch = std::max(2 * radius, 8 / sheet.scale);
    for (int turn = 0; turn * pitch < length; ++turn) {
        const double from = turn * pitch;
        QPainterPath helix(sheet.at(-radius, from));
        helix.cubicTo(sheet.at(-radius, from + pitch * 0.6), sheet.at(radius, from + pitch * 0.8),
                      sheet.at(radius, from + pitch * 1.4));
        painter.drawPath(helix);
    }
    painter.restore();
}

void paintCaption(QPainter& painter, const QPointF& centre, const QString& text) {
    QRectF box(0, 0, painter.fontMetrics().horizontalAdvance(text) + 8, 14);
    box.moveCenter(centre);
    box.moveLeft(std::clamp(box.left(), 2.0, std::max(2.0, painter.window().width() - box.width() - 2)));
    painter.fillRect(box, theme().window);
    painter.setPen(theme().text);
    painter.drawText(box, Qt::AlignCenter, text);
}

/// A length from the tip, dimensioned at the widget's height `y`.
void paintLength(QPainter& painter, const ToolSheet& sheet, double length, double y, const QString& text) {
    const double left = sheet.tip.x(), right = sheet.at(0, length).x();
    painter.setPen(QPen(mix(theme().window, theme().muted, 0.45), 1));
    for (const double x : {left, right}) painter.drawLine(QPointF(x, sheet.tip.y()), QPointF(x, y + 4));
    painter.setPen(QPen(QColor(theme().muted), 1));
    painter.drawLine(QPointF(left, y), QPointF(right, y));
    const double half = painter.fontMetrics().horizontalAdvance(text) / 2.0 + 6;
    paintCaption(painter, {right - left > 2 * half + 8 ? (left + right) / 2 : right + half, y}, text);
}

}  // namespace

void paintTool(QPainter& painter, const QRectF& area, const Tool& tool, LengthUnit unit) {
    const ToolOutline outline = outlineOf(tool);
    const double cutterEnd = outline.cutter.back().y();
    const double free = outline.freeLength();
    // Of a holder, all of its outline and a little of what goes on from there.
    const double outlined = tool.holderOutline.empty() ? 0 : tool.holderOutline.back().height;
    const double shown = outline.holder.empty() ? free : std::min(free * 1.4 + outlined, outline.holder.back().y());
    const double widest = std::max(
        {widestOf(outline.cutter), widestOf(outline.shoulder), widestOf(outline.shank), widestOf(outline.holder)});
    const QRectF room = area.adjusted(16, 22, -14, -42);
    const double scale = std::min(room.width() / shown, room.height() / 2 / widest);
    const ToolSheet sheet{{room.center().x() - scale * shown / 2, room.center().y()}, scale};
    const auto figure = [unit](double length) { return numberText(length, ParameterType::Length, unit); };

    painter.setFont(uiFont(11));
    if (tool.stickout > 0)
        paintLength(painter, sheet, tool.stickout, area.bottom() - 13, "Stick-out " + figure(tool.stickout));
    if (tool.fluteLength > 0)
        paintLength(painter, sheet, tool.fluteLength, area.bottom() - 29, "Flutes " + figure(tool.fluteLength));
    painter.setClipRect(QRectF(area.topLeft(), QPointF(sheet.at(0, shown).x() + 1, area.bottom())));
    paintPiece(painter, sheet, outline.holder, 0x737e8c);
    paintPiece(painter, sheet, outline.shank, 0xb4bcc7);
    paintPiece(painter, sheet, outline.shoulder, 0x9ca6b4);
    paintFlutes(painter, sheet, paintPiece(painter, sheet, outline.cutter, 0xe3a72c), tool.diameter / 2, cutterEnd);
    painter.setClipping(false);

    const auto diameter = [&](double size, double height) {
        paintCaption(painter, sheet.at(size / 2, height) - QPointF(0, 11), "Ø" + figure(size));
    };
    diameter(tool.diameter, cutterEnd / 2);
    if (tool.shankDiameter > 0 && !outline.shank.empty())
        diameter(tool.shankDiameter, (outline.shank.front().y() + free) / 2);
    if (!outline.holder.empty()) {
        const auto firstWidest = std::ranges::max_element(outline.holder, {}, [](const Vec2& p) { return p.x(); });
        diameter(tool.holderDiameter, (firstWidest->y() + shown) / 2);
    }
    if (!outline.holder.empty()) return;
    painter.setPen(theme().muted);
    painter.drawText(area.adjusted(0, 5, -10, 0), Qt::AlignRight, "No holder is given, so none is checked");
}

ToolDrawing::ToolDrawing(Session& session, const Node& node) : session_(session), node_(node) {
    setObjectName("toolDrawing");
    setFixedHeight(150);
    follow(this, {&session.document.jobChanged, &session.unitChanged}, [this] { update(); });
}

void ToolDrawing::paintEvent(QPaintEvent* /*event*/) {
    const Parameters* entry = parametersOf(session_.job(), node_);
    if (!entry) return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(theme().window));
    painter.drawRoundedRect(rect(), 8, 8);
    try {
        paintTool(painter, rect(), toolOf(*entry), session_.unit());
    } catch (const InputError& error) {
        painter.setPen(theme().bad);
        painter.drawText(rect().adjusted(14, 8, -14, -8), Qt::AlignCenter | Qt::TextWordWrap, sentence(error.what()));
    }
}

}  // namespace burin::ui
