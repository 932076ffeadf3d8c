// What a machinist asks of an operation: how hard it cuts, and where its minutes go.
#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// Surface speed, feed per tooth, power and minutes of the operation `node`, and a button that resets its feeds.
QWidget* cuttingFigures(Session& session, const Node& node);

/// The program's minutes, by operation and by what the tool does. It hides until the job is computed.
QWidget* minutesByOperation(Session& session);

}  // namespace burin::ui
