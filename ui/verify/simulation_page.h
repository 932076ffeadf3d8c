#pragma once
#include <QCheckBox>

#include "ui/view/view_area.h"

namespace burin::ui {

/// The stock as the program has left it at the playback bar's place, coloured by its distance from the part.
class SimulationPage : public QWidget {
public:
    SimulationPage(Session& session, ViewArea& view);

private:
    struct Model;
    struct Picture;

    bool eventFilter(QObject* watched, QEvent* event) override;
    bool onShow() const { return session_.selection().kind == Node::Simulation; }
    double wantedProgress() const;
    void forget();
    void advance();
    void refresh();
    void probe(const Vec2& pixel);
    void exportStock();

    Session& session_;
    ViewArea& view_;
    std::optional<double> cell_;
    std::shared_ptr<const Computed> computed_;
    std::shared_ptr<Model> model_;
    std::shared_ptr<const Picture> picture_;
    render::FacePicker picker_;  ///< Of the picture.

    Legend* legend_ = new Legend;
    QLabel* excuse_ = paragraph("");
    Facts *facts_ = new Facts, *probed_ = new Facts;
    QuantityField* cellField_;
    QCheckBox* coloured_ = new QCheckBox("Colour");
    QComboBox* colouring_ = comboBox();
    QPushButton* export_;
};

}  // namespace burin::ui
