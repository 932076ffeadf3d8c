#include "ui/widgets/tool_table.h"

namespace burin::ui {

QTreeWidget* toolTable() {
    QTreeWidget* list = table({"Name", "Shape", "Diameter", "Flute length", "Stick-out", "Holder"});
    list->headerItem()->setTextAlignment(1, Qt::AlignLeft | Qt::AlignVCenter);
    return list;
}

QString toolShapeText(const LibraryTool& tool, LengthUnit unit) {
    const QString angle = numberText(tool.tool.angle, ParameterType::Angle, unit) + "°";
    if (tool.tool.use == ToolUse::Reamer) return "Reamer";
    if (tool.tool.threads())
        return (tool.tool.use == ToolUse::Tap ? "Tap, pitch " : "Thread mill, pitch ") +
               numberText(tool.tool.pitch, ParameterType::Length, unit);
    switch (tool.tool.shape) {
        case ToolShape::Ball:
            return "Ball";
        case ToolShape::Flat:
            return "Flat";
        case ToolShape::Bull:
            return "Bull-nose R" + numberText(tool.tool.cornerRadius, ParameterType::Length, unit);
        case ToolShape::Cone:
            if (tool.tool.flatTipDiameter > 0)
                return "Cone " + angle + ", tip Ø" + numberText(tool.tool.flatTipDiameter, ParameterType::Length, unit);
            return (tool.drill ? "Drill " : "Cone ") + angle;
        default:
            return "Tapered ball " + angle;
    }
}

void showToolInRow(QTreeWidgetItem& item, const LibraryTool& tool, LengthUnit unit) {
    item.setText(0, qText(tool.name));
    item.setToolTip(0, plainTip(qText(tool.name)));
    item.setText(1, toolShapeText(tool, unit));
    const Tool& sizes = tool.tool;
    for (int place = 2;
         const double length : {sizes.diameter, sizes.fluteLength, sizes.stickout, sizes.holderDiameter}) {
        item.setText(place, length > 0 ? numberText(length, ParameterType::Length, unit) : "–");
        item.setTextAlignment(place++, Qt::AlignRight | Qt::AlignVCenter);
    }
}

}  // namespace burin::ui
