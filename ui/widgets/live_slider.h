#pragma once
#include "ui/window/session.h"

class QWidget;

namespace burin::ui {

/// For an operation's stepover, stepdown or scallop: a slider over what suits its tool, which changes the job as it
/// moves. Null for any other parameter.
QWidget* liveSlider(Session& session, const Node& node, const ParameterSpec& spec);

}  // namespace burin::ui
