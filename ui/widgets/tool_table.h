// Library tools as rows of a list.
#pragma once
#include "core/io/tools/library_tool.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {

/// With the columns that `showToolInRow` fills.
QTreeWidget* toolTable();

void showToolInRow(QTreeWidgetItem& item, const LibraryTool& tool, LengthUnit unit);

/// Such as "Bull-nose R1" or "Drill 118°".
QString toolShapeText(const LibraryTool& tool, LengthUnit unit);

}  // namespace burin::ui
