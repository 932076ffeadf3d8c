#include "ui/analyse/plane_slider.h"

#include <QMouseEvent>
#include <QPainter>
#include <set>

#include "core/base/number.h"

namespace burin::ui {
namespace {

constexpr double kScaleInset = 12;
constexpr double kTrackX = 62;
constexpr double kFirstLaneX = 96;
constexpr double kLaneWidth = 27;

/// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
double roundStep(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5})
        if (factor * power >= least) return factor * power;
    return 10 * power;
}

}  // namespace

PlaneSlider::PlaneSlider(Session& session, SurfaceAnalysis& analysis) : session_(session), analysis_(analysis) {
    setObjectName("planeSlider");
    setAccessibleName("Height of the plane");
    setMinimumHeight(110);
    setFocusPolicy(Qt::StrongFocus);
    setToolTip("Drag the plane, or click a mark to put it at that point's height");
    follow(this, {&analysis.pointsChanged, &analysis.planeChanged, &session.unitChanged}, [this] { update(); });
}

double PlaneSlider::yOf(double height) const {
    const Relief& relief = *analysis_.relief();
    const double share = relief.height() > 0 ? (relief.slicer.top() - height) / relief.height() : 0.5;
    return kScaleInset + share * (this->height() - 2 * kScaleInset);
}

double PlaneSlider::heightAt(double y) const {
    const Relief& relief = *analysis_.relief();
    return relief.slicer.top() - relief.height() * (y - kScaleInset) / (height() - 2 * kScaleInset);
}

QPointF PlaneSlider::markOf(const CharacteristicPoint& point) const {
    return {kFirstLaneX + kLaneWidth * int(point.kind), yOf(point.height)};
}

void PlaneSlider::paintScale(QPainter& painter) const {
    const Relief& relief = *analysis_.relief();
    if (!(relief.height() > 0)) return;
    const double unit = millimetresPer(session_.unit());
    const double step = roundStep(relief.height() / unit * 28 / height());
    painter.setFont(uiFont(11));
    for (double tick = std::ceil(relief.slicer.bottom() / unit / step); tick * step * unit <= relief.slicer.top();
         ++tick) {
        const double y = std::round(yOf(tick * step * unit)) + 0.5;
        painter.setPen(mix(theme().panel, theme().border, 0.5));
        painter.drawLine(QPointF(kTrackX - 8, y), QPointF(width(), y));
        painter.setPen(theme().muted);
        painter.drawText(QRectF(0, y - 8, kTrackX - 14, 16), Qt::AlignRight | Qt::AlignVCenter,
                         qText(formatNumber(tick * step)));
    }
}

void PlaneSlider::paintEvent(QPaintEvent* /*event*/) {
    const auto& relief = analysis_.relief();
    if (!relief) return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    paintScale(painter);
    const double y = yOf(analysis_.plane());
    painter.setPen(QPen(QColor(theme().border), 4, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(kTrackX, kScaleInset), QPointF(kTrackX, height() - kScaleInset));
    painter.setPen(QPen(QColor(theme().accent), 1.5));
    painter.drawLine(QPointF(kTrackX, y), QPointF(width(), y));
    painter.setBrush(QColor(theme().accent));
    painter.drawEllipse(QPointF(kTrackX, y), 7, 7);

    std::set<std::pair<PointKind, long>> taken;  // One mark a place is all that can be seen.
    for (const std::size_t i : analysis_.shownPoints()) {
        const CharacteristicPoint& point = relief->slicer.points()[i];
        const PointStyle& style = styleOf(point.kind);
        if (taken.emplace(point.kind, std::lround(markOf(point).y() / 2)).second)
            paintSymbol(painter, style.symbol, style.colour, markOf(point), 5.5);
    }
}

void PlaneSlider::mousePressEvent(QMouseEvent* event) {
    if (!analysis_.relief()) return;
    double height = heightAt(event->position().y()), nearest = 9;
    for (const std::size_t i : analysis_.shownPoints()) {
        const CharacteristicPoint& point = analysis_.relief()->slicer.points()[i];
        const double distance = QLineF(markOf(point), event->position()).length();
        if (distance >= nearest) continue;
        nearest = distance;
        height = point.height;
    }
    analysis_.setPlane(height);
}

void PlaneSlider::mouseMoveEvent(QMouseEvent* event) {
    if (analysis_.relief()) analysis_.setPlane(heightAt(event->position().y()));
}

void PlaneSlider::keyPressEvent(QKeyEvent* event) {
    const auto& relief = analysis_.relief();
    const int key = event->key();
    const double sense = key == Qt::Key_Up || key == Qt::Key_PageUp ? 1 : -1;
    if (relief && (key == Qt::Key_Up || key == Qt::Key_Down)) {
        analysis_.setPlane(analysis_.plane() + sense * relief->height() / 200);
    } else if (relief && (key == Qt::Key_PageUp || key == Qt::Key_PageDown)) {
        double next = sense * kInfinity;
        for (const std::size_t i : analysis_.shownPoints()) {
            const double height = relief->slicer.points()[i].height;
            if (sense * height > sense * analysis_.plane() && sense * height < sense * next) next = height;
        }
        analysis_.setPlane(next);
    } else {
        QWidget::keyPressEvent(event);
    }
}

}  // namespace burin::ui
