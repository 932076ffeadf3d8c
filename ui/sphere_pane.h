#pragma once
#include "ui/approaches.h"
#include "ui/viewport.h"

namespace burin::ui {

/// The sphere with its brushes and its legend. It is shown while Reach is selected.
QWidget* spherePane(Session& session, Viewport& view, Reach& reach, Approaches& approaches);

}  // namespace burin::ui
