#pragma once
#include <QOpenGLWidget>
#include <QTimer>

#include "render/scene.h"
#include "ui/widgets/signal.h"

namespace burin::ui {

/// The 3D view: a scene, a camera, and the mouse that moves it.
class Viewport : public QOpenGLWidget {
public:
    Viewport();
    ~Viewport() override;

    /// Must be called before the application is made.
    static void chooseSurfaceFormat();

    void display(render::Layer layer, std::vector<render::Drawable> drawables);
    void place(render::Layer layer, const Vec3& position);

    /// What can be pointed at (the mesh may be null), and the box that `fit` shows. A new box is fitted.
    void setSubject(std::shared_ptr<const TriangleMesh> mesh, const Box3& bounds);
    const Box3& bounds() const { return bounds_; }
    /// The subject's face that is seen at `pixel`.
    std::optional<render::FaceHit> faceAt(const Vec2& pixel) const;

    const std::optional<render::SectionPlane>& section() const { return section_; }
    void setSection(const std::optional<render::SectionPlane>& section);

    const render::Camera& camera() const { return camera_; }
    void lookFrom(const Vec3& direction);
    /// Turns about the middle of the screen, as if dragged by so many pixels.
    void orbit(const Vec2& drag);
    /// Shows the scene as it lies on another table, from the same side of the machine. See `Camera::table`.
    void layOn(const Eigen::Matrix3d& table);
    /// The same for a table that is moving: the zoom stays, and so does what is in the middle of the screen.
    void turnWithTable(const Eigen::Matrix3d& table);
    void home();
    void fit();
    /// Shows `box` from `direction`.
    void flyTo(const Box3& box, const Vec3& direction);
    /// Pans to `point` if it is off the screen.
    void reveal(const Vec3& point);

    /// Handlers hear of a click, the latest first, until one returns true.
    void onClick(std::function<bool(const render::Aim&)> handler);

    /// It hears of a click with the right button, and where that is on the screen.
    void onMenu(std::function<void(const render::Aim&, const QPoint&)> handler) { menuHandler_ = std::move(handler); }
    render::Aim aimAt(const Vec2& pixel) const;
    /// The camera then stays where it is when the subject's size changes.
    void holdCamera() { fitted_ = false; }

    Signal cameraChanged;

private:
    void initializeGL() override;
    void paintGL() override;
    void resizeGL(int width, int height) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

    void releaseGraphics();
    void redraw();
    void cameraMoved(bool fitted);

    render::Scene scene_;
    render::Camera camera_;
    render::FacePicker picker_;
    Box3 bounds_;
    std::optional<render::SectionPlane> section_;
    std::vector<std::function<bool(const render::Aim&)>> clickHandlers_;
    std::function<void(const render::Aim&, const QPoint&)> menuHandler_;
    QTimer rest_;  ///< Without a graphics card, edges are smoothed only once the picture has been still a moment.
    bool inSoftware_ = false;
    QMetaObject::Connection contextEnd_;
    Vec2 pointer_ = Vec2::Zero();
    Vec3 pivot_ = Vec3::Zero();
    bool dragging_ = false;
    bool fitted_ = true;  ///< Untouched since `fit`, so it is fitted again when the view's size changes.
};

}  // namespace burin::ui
