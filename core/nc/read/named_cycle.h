// The hole cycles of Siemens and Heidenhain, which give all their numbers at once. For the readers alone.
#pragma once

#include "core/nc/read/gcode_machine.h"

namespace burin {

/// In the program's unit.
struct NamedCycle {
    int code = 81;  ///< The G code that does the same.
    double retract = 0, bottom = 0, clear = 0, peck = 0;
    std::optional<double> feed;  ///< Without it, the one in force.
};

/// Makes the hole where the tool stands. Pecks stay inside the hole, so they are counted from the retract plane as
/// G-code does, and none is shortened.
void runCycle(const NamedCycle& cycle, GcodeMachine& machine);

}  // namespace burin
