#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// The two rotary axes over the moves on show, against machining time. A click or a drag moves the cursor.
class RotaryGraph : public QWidget {
public:
    explicit RotaryGraph(Session& session);

private:
    /// The least and the greatest of the tilt and of C.
    using Range = Box2;

    QRect plot() const;
    void measure();
    void paintCurve(QPainter& painter, int axis, const QRect& area) const;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

    Session& session_;
    std::vector<Range> columns_;  ///< One for each pixel's stretch of time.
    Range whole_;
    double from_ = 0, seconds_ = 0;
};

}  // namespace burin::ui
