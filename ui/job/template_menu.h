#pragma once
#include <QMenu>

#include "ui/window/session.h"

namespace burin::ui {

/// A submenu that adds one of the user's templates to the job, or keeps the job or its selected operation as one.
void addTemplateMenu(QMenu* parent, Session& session);

}  // namespace burin::ui
