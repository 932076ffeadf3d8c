#pragma once
#include "ui/analyse/surface_analysis.h"

namespace burin::ui {

/// An upright scale of the part's heights, with the characteristic points marked along it. Dragging moves the plane;
/// a click on a mark, or Page Up and Page Down, puts it exactly at a point's height.
class PlaneSlider : public QWidget {
public:
    PlaneSlider(Session& session, SurfaceAnalysis& analysis);

    /// Where the mark of a point is drawn.
    QPointF markOf(const CharacteristicPoint& point) const;

private:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

    void paintScale(QPainter& painter) const;
    double yOf(double height) const;
    double heightAt(double y) const;

    Session& session_;
    SurfaceAnalysis& analysis_;
};

}  // namespace burin::ui
