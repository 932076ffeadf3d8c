#pragma once
#include <string>
#include <vector>

#include "core/toolpath/move.h"

namespace burin {

/// One motion of an NC program, as a control would make it.
struct Block {
    Vec3 from = Vec3::Zero();
    Move move;
    int line = 0;       ///< In the program's text, from 1.
    int tool = 0;       ///< The number of the tool in the spindle.
    int operation = 0;  ///< The index in the job of the operation that it comes from.
    bool spindleOn = false;
    /// False for the moves that bring a tool in from wherever the machine stood. Only `move.to` is meaningful then,
    /// and of the first such move only its height.
    bool located = true;
    /// The rotary axes A, B and C at the block's start and end, in degrees. `from` and `move` stay as they are written.
    Vec3 rotaryFrom = Vec3::Zero(), rotaryTo = Vec3::Zero();
    float dwell = 0;  ///< The seconds for which the tool then waits.
    /// The tool comes down its own axis from far away, so a change of axis is made clear of the work.
    bool approach = false;
    float speed = 0;  ///< Of the spindle, in rev/min; 0 when the program gives none.
};

/// An NC program, and the motion that reading its text gives.
struct Program {
    std::string text;
    std::vector<Block> blocks;
    double blending = 0;  ///< How far it lets the control stray from the blocks to round corners.
};

}  // namespace burin
