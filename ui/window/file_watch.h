#pragma once
#include "ui/window/session.h"

namespace burin::ui {

/// For as long as `owner` lives, follows the part's file when another program writes it, once the writing has ended.
void watchPartFile(Session& session, QObject* owner);

}  // namespace burin::ui
