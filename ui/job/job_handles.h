#pragma once
#include "ui/view/handles.h"

namespace burin::ui {

/// Those of the selected node: the origin, the stock's faces, a vice or a clamp, an operation's heights and pass angle.
std::vector<Handle> handlesOfSelection(const Session& session);

}  // namespace burin::ui
