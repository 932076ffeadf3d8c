#pragma once
#include <QStatusBar>

#include "ui/window/session.h"

namespace burin::ui {

/// The foot of the window: where the tool is and its load there, the background work with its progress and Cancel,
/// and what the verdict leaves open.
QStatusBar* statusLine(Session& session);

}  // namespace burin::ui
