#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// What stands above a node's parameters: its figures, its state and its warnings, or a tool's drawing.
QWidget* summaryOf(Session& session, const Node& node);

/// One line on the state of the whole program.
QString programStateText(const Document& document);

}  // namespace burin::ui
