#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// Paints `tool` with its dimensions, as `ToolDrawing` does. The captions lie on the theme's window colour.
void paintTool(QPainter& painter, const QRectF& area, const Tool& tool, LengthUnit unit);

/// A dimensioned side view of one of the job's tools, lying with its tip to the left; or why it cannot be drawn.
class ToolDrawing : public QWidget {
public:
    ToolDrawing(Session& session, const Node& node);

private:
    void paintEvent(QPaintEvent* event) override;

    Session& session_;
    Node node_;
};

}  // namespace burin::ui
