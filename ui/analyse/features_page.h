#pragma once
#include "ui/analyse/surface_analysis.h"

namespace burin::ui {

/// Lists the characteristic points, the cavities and the floors. What is picked here is marked in the view, and a
/// glyph that is clicked there is picked here.
class FeaturesPage : public QWidget {
public:
    FeaturesPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis);

private:
    enum List { Points, Cavities, Floors };

    QWidget* makeFilter();
    QLayout* makeListButtons();
    void refresh();
    void showList(List list);
    void fillTable();
    void mark();
    bool click(const render::Aim& aim);

    Session& session_;
    ViewArea& view_;
    SurfaceAnalysis& analysis_;
    List list_ = Points;
    QLabel* excuse_ = paragraph("");
    Facts* facts_ = new Facts;
    std::array<QPushButton*, 3> listButtons_{};
    QTreeWidget* table_ = table({"", "", ""});
    QLabel* chosen_ = paragraph("");
};

}  // namespace burin::ui
