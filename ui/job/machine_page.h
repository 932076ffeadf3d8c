#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// What stands above the machine's parameters: the list of machines to take them from, and the way to keep them.
QWidget* machineChooser(Session& session);

/// Such as "Mill 2 · A/C trunnion".
QString machineDetail(const Job& job);

/// Whether the form of `node` has this parameter. The machine, the load and the program share `Job::output`.
bool isOnPageOf(const Node& node, const ParameterSpec& spec);

}  // namespace burin::ui
