#include "ui/view/viewport.h"

#include <QApplication>
#include <QMouseEvent>
#include <QOpenGLContext>
#include <QOpenGLFunctions>

#include "ui/widgets/theme.h"

namespace burin::ui {
namespace {

constexpr double kPickPixels = 8;
constexpr double kDragPixels = 4;
constexpr double kZoomPerNotch = 1.2;
constexpr int kRestMilliseconds = 350;

Vec2 pixelOf(const QSinglePointEvent* event) { return {event->position().x(), event->position().y()}; }

}  // namespace

void Viewport::chooseSurfaceFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    format.setOption(QSurfaceFormat::DeprecatedFunctions);  // Wide lines are among them.
    format.setDepthBufferSize(24);
    QSurfaceFormat::setDefaultFormat(format);
}

Viewport::Viewport() {
    setObjectName("viewport");
    setFocusPolicy(Qt::ClickFocus);
    setMinimumSize(360, 240);
    rest_.setSingleShot(true);
    connect(&rest_, &QTimer::timeout, this, [this] { update(); });
    follow(this, {&themeChanged()}, [this] {
        scene_.setBackground(theme().skyTop, theme().skyBottom);
        setSection(section_);
    });
}

Viewport::~Viewport() { releaseGraphics(); }

void Viewport::initializeGL() {
    contextEnd_ = connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, [this] { releaseGraphics(); });
    const QString renderer = reinterpret_cast<const char*>(context()->functions()->glGetString(GL_RENDERER));
    inSoftware_ = renderer.contains("llvmpipe") || renderer.contains("softpipe");
    scene_.thinLargeShapes(inSoftware_);
    if (context()->format().version() >= qMakePair(3, 2)) scene_.attach();
}

void Viewport::releaseGraphics() {
    if (!disconnect(contextEnd_)) return;
    makeCurrent();
    scene_.detach();
    doneCurrent();
}

void Viewport::paintGL() {
    const bool moving = inSoftware_ && rest_.isActive();
    scene_.draw(camera_, devicePixelRatioF(), !moving);
    if (moving) rest_.start(kRestMilliseconds);  // From the end of the frame, which may have taken longer than that.
}

void Viewport::redraw() {
    if (inSoftware_) rest_.start(kRestMilliseconds);
    update();
}

void Viewport::resizeGL(int width, int height) {
    camera_.size = Vec2(width, height).cwiseMax(1);
    if (fitted_) camera_.fit(bounds_);
    if (inSoftware_) rest_.start(kRestMilliseconds);
}

void Viewport::display(render::Layer layer, std::vector<render::Drawable> drawables) {
    if (scene_.show(layer, std::move(drawables))) redraw();
}

void Viewport::place(render::Layer layer, const Vec3& position) {
    scene_.place(layer, position);
    redraw();
}

void Viewport::setSubject(std::shared_ptr<const TriangleMesh> mesh, const Box3& bounds) {
    // A part that was edited within the same plan is still the one being looked at.
    const bool another = bounds_.isEmpty() || (mesh != picker_.mesh() && !xy(bounds).isApprox(xy(bounds_)));
    if (mesh == picker_.mesh() && sameBox(bounds, bounds_)) return;
    if (mesh != picker_.mesh()) picker_ = render::FacePicker(std::move(mesh));
    bounds_ = bounds;
    if (another || fitted_) fit();
}

void Viewport::setSection(const std::optional<render::SectionPlane>& section) {
    section_ = section;
    scene_.setSection(section, theme().dark ? 0x8a7a5c : 0xcdb98f);
    redraw();
}

void Viewport::cameraMoved(bool fitted) {
    fitted_ = fitted;
    redraw();
    cameraChanged.send();
}

void Viewport::fit() {
    camera_.fit(bounds_);
    cameraMoved(true);
}

void Viewport::lookFrom(const Vec3& direction) {
    camera_.lookFrom(direction);
    fit();
}

void Viewport::flyTo(const Box3& box, const Vec3& direction) {
    camera_.lookFrom(direction);
    camera_.fit(box);
    cameraMoved(false);
}

void Viewport::orbit(const Vec2& drag) {
    camera_.orbit(drag, camera_.focus);
    cameraMoved(false);
}

void Viewport::turnWithTable(const Eigen::Matrix3d& table) {
    if (std::exchange(camera_.table, table) != table) cameraMoved(false);
}

void Viewport::layOn(const Eigen::Matrix3d& table) {
    if (std::exchange(camera_.table, table) != table) fit();
}

void Viewport::home() { lookFrom(camera_.table * render::Camera().towardEye()); }

void Viewport::reveal(const Vec3& point) {
    if (fitted_ || Box2(Vec2::Zero(), camera_.size).contains(camera_.project(point))) return;
    camera_.focus = point;
    cameraMoved(false);
}

void Viewport::onClick(std::function<bool(const render::Aim&)> handler) {
    clickHandlers_.insert(clickHandlers_.begin(), std::move(handler));
}

std::optional<render::FaceHit> Viewport::faceAt(const Vec2& pixel) const {
    return picker_.pick(camera_.rayThrough(pixel), section_);
}

render::Aim Viewport::aimAt(const Vec2& pixel) const {
    return {camera_.rayThrough(pixel), kPickPixels * camera_.scale, faceAt(pixel)};
}

void Viewport::mousePressEvent(QMouseEvent* event) {
    pointer_ = pixelOf(event);
    dragging_ = false;
}

void Viewport::mouseMoveEvent(QMouseEvent* event) {
    const Vec2 drag = pixelOf(event) - pointer_;
    if (event->buttons() == Qt::NoButton || (!dragging_ && drag.norm() < kDragPixels)) return;
    if (!dragging_) {
        const auto face = aimAt(pointer_).face;
        pivot_ = face ? face->point : bounds_.isEmpty() ? camera_.focus : Vec3(bounds_.center());
        dragging_ = true;
    }
    const bool shifted = event->modifiers().testFlag(Qt::ShiftModifier);
    if (event->buttons().testFlag(Qt::LeftButton) != shifted)
        camera_.orbit(drag, pivot_);
    else
        camera_.pan(drag);
    pointer_ = pixelOf(event);
    cameraMoved(false);
}

void Viewport::mouseReleaseEvent(QMouseEvent* event) {
    if (!dragging_ && event->button() == Qt::RightButton && menuHandler_)
        menuHandler_(aimAt(pixelOf(event)), event->globalPosition().toPoint());
    if (dragging_ || event->button() != Qt::LeftButton) return;
    const render::Aim aim = aimAt(pixelOf(event));
    for (const auto& handler : clickHandlers_)
        if (handler(aim)) return;
}

void Viewport::mouseDoubleClickEvent(QMouseEvent* event) {
    mousePressEvent(event);
    if (event->button() == Qt::MiddleButton) fit();
}

void Viewport::wheelEvent(QWheelEvent* event) {
    camera_.zoom(std::pow(kZoomPerNotch, event->angleDelta().y() / 120.0), pixelOf(event));
    cameraMoved(false);
}

}  // namespace burin::ui
