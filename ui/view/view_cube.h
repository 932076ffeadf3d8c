#pragma once
#include <QWidget>
#include <optional>

#include "ui/view/viewport.h"

namespace burin::ui {

/// Shows how the view is turned. A click on a face, an edge or a corner looks from there.
class ViewCube : public QWidget {
public:
    explicit ViewCube(Viewport& viewport);

private:
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

    QPointF project(const Vec3& point) const;
    /// Each coordinate of the direction is -1, 0 or 1.
    std::optional<Vec3> directionAt(const QPointF& pixel) const;
    void paintAxes(QPainter& painter, bool inFront) const;

    Viewport& viewport_;
    std::optional<Vec3> hovered_;
};

}  // namespace burin::ui
