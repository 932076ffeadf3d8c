#pragma once
#include "render/sphere_picture.h"
#include "ui/analyse/approaches.h"
#include "ui/view/viewport.h"

namespace burin::ui {

/// The sphere of directions as the main camera sees it, with its far side smaller below. Dragging it turns that camera.
class SphereView : public QWidget {
public:
    enum class Pointer { Choose, Forbid, Allow };

    SphereView(Session& session, Viewport& view, Reach& reach, Approaches& approaches);

    void setPointer(Pointer pointer);
    /// One for each of the grid's cells; none while there is no part.
    void display(std::vector<render::Rgb> colours);
    /// Where a unit vector is drawn, on whichever ball shows it.
    QPointF placeOf(const Vec3& direction) const;

private:
    struct Ball {
        render::Camera camera;
        QPointF centre;
        double radius;

        bool shows(const Vec3& direction) const { return direction.dot(camera.towardEye()) > -1e-6; }
        QPointF placeOf(const Vec3& direction) const;
        std::optional<Vec3> directionAt(const QPointF& place) const;
        /// The circle at `angle` degrees from `axis`, where it is in sight.
        void paintCircle(QPainter& painter, const Vec3& axis, double angle) const;
    };

    Ball ball(bool farSide) const;
    std::optional<Vec3> directionAt(const QPointF& place) const;
    void paintBall(QPainter& painter, bool farSide);
    void paintMarks(QPainter& painter, const Ball& ball) const;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void brushTo(const QPointF& place);

    Session& session_;
    Viewport& view_;
    Reach& reach_;
    Approaches& approaches_;
    Pointer pointer_ = Pointer::Choose;
    double brushAngle_ = 12;
    std::vector<render::Rgb> colours_;
    std::array<render::SpherePicture, 2> pictures_;
    std::array<QImage, 2> images_;  ///< Null when the colours, the camera or the size have changed.
    std::optional<Vec3> under_;     ///< The direction under the pointer, unsnapped.
    QPointF last_;
    bool turning_ = false;
};

}  // namespace burin::ui
