#pragma once

#include "ui/view/view_area.h"

namespace burin::ui {

/// Lists the part's holes by size, and its floors, walls and chamfers, and colours them on the part. A row that is
/// picked stands out there, and can be given the operation that cuts it.
QWidget* facesPage(Session& session, ViewArea& view);

}  // namespace burin::ui
