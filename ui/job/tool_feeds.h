#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// For a tool's page. It shows while operations of that tool have other feeds than it, and offers to give them its own.
QWidget* toolFeedsHint(Session& session, const Node& node);

}  // namespace burin::ui
