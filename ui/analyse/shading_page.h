#pragma once
#include "ui/view/view_area.h"

namespace burin::ui {

/// Colours the part by its draft, its least radius, or the scallop that the job leaves.
QWidget* shadingPage(Session& session, ViewArea& view);

}  // namespace burin::ui
