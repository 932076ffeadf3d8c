#pragma once
#include "ui/view/blend_scene.h"
#include "ui/view/part_brush.h"

namespace burin::ui {

/// Stands above a blend operation's parameters: its two surfaces are picked here, and its radius is dragged.
class BlendPanel : public QWidget {
public:
    BlendPanel(Session& session, ViewArea& view);

private:
    struct InputRow {
        QLabel* text;
        QToolButton *faces, *brush, *clear;
    };

    QLayout* makeInputRow(int surface);
    const Parameters& parameters() const { return session_.job().operations[*previews_->selected()].parameters; }
    bool isGiven(int surface) const;
    QString describeInput(int surface) const;
    /// Takes the surface from `source`, whose parameter becomes `value`.
    void setInput(int surface, const std::string& source, const Value& value);
    void choosePointer(int surface, PartBrush::Mode mode);
    void prepareCanvas();
    void addStroke(PaintStroke stroke);
    void commitStrokes();
    double largestRadius() const;
    void dragRadius(int step);
    void commitRadius();
    void exportMesh();
    void showStatus();
    void refresh();

    Session& session_;
    BlendPreviews* previews_;
    BlendScene* scene_;
    PartBrush* brush_;
    int painting_ = 0;  ///< The surface that the brush works on.
    std::shared_ptr<const LoadedPart> canvasOf_;
    std::shared_ptr<const Canvas> canvas_;
    std::vector<PaintStroke> strokes_;  ///< Of the drag under way, in work coordinates.
    Paint wet_;
    bool wetRedrawDue_ = false;

    QFrame* card_ = frame("plain");
    QLabel *verdict_ = paragraph("", "strong"), *status_ = paragraph("", "figure"), *radiusText_ = label("", "figure");
    std::array<InputRow, 2> inputs_{};
    QWidget* brushSize_;
    QSlider *radius_, *ball_;
    QPushButton* export_;
};

}  // namespace burin::ui
