#pragma once
#include "ui/view/view_area.h"
#include "ui/window/session.h"

namespace burin::ui {

/// Keeps the view showing the fixtures of the selected set-up, for as long as the view lives.
void showFixtures(Session& session, ViewArea& view);

}  // namespace burin::ui
