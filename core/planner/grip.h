#pragma once
#include "core/document/workpiece.h"

namespace burin {

/// Takes out the fixture that an earlier `leaveGrip` gave.
void dropGrip(Job& job);

/// Gives the job a fixture for the stock that must stay to hold the part.
/// In a vice that is all below the top of the jaws; under clamps, a thin floor. `clampedAnew` says that a later set-up
/// will take it off. A job without fixtures gets none.
void leaveGrip(Job& job, const Workpiece& workpiece, bool clampedAnew);

}  // namespace burin
