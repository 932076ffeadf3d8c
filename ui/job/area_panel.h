#pragma once
#include "ui/view/part_brush.h"
#include "ui/view/view_area.h"

namespace burin::ui {

/// Chooses in the view what the selected operation machines and avoids, and shows that on the part.
class AreaPanel : public QWidget {
public:
    AreaPanel(Session& session, ViewArea& view);

private:
    enum class Gesture { Faces, Cavity, Brush, Corners };

    /// A button, and what the pointer does while it is down.
    struct Pointer {
        std::string key;  ///< Of the parameter that it adds to.
        Gesture gesture;
        QToolButton* button;
    };

    struct Row {
        std::vector<std::string> keys;  ///< Of the parameters that it stands for.
        QString empty, given;
        QWidget* widget;
        QLabel* text;
        QToolButton* clear;
    };

    void addRow(const Row& texts, Rgb colour, const std::vector<std::pair<std::string, Gesture>>& pointers);
    const Parameters* parameters() const;
    void choose(std::optional<std::size_t> pointer);
    void append(const std::string& more);
    bool addCorner(const render::Aim& aim);
    void refresh();
    void findFaces();
    void draw();

    Session& session_;
    ViewArea& view_;
    PartBrush* brush_;
    QWidget* brushSize_;
    QLabel* hint_ = paragraph("");
    std::vector<Row> rows_;
    std::vector<Pointer> pointers_;
    std::optional<std::size_t> pointer_;
    std::vector<PaintStroke> strokes_;  ///< Of the drag under way.

    std::shared_ptr<const LoadedPart> canvasOf_;
    std::shared_ptr<const Canvas> canvas_;
    std::string shownKey_;
    render::SharedShape machined_, avoided_;
};

}  // namespace burin::ui
