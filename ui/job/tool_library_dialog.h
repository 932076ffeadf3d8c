#pragma once
#include "ui/window/session.h"

class QWidget;

namespace burin::ui {

/// Shows the user's tool library beside `window`, or raises it. With a file, begins by importing that.
void showToolLibrary(Session& session, QWidget* window, const std::filesystem::path& importing = {});

/// Keeps the job's tool at `node` in the library, in place of any tool of its name.
QWidget* keepToolButton(Session& session, const Node& node);

}  // namespace burin::ui
