// What a simulation takes from a job.
#pragma once
#include "core/document/workpiece.h"

namespace burin {

/// The job's stock; for a part that counts as roughed, the box around it. Throws InputError when there is neither.
Stock stockToSimulate(const Job& job, const Workpiece& workpiece, const Context& context = {});

/// By number. Throws InputError for a tool whose dimensions contradict each other.
std::map<int, Tool> toolsByNumber(const Job& job);

}  // namespace burin
