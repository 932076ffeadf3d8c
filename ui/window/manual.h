// The manual, which is built into the program from docs/.
#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// The page about what is selected, as a path under docs/.
QString manualPageFor(const Session& session);

/// It stays open beside the window.
void showManual(QWidget& window, const QString& page);

}  // namespace burin::ui
