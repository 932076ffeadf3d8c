#pragma once
#include <QCheckBox>

#include "ui/surface_analysis.h"

namespace burin::ui {

/// One plane through the part with its regions filled, all the contours at a step, and their export.
class SlicesPage : public QWidget {
public:
    SlicesPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis);

private:
    /// Levels, and their shapes in work coordinates.
    struct Slices {
        std::vector<Level> levels;
        render::SharedShape lines, fill;
    };

    static Slices slicesOf(const Relief& relief, std::span<const double> heights, bool filled, const Context& context);
    bool onShow() const { return session_.selection().kind == Node::Slices && analysis_.relief(); }
    double step() const;
    void slicePlane();
    void sliceAll();
    void refresh();
    void exportSlices(const Slices& slices);

    Session& session_;
    ViewArea& view_;
    SurfaceAnalysis& analysis_;
    std::shared_ptr<const Slices> plane_, all_;
    std::optional<double> step_;

    QLabel* excuse_ = paragraph("");
    Facts* facts_ = new Facts;
    QuantityField *height_, *stepField_;
    QCheckBox* cutAway_ = new QCheckBox("Hide what is above the plane");
    QCheckBox* showAll_ = new QCheckBox("All contours, every");
    QPushButton *exportPlane_, *exportAll_;
};

}  // namespace burin::ui
