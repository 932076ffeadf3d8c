#pragma once
#include <QFrame>
#include <optional>

#include "render/figures.h"
#include "ui/widgets/theme.h"

namespace burin::ui {

struct LegendEntry {
    QString text;
    Rgb colour = 0;
    std::optional<render::Symbol> symbol;  ///< A stretch of line when there is none.
    bool hidden = false;
    std::function<void()> toggle;  ///< Called by a click on the entry, if there is one.
};

/// Says what the colours in the view mean.
class Legend : public QFrame {
public:
    Legend();
    void display(std::vector<LegendEntry> entries);

private:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

    std::vector<LegendEntry> entries_;
};

/// Paints a symbol as the view draws it.
void paintSymbol(QPainter& painter, render::Symbol symbol, Rgb colour, const QPointF& centre, double radius);
QIcon symbolIcon(render::Symbol symbol, Rgb colour);

}  // namespace burin::ui
