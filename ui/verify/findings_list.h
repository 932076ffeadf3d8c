#pragma once
#include <QWidget>

#include "ui/view/view_area.h"
#include "ui/window/session.h"

namespace burin::ui {

/// What the proof found, worst first, what it warns of and could not check, and what has been accepted; then the
/// warnings of the program, the operations and the part. It follows the cursor, and picking a finding moves the cursor
/// there.
QWidget* findingsList(Session& session, ViewArea& view);

}  // namespace burin::ui
