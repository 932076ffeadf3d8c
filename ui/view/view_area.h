#pragma once
#include "ui/view/legend.h"
#include "ui/view/viewport.h"
#include "ui/widgets/widgets.h"
#include "ui/window/session.h"

namespace burin::ui {

/// The viewport with what floats over it: view buttons, the section's controls, the cube and the legends.
class ViewArea : public Viewport {
public:
    explicit ViewArea(Session& session);

    Legend& pathLegend() { return *pathLegend_; }
    Legend& glyphLegend() { return *glyphLegend_; }
    Legend& offsetLegend() { return *offsetLegend_; }
    /// One more legend, in the corner opposite the others.
    Legend* addCornerLegend();
    /// One more where the first three are, for a page that empties it when it is left.
    void addLegend(Legend* legend);
    void toggleSection() { sectionButton_->click(); }
    /// A section that takes the place of the user's own while it is given.
    void imposeSection(const std::optional<render::SectionPlane>& section);
    /// Looks straight at a plane with that normal; with none, turns back to the view before.
    void lookFlat(const std::optional<Vec3>& normal);

    /// What the view must frame besides the part and the stock.
    const Box3& included() const { return included_; }
    void includeInSubject(const Box3& box);
    Signal includedChanged, measureAsked;

private:
    QWidget* makeButtons();
    QWidget* makeSectionControls();
    void applySection();

    Session& session_;
    Box3 included_;
    Legend* pathLegend_ = new Legend;
    Legend* glyphLegend_ = new Legend;
    Legend* offsetLegend_ = new Legend;
    std::optional<render::SectionPlane> imposed_;
    std::optional<Vec3> beforeFlat_;
    QToolButton* sectionButton_ = nullptr;
    QWidget* sectionControls_ = nullptr;
    QComboBox* sectionAxis_ = nullptr;
    QLabel* sectionPlace_ = nullptr;
    double sectionShare_ = 0.5;
    bool sectionFlipped_ = false;
};

/// The session's notices, one above another. It is hidden while there are none.
QWidget* noticeBoard(Session& session);

}  // namespace burin::ui
