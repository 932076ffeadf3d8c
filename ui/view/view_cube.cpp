#include "ui/view/view_cube.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/widgets/theme.h"

namespace burin::ui {
namespace {

constexpr double kHalfSide = 22;  ///< In pixels.
constexpr double kRim = 0.6;      ///< Beyond this share of a face, its edge or corner is meant.

/// The cube shows the machine's axes, however the part lies.
render::Camera overTable(render::Camera camera) {
    camera.table.setIdentity();
    return camera;
}

struct CubeFace {
    const char* name;
    Vec3 normal, right;

    Vec3 down() const { return right.cross(normal); }
};

const std::array<CubeFace, 6>& cubeFaces() {
    static const std::array<CubeFace, 6> faces{{{"TOP", {0, 0, 1}, {1, 0, 0}},
                                                {"BOTTOM", {0, 0, -1}, {1, 0, 0}},
                                                {"FRONT", {0, -1, 0}, {1, 0, 0}},
                                                {"BACK", {0, 1, 0}, {-1, 0, 0}},
                                                {"RIGHT", {1, 0, 0}, {0, 1, 0}},
                                                {"LEFT", {-1, 0, 0}, {0, -1, 0}}}};
    return faces;
}

/// From a face's own pixels, about its middle, to the widget's.
QTransform faceTransform(const QPointF& middle, const QPointF& rightEdge, const QPointF& lowerEdge) {
    const QPointF right = (rightEdge - middle) / kHalfSide, down = (lowerEdge - middle) / kHalfSide;
    return {right.x(), right.y(), down.x(), down.y(), middle.x(), middle.y()};
}

/// The part of a face's side, in its own pixels, that stands for the step -1, 0 or 1.
std::pair<double, double> zoneOf(double step) {
    const double from = step == 0 ? -kRim : step > 0 ? kRim : -1, to = step == 0 ? kRim : step > 0 ? 1 : -kRim;
    return {from * kHalfSide, to * kHalfSide};
}

}  // namespace

ViewCube::ViewCube(Viewport& viewport) : viewport_(viewport) {
    setObjectName("viewCube");
    setFixedSize(116, 116);
    setMouseTracking(true);
    viewport.cameraChanged.listen(this, [this] { update(); });
}

QPointF ViewCube::project(const Vec3& point) const {
    const render::Camera camera = overTable(viewport_.camera());
    return QRectF(rect()).center() + QPointF(point.dot(camera.right()), -point.dot(camera.up())) * kHalfSide;
}

std::optional<Vec3> ViewCube::directionAt(const QPointF& pixel) const {
    for (const CubeFace& face : cubeFaces()) {
        if (face.normal.dot(overTable(viewport_.camera()).towardEye()) < 0.01) continue;
        const QTransform toWidget =
            faceTransform(project(face.normal), project(face.normal + face.right), project(face.normal + face.down()));
        const QPointF on = toWidget.inverted().map(pixel) / kHalfSide;
        if (std::abs(on.x()) > 1 || std::abs(on.y()) > 1) continue;
        const auto step = [](double along) { return std::abs(along) < kRim ? 0 : std::copysign(1, along); };
        return face.normal + face.right * step(on.x()) + face.down() * step(on.y());
    }
    return std::nullopt;
}

void ViewCube::paintAxes(QPainter& painter, bool inFront) const {
    const Vec3 corner = Vec3::Constant(-1), eye = overTable(viewport_.camera()).towardEye();
    painter.setFont(uiFont(10, QFont::Bold));
    for (int axis = 0; axis < 3; ++axis) {
        const bool seen = eye[(axis + 1) % 3] < 0.01 || eye[(axis + 2) % 3] < 0.01;
        if (seen != inFront || std::abs(eye[axis]) > 0.97) continue;
        painter.setPen(QPen(QColor(axisColour(axis)), 2, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(project(corner), project(corner + Vec3::Unit(axis) * 2.5));
        const QPointF at = project(corner + Vec3::Unit(axis) * 2.85);
        painter.drawText(QRectF(at - QPointF(8, 8), QSizeF(16, 16)), Qt::AlignCenter, QString(QChar('X' + axis)));
    }
}

void ViewCube::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    paintAxes(painter, false);
    const QRectF square(-kHalfSide, -kHalfSide, 2 * kHalfSide, 2 * kHalfSide);
    for (const CubeFace& face : cubeFaces()) {
        const double facing = face.normal.dot(overTable(viewport_.camera()).towardEye());
        if (facing < 0.01) continue;
        painter.setTransform(
            faceTransform(project(face.normal), project(face.normal + face.right), project(face.normal + face.down())));
        QPen outline(mix(theme().panel, theme().muted, 0.7));
        outline.setCosmetic(true);
        painter.setPen(outline);
        painter.setBrush(mix(theme().panel, theme().muted, theme().dark ? 0.3 * facing : 0.25 * (1 - facing)));
        painter.drawRect(square);
        if (hovered_ && hovered_->dot(face.normal) > 0) {
            const auto [left, right] = zoneOf(hovered_->dot(face.right));
            const auto [top, bottom] = zoneOf(hovered_->dot(face.down()));
            painter.fillRect(QRectF(left, top, right - left, bottom - top), mix(theme().panel, theme().accent, 0.45));
        }
        painter.setPen(theme().text);
        painter.setFont(uiFont(9, QFont::DemiBold));
        painter.drawText(square, Qt::AlignCenter, face.name);
    }
    painter.resetTransform();
    paintAxes(painter, true);
}

void ViewCube::mouseMoveEvent(QMouseEvent* event) {
    const std::optional<Vec3> direction = directionAt(event->position());
    if (direction == hovered_) return;
    hovered_ = direction;
    update();
}

void ViewCube::mousePressEvent(QMouseEvent* event) {
    if (const auto direction = directionAt(event->position()))
        viewport_.lookFrom(viewport_.camera().table * *direction);
}

void ViewCube::mouseReleaseEvent(QMouseEvent* event) { event->accept(); }

void ViewCube::leaveEvent(QEvent* /*event*/) {
    hovered_.reset();
    update();
}

}  // namespace burin::ui
