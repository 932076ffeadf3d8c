#pragma once
#include "ui/analyse/approaches.h"
#include "ui/view/viewport.h"

namespace burin::ui {

/// The sphere with its brushes and its legend. It is shown while Reach is selected.
QWidget* spherePane(Session& session, Viewport& view, Reach& reach, Approaches& approaches);

}  // namespace burin::ui
