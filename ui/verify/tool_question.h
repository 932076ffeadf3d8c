#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// Asks which tools another system's program runs with, while that is in doubt. It stands on the page of that program,
/// and on the page of a tool that is only assumed.
QWidget* toolQuestion(Session& session, const Node& node);

/// Goes to the page of the tool that an omission is about. A tool that the job lacks is added first, as an assumed one.
void describeTool(Session& session, const Omission& omission);

}  // namespace burin::ui
