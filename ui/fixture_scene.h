#pragma once
#include <QMenu>

#include "ui/session.h"
#include "ui/view_area.h"

namespace burin::ui {

/// Keeps the view showing the fixtures of the selected set-up, for as long as the view lives.
void showFixtures(Session& session, ViewArea& view);

/// Fills `menu` with the kinds of fixture, each added where it would usually go.
void fillFixtureMenu(QMenu* menu, Session& session);

}  // namespace burin::ui
