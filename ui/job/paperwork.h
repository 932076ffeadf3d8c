// What goes to the machine beside the program: the set-up sheet, and a post of the user's own.
#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// Asks where to, and writes the sheet of the proven program in the background. `program` is its file, if it has one.
void askAndWriteSheet(Session& session, QWidget* window, const std::filesystem::path& program = {});

/// The extension of the job's post, and a filter for the export dialog that begins with it.
std::pair<QString, QString> programFileKind(const Job& job);

/// The buttons under the program's parameters.
QWidget* paperworkButtons(Session& session);

/// The findings of the last check with their pictures, whether the program is safe or not.
void askAndWriteReport(Session& session, QWidget* window);

}  // namespace burin::ui
