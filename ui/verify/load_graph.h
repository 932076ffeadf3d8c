#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// The force and the feed of the moves on show, against machining time. A click or a drag moves the cursor.
class LoadGraph : public QWidget {
public:
    explicit LoadGraph(Session& session);

private:
    /// The greatest figures in one pixel's stretch of time.
    struct Column {
        double force = 0, feed = 0;
        std::size_t block = 0;  ///< The one with that force.
    };

    QRect plot() const;
    void measure();
    void paintCurves(QPainter& painter) const;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

    Session& session_;
    std::vector<Column> columns_;
    Column peak_;
    std::vector<int> operationStarts_;  ///< As columns.
    double from_ = 0, seconds_ = 0;
};

}  // namespace burin::ui
