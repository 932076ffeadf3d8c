#pragma once
#include <QMenu>

#include "ui/view/view_area.h"

namespace burin::ui {

/// Adds to `menu` a switch that colours what the chosen tool cannot reach, by the largest ball that fits there.
/// The tool is the selected one, or the selected operation's, or else the job's first.
void addReachOverlay(QMenu* menu, Session& session, ViewArea& view);

}  // namespace burin::ui
