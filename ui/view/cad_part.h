// What the window does with the bodies and faces of a CAD part.
#pragma once
#include "ui/view/view_area.h"

namespace burin::ui {

/// Such as "Cylinder, Ø12 mm"; empty for a part that came as a mesh.
QString cadFaceText(const Session& session, std::size_t triangle);

/// From now on a click on a CAD face lights all of it, while the part or its placing is being worked on.
void lightClickedFaces(Session& session, ViewArea& view);

/// A check box for each body of an assembly; hidden for a part of one body. The current row's body is lit in `view`.
QWidget* bodyList(Session& session, ViewArea& view);

}  // namespace burin::ui
