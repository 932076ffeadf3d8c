#pragma once
#include <QMainWindow>

namespace burin::ui {

void showAbout(QWidget* window);

/// Lists what the mouse does, and the key of every command in the window's menus.
void showKeys(QMainWindow& window);

}  // namespace burin::ui
