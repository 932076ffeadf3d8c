#pragma once
#include <QStatusBar>

#include "ui/window/session.h"

namespace burin::ui {

/// The foot of the window: where the tool is, and the background work with its progress and Cancel.
QStatusBar* statusLine(Session& session);

}  // namespace burin::ui
