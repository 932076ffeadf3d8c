#pragma once
#include "ui/job/planning.h"
#include "ui/view/view_area.h"

namespace burin::ui {

/// What to plan for, the button that plans, and what the plan leaves uncut, which is also marked on the part.
QWidget* planPage(Session& session, ViewArea& view, Planning& planning);

}  // namespace burin::ui
