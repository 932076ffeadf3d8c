// From a job's toolpaths to its program's text, and to the motion that reading that back gives.
#pragma once
#include "core/document/setups.h"
#include "core/pipeline/compute.h"

namespace burin {

/// Fills in the program and the starts of its files. The table turns only above `turningRadius` and the safe height.
void writeProgram(const Job& job, const Workpiece& workpiece, std::span<const Stage> stages, double turningRadius,
                  JobResult& result, const Context& context);

}  // namespace burin
