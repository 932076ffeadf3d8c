// From a job's toolpaths to its program's text, and to the motion that reading that back gives.
#pragma once
#include "core/document/setups.h"
#include "core/pipeline/compute.h"

namespace burin {

/// Fills in the program and the starts of its files, afresh: a file for each clamping, or for each tool if the job says
/// so. The table turns only above `turningRadius` and the safe height. Each file's header carries the `remarks`.
void writeProgram(const Job& job, const Workpiece& workpiece, std::span<const Stage> stages, double turningRadius,
                  std::span<const std::string> remarks, JobResult& result, const Context& context);

}  // namespace burin
