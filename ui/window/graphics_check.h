#pragma once
#include <QString>

namespace burin::ui {

/// Why the 3D view cannot be drawn on this display, and what to do about it; empty when it can. The application must
/// exist, with the format of `Viewport::chooseSurfaceFormat`.
QString graphicsProblem();

}  // namespace burin::ui
