#pragma once
#include <QString>

#include "core/base/units.h"

namespace burin::ui {

/// One of the engine's messages as the window shows it: its lengths in the user's unit, and its tools in words.
QString forDisplay(QString text, LengthUnit unit);

}  // namespace burin::ui
