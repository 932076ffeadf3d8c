#pragma once
#include <QCheckBox>

#include "core/compound/interference.h"
#include "ui/view/view_area.h"

namespace burin::ui {

/// From contact points to a mended path on a compound surface, one step at a time.
class InterferencePage : public QWidget {
public:
    InterferencePage(Session& session, ViewArea& view);

private:
    bool onShow() const { return session_.selection().kind == Node::Interference; }
    QLayout* lengthRow(const QString& name, const QString& text, double& value, double factor);
    void study();
    void refresh();

    Session& session_;
    ViewArea& view_;
    InterferenceParameters parameters_{.stepover = 4, .followsOutlines = true};
    std::shared_ptr<const InterferenceStudy> study_;
    std::vector<Callback> displays_;

    Legend* legend_ = new Legend;
    QLabel *excuse_ = paragraph(""), *story_ = paragraph(""), *passText_ = label("");
    Facts* facts_ = new Facts;
    QComboBox* step_ = comboBox();
    QCheckBox* before_ = new QCheckBox("Show the path before the repair");
    QSlider* pass_;
};

}  // namespace burin::ui
