#pragma once
#include <string>

#include "core/contact/tool.h"

namespace burin {

/// A tool as a library keeps it. Zero stands for "not given".
struct LibraryTool {
    std::string name;  ///< Unique in the user's library.
    Tool tool;
    int fluteCount = 0;
    int number = 0;         ///< Its usual T number.
    double feed = 0;        ///< mm/min
    double plungeFeed = 0;  ///< mm/min
    double speed = 0;       ///< rev/min
    bool drill = false;     ///< A cone that cuts only on its way down, and so is not for milling.
    int lengthOffset = 0;   ///< Its H number, where that is not its T number.

    /// `tool`, as a drill if it is one.
    Tool asUsed() const {
        Tool used = tool;
        if (drill && tool.shape == ToolShape::Cone && tool.flatTipDiameter == 0) used.use = ToolUse::Drill;
        return used;
    }

    bool operator==(const LibraryTool&) const = default;
};

}  // namespace burin
