#pragma once
#include <QCheckBox>

#include "ui/analyse/surface_analysis.h"

namespace burin::ui {

/// One plane through the part with its regions filled, all the contours at a step, and their export.
class SlicesPage : public QWidget {
public:
    SlicesPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis);

private:
    /// A level, and its shapes in work coordinates.
    struct Cut {
        Level level;
        render::SharedShape lines, fill;
    };

    bool onShow() const { return session_.selection().kind == Node::Slices && analysis_.relief(); }
    double step() const;
    void slicePlane();
    void sliceAll();
    void refresh();
    void pocketSlice();
    void exportContours(bool all);

    Session& session_;
    ViewArea& view_;
    SurfaceAnalysis& analysis_;
    std::shared_ptr<const Cut> plane_;
    render::SharedShape all_;
    std::optional<double> step_;

    QLabel* excuse_ = paragraph("");
    Facts* facts_ = new Facts;
    QuantityField *height_, *stepField_;
    QCheckBox* cutAway_ = new QCheckBox("Hide what is above the plane");
    QCheckBox* showAll_ = new QCheckBox("All contours, every");
    QPushButton *exportPlane_, *exportAll_, *pocket_;
};

}  // namespace burin::ui
