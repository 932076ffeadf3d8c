#pragma once
#include <QCheckBox>

#include "ui/analyse/surface_analysis.h"

namespace burin::ui {

/// The offset of a slice or of a pocket's region by any distance, with what the algorithm built and threw away.
class OffsetPage : public QWidget {
public:
    OffsetPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis);

private:
    struct Subject;
    struct Outcome;
    /// What can be shown besides the region and its offset.
    enum Working { RawCurves, LocalRanges, GlobalRanges, kWorkings };

    bool onShow() const { return session_.selection().kind == Node::Offset; }
    /// The operation whose region is chosen; nothing for the slice.
    std::optional<std::size_t> chosenPocket() const;
    double reach() const;
    void listSources();
    void prepare();
    void setDistance(double distance);
    void refresh();
    void draw();
    void exportOffset();

    Session& session_;
    ViewArea& view_;
    SurfaceAnalysis& analysis_;
    std::shared_ptr<const Subject> subject_;
    std::shared_ptr<const Outcome> outcome_;
    std::optional<double> distance_;

    QLabel* excuse_ = paragraph("");
    Facts* facts_ = new Facts;
    QComboBox* source_ = comboBox();
    QWidget* planeControls_ = new QWidget;
    QSlider *planeSlider_, *distanceSlider_;
    QuantityField *planeField_, *distanceField_;
    std::array<QCheckBox*, kWorkings> workings_{};
    QPushButton* export_;
};

}  // namespace burin::ui
