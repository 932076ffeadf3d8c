#include "ui/view/part_brush.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kLeastBrushPixels = 6, kMostBrushPixels = 60;

}  // namespace

PartBrush::PartBrush(Session& session, Viewport& view, std::function<void(const PaintStroke&)> stroked,
                     std::function<void()> lifted)
    : QObject(&view), session_(session), view_(view), stroked_(std::move(stroked)), lifted_(std::move(lifted)) {
    view.installEventFilter(this);
    view.onClick([this](const render::Aim& aim) {
        if (mode_ != Mode::Faces || session_.picking()) return false;
        if (aim.face) stroked_({aim.face->point, kInfinity, controlHeld_});
        if (aim.face && lifted_) lifted_();
        return true;
    });
    session.notices.changed.listen(this, [this] {
        if (mode_ != Mode::Off) showCursor();
    });
}

void PartBrush::setMode(Mode mode) {
    if (std::exchange(mode_, mode) != mode) showCursor();
}

QWidget* PartBrush::sizeControl() {
    QSlider* size = slider(kMostBrushPixels, [this](int pixels) {
        pixels_ = pixels;
        showCursor();
    });
    size->setMinimum(kLeastBrushPixels);
    size->setValue(pixels_);
    size->setToolTip("The brush keeps its size on the screen: zoom in for fine work");
    auto* control = new QWidget;
    control->setLayout(row({label("Brush size"), size}, 10));
    return control;
}

void PartBrush::showCursor() {
    if (mode_ != Mode::Brush) return view_.setCursor(mode_ == Mode::Faces ? Qt::PointingHandCursor : Qt::ArrowCursor);
    const double ratio = view_.devicePixelRatioF(), middle = pixels_ + 2;
    QPixmap ring(QSize(2, 2) * middle * ratio);
    ring.setDevicePixelRatio(ratio);
    ring.fill(Qt::transparent);
    QPainter painter(&ring);
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPen& pen : {QPen(Qt::white, 3), QPen(Qt::black, 1)}) {
        painter.setPen(pen);
        for (const int radius : {pixels_, 1}) painter.drawEllipse(QPointF(middle, middle), radius, radius);
    }
    painter.end();
    view_.setCursor(QCursor(ring));
}

bool PartBrush::dab(const Vec2& pixel, bool erases) {
    const auto hit = view_.faceAt(pixel);
    if (hit) stroked_({hit->point, pixels_ * view_.camera().scale, erases});
    return hit.has_value();
}

bool PartBrush::eventFilter(QObject* /*watched*/, QEvent* event) {
    const QEvent::Type type = event->type();
    const bool pressed = type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick;
    if (!pressed && type != QEvent::MouseMove && type != QEvent::MouseButtonRelease) return false;
    const auto& mouse = static_cast<QMouseEvent&>(*event);
    const Vec2 pixel(mouse.position().x(), mouse.position().y());
    controlHeld_ = mouse.modifiers().testFlag(Qt::ControlModifier);
    if (pressed && mode_ == Mode::Brush && mouse.button() == Qt::LeftButton && !session_.picking() &&
        !mouse.modifiers().testFlag(Qt::ShiftModifier) && dab(pixel, controlHeld_))
        last_ = pixel;
    if (!last_) return false;
    for (const double stride = pixels_ / 2.0; (pixel - *last_).norm() >= stride;) {
        *last_ += (pixel - *last_).normalized() * stride;
        dab(*last_, controlHeld_);
    }
    if (type == QEvent::MouseButtonRelease) {
        last_.reset();
        if (lifted_) lifted_();
    }
    return true;
}

}  // namespace burin::ui
