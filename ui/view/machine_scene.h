#pragma once
#include "ui/view/view_area.h"

namespace burin::ui {

/// A, B and C where the cursor is; nothing without one, or on three axes.
std::optional<Vec3> anglesAtCursor(const Session& session);

/// Keeps the view showing the machine's table and trunnion as they stand at the cursor, and the tool's axis along a
/// path on which it leans.
class MachineView : public QObject {
public:
    MachineView(Session& session, ViewArea& view);

private:
    void loadBodies();
    void showBodies();
    void showAxes();

    Session& session_;
    ViewArea& view_;
    std::string key_;  ///< Of the machine whose bodies these are.
    render::PartShape table_, trunnion_;
    Linkage linkage_;
};

}  // namespace burin::ui
