#pragma once
#include "core/compound/compound_surface.h"
#include "ui/view/handles.h"

namespace burin::ui {

class FileCommands;

/// Asks for a file, writes a level plate to it, and opens that.
void newCompoundSurface(Session& session, FileCommands& files, QWidget* parent);

/// Edits a part that is a compound surface. Each change is an edit of the job, so the view and Undo follow it.
class CompoundPage : public QWidget {
public:
    CompoundPage(Session& session, ViewArea& view, FileCommands& files, Handles& handles);

private:
    using Change = std::function<void(CompoundSurface&)>;
    using Number = std::function<double&(CompoundSurface&)>;

    bool onShow() const { return session_.selection().kind == Node::Compound && surface_; }
    QLayout* makeListButtons();
    void edit(const QString& label, const Change& change, std::optional<int> thenChoose = std::nullopt);
    void addSolid(SolidKind kind);
    void addNumber(const QString& name, const QString& text, ParameterType type, const Number& number);
    void addPlace(const std::function<Vec3&(CompoundSurface&)>& place);
    void addGridControls();
    void addOutlineField();
    void makeForm();
    void refresh();
    void draw();
    std::vector<Handle> handles() const;
    bool click(const render::Aim& aim);
    void saveFile();

    Session& session_;
    ViewArea& view_;
    Handles& handles_;
    std::optional<CompoundSurface> surface_;
    int chosen_ = -1;                 ///< A solid, or -1 for the base.
    int row_ = 0, column_ = 0;        ///< The chosen point of the base.
    std::optional<int> formKind_;     ///< The SolidKind that the form is for, or -1 for the base.
    std::vector<Callback> displays_;  ///< Each shows a value of the surface in the form.

    QWidget *editor_ = new QWidget, *absent_ = new QWidget;
    QTreeWidget* list_ = table({"In order", ""});
    QVBoxLayout* form_ = new QVBoxLayout;
    QToolButton *earlier_ = nullptr, *later_ = nullptr, *remove_ = nullptr;
    QLabel* state_ = paragraph("");
};

}  // namespace burin::ui
