#pragma once
#include "core/planner/steps.h"

namespace burin {

/// Where balls would finish most of the part, and in a patchwork of set-ups, each ball gets one step with five axes at
/// once in their place, after all the others. Nothing changes unless the job, its machine and its post allow that.
void finishWithFiveAxes(const Job& job, Steps& steps);

}  // namespace burin
