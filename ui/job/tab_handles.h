#pragma once

#include "ui/view/view_area.h"

namespace burin::ui {

/// Shows the tabs of the selected contour, and lets each be dragged along it.
void showTabHandles(Session& session, ViewArea& view);

}  // namespace burin::ui
