#pragma once
#include "ui/analyse/approaches.h"
#include "ui/view/part_brush.h"
#include "ui/widgets/tab_row.h"

namespace burin::ui {

/// The inspector's page for a tool's reach: what to map, the figures, and the way to set-ups.
class ReachPage : public QWidget {
public:
    ReachPage(Session& session, Viewport& view, Reach& reach, Approaches& approaches);

private:
    QLayout* makeToolControls();
    void resizeTool(const char* key, std::optional<double> size);
    void showTool();
    void refresh();
    void listShares();
    QString hint() const;
    FactList coneFacts() const;
    FactList areaFacts() const;

    Session& session_;
    Reach& reach_;
    Approaches& approaches_;
    PartBrush* brush_;
    TabRow* scopes_;
    QWidget* brushSize_;
    QComboBox* tool_ = comboBox();
    QComboBox* gain_ = comboBox();
    std::array<QuantityField*, 3> sizes_{};
    QLabel* hint_ = paragraph("");
    Facts* facts_ = new Facts;
    QTreeWidget* shares_ = table({"From", "Area"});
    std::shared_ptr<const Approaches::Colouring> listed_;
    QPushButton *clear_, *propose_, *make_;
};

}  // namespace burin::ui
