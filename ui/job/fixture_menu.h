#pragma once
#include <QMenu>

#include "ui/window/session.h"

namespace burin::ui {

/// Fills `menu` with the kinds of fixture, each added where it would usually go.
void fillFixtureMenu(QMenu* menu, Session& session);

}  // namespace burin::ui
