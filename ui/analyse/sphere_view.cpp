#include "ui/analyse/sphere_view.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/widgets/theme.h"

namespace burin::ui {
namespace {

constexpr double kFarSideShare = 0.42;
constexpr double kSphereMargin = 11;  // Room for a tag on the outline.
constexpr double kTurnPixels = 4;

void paintTag(QPainter& painter, const QPointF& centre, double radius, const QString& text, const QColor& fill,
              const QColor& ink) {
    painter.setPen(QPen(Qt::white, 1.3));
    painter.setBrush(fill);
    painter.drawEllipse(centre, radius, radius);
    painter.setPen(ink);
    painter.drawText(QRectF(centre - QPointF(12, 12), QSizeF(24, 24)), Qt::AlignCenter, text);
}

}  // namespace

QPointF SphereView::Ball::placeOf(const Vec3& direction) const {
    return centre + radius * QPointF(direction.dot(camera.right()), -direction.dot(camera.up()));
}

std::optional<Vec3> SphereView::Ball::directionAt(const QPointF& place) const {
    const QPointF at = (place - centre) / radius;
    const double depth2 = 1 - QPointF::dotProduct(at, at);
    if (depth2 < -0.1) return std::nullopt;  // Just outside is the outline, where the axes of a square view lie.
    return (at.x() * camera.right() - at.y() * camera.up() + std::sqrt(std::max(0.0, depth2)) * camera.towardEye())
        .normalized();
}

void SphereView::Ball::paintCircle(QPainter& painter, const Vec3& axis, double angle) const {
    constexpr int kSteps = 72;
    const auto seen = [this](const Vec3& v) {
        return std::array{v.dot(camera.right()), -v.dot(camera.up()), v.dot(camera.towardEye())};
    };
    const Vec3 side = axis.unitOrthogonal() * std::sin(radians(angle));
    const auto middle = seen(axis * std::cos(radians(angle))), u = seen(side), v = seen(axis.cross(side));
    QPolygonF run;
    for (int i = 0; i <= kSteps; ++i) {
        const auto at = [&, turn = 2 * kPi * i / kSteps](int k) {
            return middle[k] + u[k] * std::cos(turn) + v[k] * std::sin(turn);
        };
        if (at(2) > -0.02) run << centre + (radius - 0.5) * QPointF(at(0), at(1));
        if (at(2) <= -0.02 || i == kSteps) painter.drawPolyline(std::exchange(run, {}));
    }
}

SphereView::SphereView(Session& session, Viewport& view, Reach& reach, Approaches& approaches)
    : session_(session), view_(view), reach_(reach), approaches_(approaches) {
    setObjectName("sphere");
    setAccessibleName("Sphere of directions");
    setMinimumSize(200, 240);
    setMouseTracking(true);
    setCursor(Qt::CrossCursor);
    view.cameraChanged.listen(this, [this] {
        images_ = {};
        update();
    });
    approaches.changed.listen(this, [this] { update(); });
}

void SphereView::setPointer(Pointer pointer) {
    pointer_ = pointer;
    update();
}

void SphereView::display(std::vector<Rgb> colours) {
    colours_ = std::move(colours);
    images_ = {};
    update();
}

SphereView::Ball SphereView::ball(bool farSide) const {
    // The small ball sits at the lower right, as near as it can without touching.
    const double drop = std::sqrt(square(1.12 + kFarSideShare) - square(1 - kFarSideShare));
    const double tall = 1 + drop + kFarSideShare;
    const double radius = std::floor(std::min(width() / 2.0 - kSphereMargin, (height() - 2 * kSphereMargin) / tall));
    Ball made{view_.camera(), {std::floor(width() / 2.0), std::floor((height() - tall * radius) / 2) + radius}, radius};
    if (!farSide) return made;
    made.camera.azimuth += 180;
    made.camera.elevation *= -1;
    made.radius = std::floor(radius * kFarSideShare);
    made.centre += QPointF(radius - made.radius, std::floor(radius * drop));
    return made;
}

QPointF SphereView::placeOf(const Vec3& direction) const {
    return ball(!ball(false).shows(direction)).placeOf(direction);
}

std::optional<Vec3> SphereView::directionAt(const QPointF& place) const {
    const std::optional<Vec3> near = ball(false).directionAt(place);
    return near ? near : ball(true).directionAt(place);
}

void SphereView::paintBall(QPainter& painter, bool farSide) {
    const Ball shown = ball(farSide);
    const int size = int(std::lround(2 * shown.radius * devicePixelRatioF()));
    QImage& image = images_[farSide ? 1 : 0];
    if (image.width() != size) {
        const int fine = devicePixelRatioF() < 1.5 ? 2 * size : size;
        const auto pixels = pictures_[farSide ? 1 : 0].pixels(*reach_.grid(), colours_, shown.camera, fine);
        image = QImage(reinterpret_cast<const uchar*>(pixels.data()), fine, fine, QImage::Format_ARGB32_Premultiplied)
                    .scaled(size, size, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                    .copy();
    }
    const QRectF box(shown.centre - QPointF(shown.radius, shown.radius), QSizeF(2, 2) * shown.radius);
    painter.drawImage(box, image);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(QColor(255, 255, 255, 110), 1));
    for (int axis = 0; axis < 3; ++axis) shown.paintCircle(painter, Vec3::Unit(axis), 90);
    painter.setFont(uiFont(11));
    painter.setPen(QColor(theme().muted));
    if (farSide)
        painter.drawText(box.translated(-box.width() - 12, 0), Qt::AlignRight | Qt::AlignVCenter, "From behind");
    painter.setFont(uiFont(farSide ? 8 : 10, QFont::DemiBold));
    for (int i = 0; i < 6; ++i) {
        const Vec3 axis = Vec3::Unit(i / 2) * (i % 2 == 0 ? 1 : -1);
        if (shown.shows(axis))
            paintTag(painter, shown.placeOf(axis), farSide ? 7.5 : 9.5, directionText(axis), axisColour(i / 2),
                     Qt::white);
    }
    paintMarks(painter, shown);
}

void SphereView::paintMarks(QPainter& painter, const Ball& ball) const {
    painter.setFont(uiFont(10, QFont::Bold));
    for (const Parameters& setup : session_.job().setups) {
        const Vec3 direction = setup.vector("direction").stableNormalized();
        if (ball.shows(direction))
            paintTag(painter, ball.placeOf(direction), 10.5, "S" + QString::number(setup.number("number")), 0x2b313a,
                     Qt::white);
    }
    std::vector<Vec3> marked;
    if (approaches_.colouring()) marked = approaches_.colouring()->directions;
    if (approaches_.chosen()) marked = {*approaches_.chosen()};
    for (std::size_t i = 0; i < marked.size(); ++i)
        if (ball.shows(marked[i]))
            paintTag(painter, ball.placeOf(marked[i]), 10.5, approaches_.chosen() ? "+" : QString::number(i + 1),
                     reachColour(int(i)), Qt::black);

    painter.setBrush(Qt::NoBrush);
    const bool posed = approaches_.hovered() || reach_.cone();
    const std::optional<Vec3> pose = posed ? approaches_.pose() : std::nullopt;
    for (const QPen& pen : {QPen(QColor(0, 0, 0, 170), 3.6), QPen(Qt::white, 1.8)}) {
        painter.setPen(pen);
        if (pointer_ != Pointer::Choose && under_)
            ball.paintCircle(painter, *under_, brushAngle_);
        else if (pose && ball.shows(*pose))
            painter.drawEllipse(ball.placeOf(*pose), 12.5, 12.5);
    }
}

void SphereView::paintEvent(QPaintEvent* /*event*/) {
    if (colours_.size() != reach_.grid()->size()) return;
    QPainter painter(this);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    for (const bool farSide : {false, true}) paintBall(painter, farSide);
}

void SphereView::brushTo(const QPointF& place) {
    SphericalMap cells(reach_.grid()->size());
    const int steps = 1 + int(QLineF(last_, place).length() / 5);
    for (int i = 1; i <= steps; ++i)
        if (const std::optional<Vec3> direction = directionAt(last_ + (place - last_) * i / steps))
            cells |= capAround(*reach_.grid(), *direction, brushAngle_);
    last_ = place;
    reach_.allow(cells, pointer_ == Pointer::Allow);
}

void SphereView::mousePressEvent(QMouseEvent* event) {
    last_ = event->position();
    turning_ = false;
    mouseMoveEvent(event);
}

void SphereView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF place = event->position();
    const bool brushing = pointer_ != Pointer::Choose && event->buttons() == Qt::LeftButton;
    if (event->buttons() != Qt::NoButton && !brushing && (turning_ || QLineF(last_, place).length() > kTurnPixels)) {
        turning_ = true;
        under_.reset();
        approaches_.hover(std::nullopt);
        view_.orbit({place.x() - last_.x(), place.y() - last_.y()});
        last_ = place;
        return;
    }
    under_ = directionAt(place);
    approaches_.hover(pointer_ == Pointer::Choose ? under_ : std::nullopt);
    if (brushing) brushTo(place);
    update();
}

void SphereView::mouseReleaseEvent(QMouseEvent* event) {
    if (!turning_ && pointer_ == Pointer::Choose && event->button() == Qt::LeftButton) approaches_.chooseHovered();
}

void SphereView::wheelEvent(QWheelEvent* event) {
    if (pointer_ == Pointer::Choose) return;
    brushAngle_ = std::clamp(brushAngle_ * std::pow(1.15, event->angleDelta().y() / 120.0), 3.0, 90.0);
    update();
}

void SphereView::leaveEvent(QEvent* /*event*/) {
    under_.reset();
    approaches_.hover(std::nullopt);
    update();
}

}  // namespace burin::ui
