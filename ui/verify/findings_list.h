#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// What the proof found, worst first, then the warnings of the operations and the part. It follows the cursor, and
/// picking a finding moves the cursor there.
QWidget* findingsList(Session& session);

}  // namespace burin::ui
