#pragma once
#include <QWidget>

#include "ui/window/file_commands.h"

namespace burin::ui {

/// What the window shows while no job is open: the examples, the recent files, and an invitation to drop one.
QWidget* welcomePage(Session& session, FileCommands& files);

}  // namespace burin::ui
